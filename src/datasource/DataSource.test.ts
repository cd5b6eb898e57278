import {
  applyFieldOverrides,
  createTheme,
  FieldConfigOptionsRegistry,
  fieldReducers,
  preProcessPanelData,
  rangeUtil,
  reduceField,
  standardTransformers,
} from '@grafana/data';
import { config, setBackendSrv, setTemplateSrv } from '@grafana/runtime';
import { lastValueFrom, of } from 'rxjs';

import { IoTDBDataSource } from './DataSource';

const datasource = new IoTDBDataSource({ uid: 'iotdb', jsonData: {}, meta: {} });

/** Runs a panel's query, to which the backend answers with three of 3,600 points. */
async function run(panel, { values = [10, 100, 10], type = 'number', totals = { count: 3600, sum: 41_400 } } = {}) {
  const fields = [
    { name: 'Time', type: 'time' },
    { name: 'v', type },
  ];
  const frame = {
    schema: { fields, meta: { custom: { downsampledFrom: totals } } },
    data: { values: [[1, 2, 3], values] },
  };
  const fetch = jest.fn(() => of({ data: { results: { A: { frames: [frame] } } } }));
  setBackendSrv({ fetch });
  const transformer = {
    state: { transformations: panel?.transformations ?? [] },
    parent: { state: { ...panel }, parent: panel?.dashboard },
  };
  const { data } = await lastValueFrom(
    datasource.query({
      targets: [{ refId: 'A', series: ['root.a.v'] }],
      range: rangeUtil.convertRawToRange({ from: 'now-1h', to: 'now' }),
      panelId: 3,
      panelPluginId: panel?.pluginId ?? 'stat',
      scopedVars: panel ? { __sceneObject: { value: { state: {}, parent: transformer } } } : {},
    })
  );
  return { sent: fetch.mock.calls[0][0], series: preProcessPanelData({ series: data }).series, transformer };
}

function calculate(data, ...reducers) {
  const options = {
    fieldConfig: { defaults: {}, overrides: [] },
    fieldConfigRegistry: new FieldConfigOptionsRegistry(),
  };
  const [{ fields }] = applyFieldOverrides({ ...options, data, theme: createTheme() });
  const calcs = reduceField({ field: fields[1], reducers });
  return reducers.map((id) => calcs[id]);
}

const stat = (...calcs) => ({ pluginId: 'stat', options: { reduceOptions: { calcs } } });
const graph = (...calcs) => ({ pluginId: 'timeseries', options: { legend: { calcs } } });
const limit = { id: 'limit', options: { limitField: 2 } };

beforeEach(() => {
  config.publicDashboardAccessToken = undefined;
  setTemplateSrv({
    getVariables: () => [],
    replace: (text) => (text === '${__timezone}' ? 'Asia/Tokyo' : text),
  });
});

describe('a downsampled series', () => {
  it('gives the mean, total and count of all its points, beside any other calculation', async () => {
    const { series } = await run(graph());
    for (const { id } of fieldReducers.list()) {
      expect(calculate(series, 'mean', 'sum', 'count', id).slice(0, 3)).toEqual([11.5, 41_400, 3600]);
    }
    expect(calculate(series, 'min', 'max', 'lastNotNull', 'range')).toEqual([10, 100, 10, 90]);
  });

  it('gives nothing for what only all points could tell', async () => {
    expect(calculate((await run(graph())).series, 'median', 'p95', 'stdDev')).toEqual([null, null, null]);
    expect(calculate((await run(graph(), { totals: { count: 9 } })).series, 'mean', 'count')).toEqual([null, 9]);
  });

  it('gives the share of true as the mean of booleans', async () => {
    const booleans = { type: 'boolean', values: [false, true, false], totals: { count: 200, sum: 50 } };
    expect(calculate((await run(graph(), booleans)).series, 'mean', 'max', 'last')).toEqual([0.25, 1, false]);
  });

  it.each([
    ['organize', { excludeByName: { x: true }, indexByName: { Time: 0, v: 1 }, renameByName: { v: 'w' } }],
    ['renameByRegex', { regex: 'v', renamePattern: 'w' }],
    ['filterFieldsByName', { include: { names: ['Time', 'v'] } }],
    ['filterByRefId', { include: 'A' }],
  ])('keeps its mean through %s', async (id, options) => {
    const { series } = await run({ ...graph(), transformations: [{ id }] });
    const { operator } = Object.values(standardTransformers).find((transformer) => transformer.id === id);
    const transformed = await lastValueFrom(of(series).pipe(operator(options, { interpolate: String })));
    expect(calculate(transformed, 'mean')).toEqual([11.5]);
  });

  it('takes no calculation through a transformation that changes it, even one that is added later', async () => {
    const { series, transformer } = await run(graph());
    expect(calculate(series, 'last')).toEqual([10]);
    transformer.state.transformations = [limit];
    const limited = await lastValueFrom(of(series).pipe(standardTransformers.limitTransformer.operator(limit.options)));
    expect(calculate(limited, 'last', 'count')).toEqual([100, 2]);
  });
});

it.each([
  [undefined, ''],
  [{ pluginId: 'stat' }, ''],
  [stat('mean'), ''],
  [stat('lastNotNull'), 'points=pixels'],
  [{ ...stat('max'), transformations: [{ id: 'organize' }, { ...limit, disabled: true }] }, 'points=pixels'],
  [{ pluginId: 'stat', options: { reduceOptions: { calcs: ['last'], values: true } } }, ''],
  [{ ...stat('last'), transformations: [limit] }, 'points=all'],
  [graph('mean', 'max'), ''],
  [graph('median'), 'points=most'],
  [{ ...graph(), transformations: [limit] }, 'points=most'],
  [{ ...graph('mean'), transformations: [limit] }, 'points=all'],
])('tells the backend which points %j needs', async (panel, note) => {
  expect((await run(panel)).sent.headers['X-Query-Group-Id']).toBe(`iotdb:${note}`);
});

describe('a public dashboard', () => {
  it('runs a query whose text Grafana has hidden', () => {
    expect(datasource.filterQuery({ refId: 'A', editor: 'sql' })).toBe(false);
    config.publicDashboardAccessToken = 'token';
    expect(datasource.filterQuery({ refId: 'A', editor: 'sql' })).toBe(true);
  });

  it('tells the backend its panel and its time zone', async () => {
    config.publicDashboardAccessToken = 'token';
    const { sent, series } = await run(graph());
    expect(sent).toMatchObject({
      url: '/api/public/dashboards/token/panels/3/query',
      method: 'POST',
      headers: { 'X-Panel-Plugin-Id': 'timeseries', 'X-Query-Group-Id': 'iotdb:timezone=Asia%2FTokyo' },
    });
    expect(sent.data.timeRange.to - sent.data.timeRange.from).toBe(3600_000);
    expect(calculate(series, 'mean')).toEqual([11.5]);
  });
});

it('finds the keys to group by for a panel with an expression', () => {
  const query = { refId: 'A', model: 'table', table: 'trucks', columns: ['v'], read: 'aggregate' };
  const keysWith = (...variables) => {
    setTemplateSrv({ getVariables: () => variables, replace: (text) => (text === '${ds}' ? 'iotdb' : text) });
    return datasource.interpolateVariablesInQueries([query], {})[0].groupByKeys;
  };
  const groupBy = (uid, value) => ({ type: 'groupby', datasource: { uid }, current: { value } });
  const filters = [
    { key: 'depot', operator: 'groupBy' },
    { key: 'truck', operator: '=', value: 'a' },
  ];
  expect(keysWith(groupBy('other', ['truck']), groupBy('${ds}', ['depot']))).toEqual(['depot']);
  expect(keysWith({ type: 'adhoc', datasource: { uid: 'iotdb' }, enableGroupBy: true, filters })).toEqual(['depot']);
  expect(keysWith(groupBy('iotdb', ''))).toBeUndefined();
});

it.each([
  [3, 'iotdb:points=most'],
  [4, 'iotdb:points=pixels'],
])('reads every point for a panel whose result another reuses: panel %d gives %s', async (panelId, note) => {
  const reuse = { state: { datasource: { uid: '-- Dashboard --' }, queries: [{ refId: 'A', panelId }] } };
  const dashboard = { state: {}, forEachChild: (visit) => visit(reuse) };
  expect((await run({ ...stat('last'), dashboard })).sent.headers['X-Query-Group-Id']).toBe(note);
});
