import { locationService } from '@grafana/runtime';
import { sceneUtils } from '@grafana/scenes';

/** Grafana's `${__dashboard.uid}`, which links use. */
class DashboardMacro {
  state = { name: '__dashboard', type: 'dashboard_macro' };

  getValue(): string {
    return /^\/d\/([^/]+)/.exec(locationService.getLocation().pathname)?.[1] ?? '';
  }
}

export function installDashboardMacro(): void {
  sceneUtils.registerVariableMacro('__dashboard', DashboardMacro);
}
