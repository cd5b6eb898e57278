import { getBackendSrv, locationService } from '@grafana/runtime';
import { Button } from '@grafana/ui';
import React, { useState } from 'react';
import { useParams, useSearchParams } from 'react-router-dom';
import { Await } from '../layout/Await';
import { Page } from '../layout/Page';
import { referenceTo } from '../query/DataSourceSelect';
import { session } from '../session';
import { AnnotationsEditor } from './AnnotationsEditor';
import { DashboardScene } from './DashboardScene';
import { createGrid } from './grid';
import { nextPanelId, opened, type DashboardModel, type PanelModel } from './model';
import { PanelEditor } from './PanelEditor';
import { SceneView } from './SceneView';
import { VariablesEditor } from './VariablesEditor';

async function load(uid?: string): Promise<DashboardModel> {
  if (!uid) {
    return { title: 'New dashboard' };
  }
  return opened((await getBackendSrv().get<{ dashboard: DashboardModel }>(`/api/dashboards/uid/${uid}`)).dashboard);
}

export function DashboardPage() {
  const { uid } = useParams();
  return <Await load={() => load(uid)}>{(stored) => <Dashboard stored={stored} />}</Await>;
}

/** The JSON is the dashboard: editors change it, and each view builds its scene from it anew. */
function Dashboard({ stored }: { stored: DashboardModel }) {
  const [dashboard, setDashboard] = useState(stored);
  const [search] = useSearchParams();
  const { panels = [] } = dashboard;
  const panel = panels.find(({ id }) => String(id) === search.get('editPanel'));
  const ListEditor = { variables: VariablesEditor, annotations: AnnotationsEditor }[search.get('editview') ?? ''];

  function addPanel() {
    const id = nextPanelId(panels);
    const y = Math.max(0, ...panels.map(({ gridPos }) => (gridPos ? gridPos.y + gridPos.h : 0)));
    const blank = { type: 'timeseries', title: 'New panel', datasource: referenceTo(), targets: [{ refId: 'A' }] };
    setDashboard({ ...dashboard, panels: [...panels, { ...blank, id, gridPos: { x: 0, y, w: 24, h: 8 } }] });
    locationService.partial({ editPanel: id });
  }

  function changePanel(change: Partial<PanelModel>) {
    setDashboard((latest) => ({
      ...latest,
      panels: latest.panels?.map((other) => (other.id === panel?.id ? { ...other, ...change } : other)),
    }));
  }

  async function save() {
    const { uid } = await getBackendSrv().post<{ uid: string }>('/api/dashboards/db', { dashboard, overwrite: true });
    if (!dashboard.uid) {
      locationService.replace(`/d/${uid}${location.search}`);
    }
  }

  const action = (label: string, onClick: () => void) => (
    <Button key={label} size="sm" variant="secondary" onClick={onClick}>
      {label}
    </Button>
  );
  const actions = [
    ...(panel || ListEditor
      ? [action('Back to dashboard', () => locationService.partial({ editPanel: null, editview: null }))]
      : [
          action('Add panel', addPanel),
          action('Variables', () => locationService.partial({ editview: 'variables' })),
          action('Annotations', () => locationService.partial({ editview: 'annotations' })),
        ]),
    action('Save dashboard', save),
  ];
  return (
    <Page title={dashboard.title} actions={session.role !== 'Viewer' && actions}>
      {panel ? (
        <PanelEditor key={panel.id} dashboard={dashboard} panel={panel} onChange={changePanel} />
      ) : ListEditor ? (
        <ListEditor dashboard={dashboard} onChange={setDashboard} />
      ) : (
        <Panels dashboard={dashboard} />
      )}
    </Page>
  );
}

function Panels({ dashboard }: { dashboard: DashboardModel }) {
  const [scene] = useState(() => new DashboardScene(dashboard, createGrid(dashboard)));
  return <SceneView scene={scene} />;
}
