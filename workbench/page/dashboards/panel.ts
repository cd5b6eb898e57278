import type { DataQuery } from '@grafana/data';
import { getDataSourceSrv, isExpressionReference, locationService } from '@grafana/runtime';
import {
  SafeSerializableSceneObject,
  SceneDataTransformer,
  sceneGraph,
  SceneQueryRunner,
  VizPanelMenu,
  type VizPanel,
  type VizPanelState,
} from '@grafana/scenes';
import { cloneDeep } from 'lodash';
import { rulePath } from '../alerting/rule';
import { explorePath } from '../explore/address';
import { createPanel } from '../panels/createPanel';
import { session } from '../session';
import type { PanelModel } from './model';
import { PanelTimeRange } from './PanelTimeRange';

export function createDashboardPanel(stored: PanelModel, more?: Partial<VizPanelState>): VizPanel {
  const { id, type, title = '', description, transparent, options = {}, fieldConfig, ...model } = cloneDeep(stored);
  const runner = new SceneQueryRunner({
    datasource: model.datasource ?? undefined,
    queries: model.targets ?? [],
    minInterval: model.interval,
    maxDataPoints: model.maxDataPoints,
    maxDataPointsFromWidth: true,
    dataLayerFilter: { panelId: id },
  });
  const menu = new VizPanelMenu({
    items: [
      { text: 'Edit', iconClassName: 'edit', onClick: () => locationService.partial({ editPanel: id }) },
      { text: 'Explore', iconClassName: 'compass', onClick: () => explore(runner) },
      { text: 'New alert rule', iconClassName: 'bell', onClick: () => createRule(runner) },
    ],
  });
  return createPanel({
    key: `panel-${id}`,
    pluginId: type,
    title,
    description,
    displayMode: transparent ? 'transparent' : 'default',
    options,
    fieldConfig: { defaults: {}, overrides: [], ...fieldConfig },
    menu: session.role === 'Viewer' ? undefined : menu,
    // Grafana empties the arrays of an answer once a panel has the next, so a plugin must not use them again.
    _UNSAFE_clearPreviousFieldValues: true,
    $timeRange: model.timeFrom ? new PanelTimeRange(model.timeFrom) : undefined,
    $data: new SceneDataTransformer({ $data: runner, transformations: model.transformations ?? [] }),
    ...more,
  });
}

export function runnerOf(panel: VizPanel): SceneQueryRunner {
  return panel.state.$data?.state.$data as SceneQueryRunner;
}

/** A panel's queries as they leave the dashboard, where its variables will no longer be. */
async function interpolated(runner: SceneQueryRunner): Promise<DataQuery[]> {
  const scopedVars = { __sceneObject: new SafeSerializableSceneObject(runner) };
  const { queries, datasource, data } = runner.state;
  return Promise.all(
    queries.map(async (query) => {
      if (isExpressionReference(query.datasource)) {
        return query;
      }
      const source = await getDataSourceSrv().get(query.datasource ?? datasource, scopedVars);
      const [filled = query] =
        source.interpolateVariablesInQueries?.([query], scopedVars, data?.request?.filters) ?? [];
      return { ...filled, datasource: source.getRef() };
    })
  );
}

async function explore(runner: SceneQueryRunner): Promise<void> {
  const queries = (await interpolated(runner)).filter((query) => !isExpressionReference(query.datasource));
  const { from, to } = sceneGraph.getTimeRange(runner).state;
  locationService.push(explorePath({ datasource: queries[0]?.datasource?.uid, queries, range: { from, to } }));
}

async function createRule(runner: SceneQueryRunner): Promise<void> {
  const { from, to } = sceneGraph.getTimeRange(runner).state.value;
  locationService.push(rulePath(await interpolated(runner), to.diff(from, 'seconds')));
}
