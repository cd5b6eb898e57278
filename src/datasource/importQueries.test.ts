import { importQueries } from './importQueries';

const expression = { refId: 'B', datasource: { type: '__expr__' } };

it.each(['apache-iotdb-datasource', 'grafana-simple-json-datasource'])('keeps the queries of %s', (type) => {
  const queries = [{ refId: 'A' }, expression];
  expect(importQueries(queries, type)).toEqual(queries);
});

it('drops the queries of other data sources, also in a Mixed panel', () => {
  const own = { refId: 'C', datasource: { type: 'native-iotdb-datasource' } };
  const other = { refId: 'A', datasource: { type: 'mysql' } };
  expect(importQueries([other, expression], 'mysql')).toEqual([]);
  expect(importQueries([other, own], 'datasource')).toEqual([own]);
});

it('takes no text that a third data source left behind for SQL or a condition', () => {
  const left = { refId: 'A', expr: 'up', rawSql: 'select 1' };
  const path = { target: 'root.a.v' };
  expect(importQueries([{ ...left, ...path }], 'grafana-simple-json-datasource')).toEqual([{ refId: 'A', ...path }]);
  expect(importQueries([left], 'apache-iotdb-datasource')).toEqual([{ refId: 'A' }]);
  expect(importQueries([left], 'acme-iotdb-datasource')).toEqual([left]);
  expect(importQueries([left], 'prometheus')).toEqual([]);
});
