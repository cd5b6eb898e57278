import { ThemeContext } from '@grafana/data';
import { config, locationService, LocationServiceProvider } from '@grafana/runtime';
import { GlobalStyles, ModalRoot, ModalsProvider, PortalContainer } from '@grafana/ui';
import React, { useSyncExternalStore } from 'react';
import { createRoot } from 'react-dom/client';
import { Navigate, Route, Router, Routes } from 'react-router-dom';
import { RuleEditor } from './alerting/RuleEditor';
import { RuleList } from './alerting/RuleList';
import { DashboardList } from './dashboards/DashboardList';
import { DashboardPage } from './dashboards/DashboardPage';
import { DataSourceList } from './datasources/DataSourceList';
import { DataSourcePage } from './datasources/DataSourcePage';
import { ExplorePage } from './explore/ExplorePage';
import { Shell } from './layout/Shell';
import { installDashboardMacro } from './dashboards/macro';
import { installPanels } from './panels/install';
import { installRuntime } from './runtime/install';

const history = locationService.getHistory();

function App() {
  const location = useSyncExternalStore(history.listen, () => history.location);
  return (
    <ThemeContext.Provider value={config.theme2}>
      <GlobalStyles />
      <LocationServiceProvider service={locationService}>
        <Router location={location} navigator={history}>
          <ModalsProvider>
            <Shell>
              <Routes>
                <Route path="/dashboards" element={<DashboardList />} />
                <Route path="/dashboard/new" element={<DashboardPage key="new" />} />
                <Route path="/d/:uid/*" element={<DashboardPage key={location.pathname} />} />
                <Route path="/explore" element={<ExplorePage />} />
                <Route path="/alerting/list" element={<RuleList />} />
                <Route path="/alerting/new" element={<RuleEditor />} />
                <Route path="/connections/datasources" element={<DataSourceList />} />
                <Route path="/connections/datasources/edit/:uid" element={<DataSourcePage />} />
                <Route path="*" element={<Navigate to="/dashboards" replace />} />
              </Routes>
            </Shell>
            <ModalRoot />
            <PortalContainer />
          </ModalsProvider>
        </Router>
      </LocationServiceProvider>
    </ThemeContext.Provider>
  );
}

export async function start(): Promise<void> {
  await installRuntime();
  installPanels();
  installDashboardMacro();
  createRoot(document.getElementById('root')!).render(<App />);
}
