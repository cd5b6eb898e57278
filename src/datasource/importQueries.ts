import type { DataQuery } from '@grafana/schema';
import { omit } from 'lodash';

/** The official plugin, this one under another id, and IoTDB's SimpleJSON connector. Expressions run anywhere. */
const READABLE = /iotdb|simple-?json|simpod-json|^__expr__$/;

/** These store no `expr` or `rawSql`, so one in their queries was left there by a third data source. */
const FOREIGN = /^apache-iotdb|json/;

/** The queries that a panel keeps when it is switched to this data source. With none, Grafana starts a new one. */
export function importQueries(queries: DataQuery[], originType: string): DataQuery[] {
  const typeOf = ({ datasource }: DataQuery) => datasource?.type ?? originType;
  const kept = queries
    .filter((query) => READABLE.test(typeOf(query)))
    .map((query) => (FOREIGN.test(typeOf(query)) ? { ...omit(query, 'expr', 'rawSql'), refId: query.refId } : query));
  return kept.some(({ datasource }) => datasource?.type !== '__expr__') ? kept : [];
}
