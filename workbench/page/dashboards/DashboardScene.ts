// Turns a dashboard's JSON into @grafana/scenes, which is Grafana's own engine for dashboards.
import { CoreApp, type DataQueryRequest } from '@grafana/data';
import {
  dataLayers,
  EmbeddedScene,
  SceneDataLayerSet,
  SceneRefreshPicker,
  SceneTimePicker,
  SceneTimeRange,
  SceneVariableSet,
  VariableValueSelectors,
  VizPanel,
  type SceneObject,
} from '@grafana/scenes';
import { AnnotationSwitches } from './AnnotationSwitches';
import type { DashboardModel } from './model';
import { TimeControls } from './TimeControls';
import { createVariable } from './variables';

function panelAround(object?: SceneObject): VizPanel | undefined {
  return !object || object instanceof VizPanel ? object : panelAround(object.parent);
}

export class DashboardScene extends EmbeddedScene {
  constructor(
    private readonly dashboard: DashboardModel,
    body: SceneObject,
    private readonly app = CoreApp.Dashboard
  ) {
    const { time = { from: 'now-6h', to: 'now' }, timezone, refresh, templating, annotations } = dashboard;
    // The built-in annotations are those in Grafana's database, which the workbench does not have.
    const layers = (annotations?.list ?? [])
      .filter((query) => !query.builtIn)
      .map(
        (query) =>
          new dataLayers.AnnotationsDataLayer({
            query,
            name: query.name,
            isEnabled: query.enable,
            isHidden: query.hide,
          })
      );
    super({
      $timeRange: new SceneTimeRange({ ...time, timeZone: timezone || undefined }),
      $variables: new SceneVariableSet({ variables: (templating?.list ?? []).map(createVariable) }),
      $data: new SceneDataLayerSet({ layers }),
      controls: [
        new VariableValueSelectors({}),
        new AnnotationSwitches({}),
        new TimeControls({
          time: new SceneTimePicker({}),
          refresh: new SceneRefreshPicker({ refresh: refresh || '', withText: true }),
        }),
      ],
      body,
    });
  }

  enrichDataRequest(source: SceneObject): Partial<DataQueryRequest> {
    const { uid: dashboardUID, title: dashboardTitle } = this.dashboard;
    return { app: this.app, dashboardUID, dashboardTitle, panelPluginId: panelAround(source)?.state.pluginId };
  }
}
