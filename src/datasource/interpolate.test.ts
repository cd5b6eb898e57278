import {
  CustomVariable,
  EmbeddedScene,
  SceneCanvasText,
  sceneGraph,
  SceneTimeRange,
  SceneVariableSet,
  TextBoxVariable,
} from '@grafana/scenes';

import { withDashboardState } from './interpolate';

const options = ['north', 'south'].map((value) => ({ label: value.toUpperCase(), value }));
const all = { options, isMulti: true, includeAll: true, value: ['$__all'], text: ['All'] };

// Grafana's own interpolation, as a dashboard runs it.
const scene = new EmbeddedScene({
  $timeRange: new SceneTimeRange({ timeZone: 'Asia/Shanghai' }),
  $variables: new SceneVariableSet({
    variables: [
      new CustomVariable({ name: 'one', options, value: 'north', text: 'NORTH' }),
      new CustomVariable({ name: 'many', options, isMulti: true, value: ['a,b', "o'clock"] }),
      new CustomVariable({ name: 'none', options, isMulti: true, value: [] }),
      new CustomVariable({ name: 'all', ...all }),
      new CustomVariable({ name: 'star', ...all, allValue: '*' }),
      new TextBoxVariable({ name: 'blank', value: '' }),
    ],
  }),
  body: new SceneCanvasText({ text: '' }),
});
const dashboard = { replace: (text, scoped, format) => sceneGraph.interpolate(scene, text, scoped, format) };
const nowhere = { replace: (text) => text };

it.each([
  ['$one', { one: ['north'] }],
  ['${many:sqlstring} [[one]] [[all:csv]]', { many: ['a,b', "o'clock"], one: ['north'], all: ['north', 'south'] }],
  ['$none $blank', { none: [], blank: [''] }],
  ['${one:text}', { one: ['north'], 'one:text': ['NORTH'] }],
  ['$unknown $1', undefined],
])('collects the values that %s names, and leaves the text alone', (sql, variables) => {
  expect(withDashboardState({ sql }, dashboard)).toEqual({ sql, variables, timezone: 'Asia/Shanghai' });
});

it('names the variables that hold a custom All value, and keeps the list where there are no variables', () => {
  const query = withDashboardState({ sql: 'root.$star.$all.$one ${star:text}', customAll: ['one'] }, dashboard);
  expect(query).toMatchObject({ customAll: ['star'], variables: { star: ['*'] } });
  expect(withDashboardState(query, nowhere).customAll).toEqual(['star']);
});

it('freezes nothing that follows the time range', () => {
  const sql = '$__from ${__to:date:iso} $__interval $__interval_ms $__range_s $__timeFilter(time) $__timeGroup';
  const scoped = { __interval: { value: '1m' }, __interval_ms: { value: 60000 }, __range_s: { value: 300 } };
  expect(withDashboardState({ sql }, dashboard, scoped).variables).toBeUndefined();
});

it('gives a repeated panel its own value, and reads a field of an object', () => {
  const scoped = { many: { value: 'a,b' }, __user: { value: { login: 'ada' } } };
  const query = withDashboardState({ series: ['root.$many.v'], where: "by = '${__user.login}'" }, dashboard, scoped);
  expect(query.variables).toEqual({ many: ['a,b'], '__user.login': ['ada'] });
});

it('looks into filters and into the shapes of the official plugin, and changes neither', () => {
  const filters = [{ key: 'site', operator: '=|', values: ['$all'] }];
  expect(withDashboardState({ filters }, dashboard).variables).toEqual({ all: ['north', 'south'] });

  const stored = { prefixPath: ['root.$one'], control: 'group by([$__from,$__to),1s)', groupBy: { step: '$blank' } };
  const copy = structuredClone(stored);
  expect(withDashboardState(stored, dashboard)).toMatchObject({ ...copy, variables: { one: ['north'], blank: [''] } });
  expect(JSON.stringify(stored)).toBe(JSON.stringify(copy));
});

it('keeps what an alert rule stored, where there is no dashboard', () => {
  const stored = {
    sql: 'select $one',
    variables: { one: ['south'] },
    timezone: 'utc',
    adHocFilters: [{ key: 'site', operator: '=', value: 'a' }],
  };
  expect(withDashboardState(stored, nowhere)).toEqual(stored);
  expect(withDashboardState({ sql: 'select 1' }, nowhere)).toEqual({ sql: 'select 1' });
});

it('prefers the dashboard to stored values, but the query’s own zone to the dashboard’s', () => {
  const stored = {
    sql: '$one',
    variables: { one: ['old'], gone: ['x'] },
    timezone: 'utc',
    adHocFilters: [{ key: 'old', operator: '=', value: 'a' }],
  };
  expect(withDashboardState(stored, dashboard, {}, [])).toEqual({
    sql: '$one',
    variables: { one: ['north'] },
    timezone: 'utc',
  });
});

it('sends `values` only with the operators that take several', () => {
  const filters = [
    { key: 'a', operator: '=', value: '1', values: ['left', 'over'], keyLabel: 'A' },
    { key: 'b', operator: '!=|', value: '1', values: ['1', '2'] },
  ];
  expect(withDashboardState({}, nowhere, {}, filters).adHocFilters).toEqual([
    { key: 'a', operator: '=', value: '1' },
    { key: 'b', operator: '!=|', values: ['1', '2'] },
  ]);
});
