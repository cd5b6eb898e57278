import { withLogFilter } from './filters';

const click = (type) => ({ type, options: { key: 'truck', value: 'T-1' } });

it('turns a filter around instead of adding its opposite', () => {
  const query = withLogFilter({ table: 'events' }, click('ADD_FILTER'));
  expect(query.filters).toEqual([{ key: 'truck', operator: '=', value: 'T-1' }]);
  expect(withLogFilter(query, click('ADD_FILTER_OUT')).filters).toEqual([
    { key: 'truck', operator: '!=', value: 'T-1' },
  ]);
});

it.each([{ sql: 'select 1' }, { expression: ['v'] }])('leaves %j alone', (query) => {
  expect(withLogFilter(query, click('ADD_FILTER'))).toBe(query);
});
