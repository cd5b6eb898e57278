import { setAppEvents } from '@grafana/runtime';

import { hasLogFilter, toggleLogFilter, withLogFilter } from './filters';

const click = (type) => ({ type, options: { key: 'truck', value: 'T-1' } });

it('turns a filter around instead of adding its opposite', () => {
  const query = withLogFilter({ table: 'events' }, click('ADD_FILTER'));
  expect(query.filters).toEqual([{ key: 'truck', operator: '=', value: 'T-1' }]);
  expect(withLogFilter(query, click('ADD_FILTER_OUT')).filters).toEqual([
    { key: 'truck', operator: '!=', value: 'T-1' },
  ]);
});

it('gives SQL an ad hoc filter, and leaves its text alone', () => {
  const action = click('FILTER_FOR');
  const filtered = toggleLogFilter({ rawSql: 'select 1' }, action);
  expect(filtered).toEqual({ rawSql: 'select 1', adHocFilters: [{ key: 'truck', operator: '=', value: 'T-1' }] });
  expect(hasLogFilter(filtered, action.options)).toBe(true);
  expect(toggleLogFilter(filtered, action).adHocFilters).toEqual([]);
});

it.each([
  [{ rawSql: 'select 1' }, 'ADD_STRING_FILTER', '', /WHERE/],
  [{ expression: ['v'] }, 'ADD_FILTER', 'truck', /Convert/],
  [{ model: 'table' }, 'ADD_FILTER', 'measurement', /column/],
  [{ series: ['root.a.*'] }, 'ADD_STRING_FILTER', '', /by its name/],
])('says why %j takes no filter', (query, type, key, reason) => {
  const publish = jest.fn();
  setAppEvents({ publish });
  expect(withLogFilter(query, { type, options: { key, value: 'a' } })).toBe(query);
  expect(publish.mock.calls[0][0].payload.join(' ')).toMatch(reason);
});

it('takes a filter away on the second press', () => {
  const action = click('FILTER_FOR');
  const filtered = toggleLogFilter({ table: 'events' }, action);
  expect(hasLogFilter(filtered, action.options)).toBe(true);
  expect(toggleLogFilter(filtered, action).filters).toEqual([]);
});

it.each([
  [{ model: 'table', columns: ['level', 'msg'] }, 'ADD_STRING_FILTER', { key: 'msg', operator: '=~' }],
  [{ series: ['root.a.level', 'root.*.`alarm text`'] }, 'ADD_STRING_FILTER_OUT', { key: 'alarm text', operator: '!~' }],
])('filters the lines of %j by a piece of their text', (query, type, filter) => {
  const { filters } = withLogFilter(query, { type, options: { value: '(3.5 bar)' } });
  expect(filters).toEqual([{ ...filter, value: String.raw`\(3\.5 bar\)` }]);
});
