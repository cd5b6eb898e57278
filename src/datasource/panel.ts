import { type DataQueryRequest, DataTopic, type DataTransformerConfig } from '@grafana/data';
import type { DataQuery, DataSourceRef } from '@grafana/schema';

/** The calculations that need only the points which a downsampled series keeps. */
export const ENDS = ['first', 'firstNotNull', 'last', 'lastNotNull'];
export const EXTREMES = [...ENDS, 'min', 'max', 'range', 'diff', 'diffperc', 'allIsNull', 'allIsZero'];

/** The calculations that the backend's count and sum give. */
const TOTALS = ['mean', 'sum', 'count'];

/** The transformations that only pick, order, name or style whole series. */
const KEEP_VALUES = [
  'organize',
  'order',
  'rename',
  'renameByRegex',
  'filterFields',
  'filterFieldsByName',
  'filterFrames',
  'filterByRefId',
];

/** The little that is read of Grafana's scene, which is internal to it. */
interface SceneObject {
  parent?: SceneObject;
  forEachChild?: (visit: (child: SceneObject) => void) => void;
  state?: {
    pluginId?: string;
    options?: { reduceOptions?: { calcs?: string[]; values?: boolean }; legend?: { calcs?: string[] } };
    transformations?: DataTransformerConfig[];
    datasource?: DataSourceRef;
    queries?: Array<DataQuery & { panelId?: number }>;
  };
}

interface Panel {
  /** What the panel and its legend work out of each series. */
  calculations: string[];
  /** The panel shows those in place of the points, as a stat does. */
  reduces: boolean;
  /** A transformation may change the points. */
  transforms: boolean;
}

const runnerOf = ({ scopedVars }: DataQueryRequest) =>
  scopedVars?.__sceneObject?.value?.valueOf() as SceneObject | undefined;

/** Whether another panel takes this one's result through Grafana's Dashboard data source, which drops its totals. */
function isReused(request: DataQueryRequest): boolean {
  let root = runnerOf(request);
  while (root?.parent) {
    root = root.parent;
  }
  const objects = root ? [root] : [];
  for (const object of objects) {
    object.forEachChild?.((child) => void objects.push(child));
  }
  return objects.some(({ state }) =>
    state?.queries?.some(
      ({ panelId, datasource = state.datasource }) =>
        datasource?.uid === '-- Dashboard --' && panelId === request.panelId
    )
  );
}

/** The request's panel as it is now. Undefined if there is none, or Grafana does not show the way to it. */
export function panelOf(request: DataQueryRequest): Panel | undefined {
  let object = runnerOf(request);
  const transformations: DataTransformerConfig[] = [];
  for (; object && !object.state?.pluginId; object = object.parent) {
    transformations.push(...(object.state?.transformations ?? []));
  }
  if (!object) {
    return undefined;
  }
  const { reduceOptions, legend } = object.state?.options ?? {};
  const reducers = (!reduceOptions?.values && reduceOptions?.calcs) || [];
  return {
    calculations: [...reducers, ...(legend?.calcs ?? [])],
    reduces: reducers.length > 0,
    transforms: transformations.some(
      ({ id, disabled, topic }) => !disabled && topic !== DataTopic.Annotations && !KEEP_VALUES.includes(id)
    ),
  };
}

/** Whether the panel may show a number that needs more than a series' extremes. */
export function needsTotals(request: DataQueryRequest): boolean {
  return panelOf(request)?.calculations.some((id) => !EXTREMES.includes(id)) ?? Boolean(request.panelPluginId);
}

/**
 * Which points Auto must give, where the panel's options say more than its type: enough to draw (`pixels`), every one
 * unless they are too many (`most`), or every one or else an error (`all`).
 */
export function pointsNeeded(request: DataQueryRequest): 'pixels' | 'most' | 'all' | undefined {
  const panel = panelOf(request);
  if (panel?.transforms) {
    return panel.reduces || needsTotals(request) ? 'all' : 'most';
  }
  if (panel?.calculations.some((id) => !EXTREMES.includes(id) && !TOTALS.includes(id)) || isReused(request)) {
    return 'most';
  }
  return panel?.reduces && !needsTotals(request) ? 'pixels' : undefined;
}
