import type { DataQuery } from '@grafana/schema';

/** The official plugin, this one under another id, and IoTDB's SimpleJSON connector. Expressions run anywhere. */
const READABLE = /iotdb|simple-?json|simpod-json|^__expr__$/;

/** The queries that a panel keeps when it is switched to this data source. With none, Grafana starts a new one. */
export function importQueries(queries: DataQuery[], originType: string): DataQuery[] {
  const kept = queries.filter(({ datasource }) => READABLE.test(datasource?.type ?? originType));
  return kept.some(({ datasource }) => datasource?.type !== '__expr__') ? kept : [];
}
