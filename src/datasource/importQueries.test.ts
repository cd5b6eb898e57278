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
