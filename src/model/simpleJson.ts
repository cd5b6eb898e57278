import { type IoTDBQuery, withPrivateKeys } from './query';

/** Reads a query of IoTDB's SimpleJSON connector, whose target is one path, as the backend does: as a builder query. */
export function fromSimpleJson(query: IoTDBQuery & { target?: unknown; type?: unknown }): IoTDBQuery {
  const { target, type, ...rest } = query;
  // Other data sources leave other things under these keys.
  if (typeof target !== 'string' || !/^\s*(root\.|\$|\[\[)/.test(target)) {
    return query;
  }
  if ((query.series ?? query.table ?? withPrivateKeys(query).rawSql) !== undefined) {
    return query;
  }
  return {
    ...(type === 'table' && { format: 'table' }),
    legend: '{{device}}.{{measurement}}',
    ...rest,
    series: [target],
  };
}
