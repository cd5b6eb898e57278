// @grafana/runtime reads the boot data as it loads, so the rest of the page is imported only once that is there.
import { preferences } from './preferences';
import { session, type FrontendSettings } from './session';

async function boot(): Promise<void> {
  const settings: FrontendSettings = await (await fetch('/api/frontend/settings')).json();
  Object.assign(session, settings.workbench);
  const user = { id: 1, login: 'workbench', orgId: 1, orgRole: session.role, isSignedIn: true, timezone: 'browser' };
  Object.assign(window, {
    __grafana_public_path__: 'public/',
    grafanaBootData: {
      settings,
      user: { ...user, theme: preferences.theme(), language: preferences.language() },
      navTree: [],
      assets: {},
    },
    MonacoEnvironment: { getWorker: () => new Worker('public/build/worker.js', { type: 'module' }) },
  });
  await (await import('./App')).start();
}

void boot();
