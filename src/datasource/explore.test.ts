import { CoreApp, createDataFrame, DataFrameType } from '@grafana/data';

import { withValuesInOneTable } from './explore';

const value = (refId, name, number, unit) =>
  createDataFrame({
    refId,
    meta: { type: DataFrameType.NumericMulti },
    fields: [{ name: 'v', values: [number], config: { displayNameFromDS: name, unit } }],
  });

const data = [
  value('A', 'l1 kw', 5, 'kwatt'),
  value('A', 'l2 kw', 7, 'kwatt'),
  value('A', 'l1 on', 60, 's'),
  value('B', 'all', 12),
];

it('shows all of a query’s values over the whole range in one table in Explore', () => {
  const [table, alone] = withValuesInOneTable({ data }, { app: CoreApp.Explore }).data;
  expect(table.fields.map(({ config, values }) => [config.unit, values])).toEqual([
    [undefined, ['l1 kw', 'l2 kw', 'l1 on']],
    ['kwatt', [5, 7, null]],
    ['s', [null, null, 60]],
  ]);
  expect(alone).toBe(data[3]);
});

it('leaves them as series for a panel', () => {
  expect(withValuesInOneTable({ data }, { app: CoreApp.Dashboard }).data).toBe(data);
});
