import type { DataSourceGetTagValuesOptions, MetricFindValue } from '@grafana/data';
import { uniq, uniqBy } from 'lodash';

import type { Api, Narrowed, TableRef, Window } from '../api';
import { type IoTDBQuery, isComplete, isOfficial, OPERATORS, withDefaults } from '../model';
import { toFilter } from './interpolate';

const MOST_VALUES = 10_000;

/** Where a dashboard's filter keys come from. */
interface Source {
  isTable: boolean;
  keys(): Promise<string[]>;
  values(key: string, narrowing: Narrowed & Window): Promise<string[]>;
}

function treeSource(api: Api, patterns?: string[]): Source {
  return {
    isTable: false,
    keys: async () => (await api.labelKeys({ patterns })).items,
    values: async (key, narrowing) =>
      (await api.labelValues({ ...narrowing, key, patterns, limit: MOST_VALUES })).items,
  };
}

function tableSource(api: Api, table: TableRef): Source {
  return {
    isTable: true,
    keys: async () =>
      (await api.columns(table)).items
        .filter(({ category }) => category === 'tag' || category === 'attribute')
        .map(({ name }) => name),
    values: async (column, narrowing) =>
      (await api.tagValues({ ...narrowing, ...table, column, limit: MOST_VALUES })).items,
  };
}

/** SQL names its tables in text that only the server reads, so every table that the text mentions counts. */
async function tablesOf(api: Api, query: IoTDBQuery): Promise<TableRef[]> {
  const { editor, database, table, rawSql = '' } = withDefaults(query);
  if (editor === 'builder') {
    return table ? [{ database, table }] : [];
  }
  const words = new Set(rawSql.toLowerCase().split(/[^\p{L}\p{N}_]+/u));
  const named = (await api.databases()).items.filter((name) => words.has(name));
  const databases = uniq([database || (await api.server()).database, ...named]).filter(Boolean);
  const tables = await gather(databases, async (name) =>
    (await api.tables({ database: name })).items.map((item) => ({ database: name, table: item }))
  );
  return tables.filter((item) => words.has(item.table));
}

async function defaultSources(api: Api): Promise<Source[]> {
  const { models, database } = await api.server();
  const tables = models.includes('table') && database ? (await api.tables({})).items : [];
  return [treeSource(api), ...tables.map((table) => tableSource(api, { table }))];
}

async function sourcesOf(api: Api, all: IoTDBQuery[] = []): Promise<Source[]> {
  const queries = all.filter((query) => !isOfficial(query) && isComplete(query)).map(withDefaults);
  if (queries.length === 0) {
    return defaultSources(api);
  }
  const tree = queries.filter(({ model }) => model === 'tree');
  const patterns = tree.some(({ editor }) => editor === 'sql')
    ? [undefined]
    : uniqBy(tree, ({ series }) => JSON.stringify(series)).map(({ series }) => series);
  const tables = await gather(
    queries.filter(({ model }) => model === 'table'),
    (query) => tablesOf(api, query)
  );
  return [
    ...patterns.map((series) => treeSource(api, series)),
    ...uniqBy(tables, ({ database, table }) => `${database}.${table}`).map((table) => tableSource(api, table)),
  ];
}

/** One broken panel must not take the other panels' keys away, so this fails only if every look-up does. */
async function gather<T, R>(items: T[], lookUp: (item: T) => Promise<R[]>): Promise<R[]> {
  const results = await Promise.allSettled(items.map(lookUp));
  if (results[0]?.status === 'rejected' && results.every(({ status }) => status === 'rejected')) {
    throw results[0].reason;
  }
  return results.flatMap((result) => (result.status === 'fulfilled' ? result.value : []));
}

function toOptions(texts: string[]): MetricFindValue[] {
  return uniq(texts)
    .sort((a, b) => a.localeCompare(b, undefined, { numeric: true }))
    .map((text) => ({ text }));
}

/** The tags and labels of what the dashboard's queries read. */
export async function filterKeys(api: Api, queries?: IoTDBQuery[]): Promise<MetricFindValue[]> {
  return toOptions(await gather(await sourcesOf(api, queries), (source) => source.keys()));
}

/** The tags that a Group by variable can split the dashboard's tables by. */
export async function groupByKeys(api: Api, queries?: IoTDBQuery[]): Promise<MetricFindValue[]> {
  const tables = (await sourcesOf(api, queries)).filter(({ isTable }) => isTable);
  return toOptions(await gather(tables, (source) => source.keys()));
}

/** A key's values that pass the filters on other keys, and have data in the time range. */
export async function filterValues(
  api: Api,
  options: DataSourceGetTagValuesOptions<IoTDBQuery>
): Promise<MetricFindValue[]> {
  const { queries, timeRange, filters = [] } = options;
  // A click on a table's cell makes a filter with the column's name.
  const labelOf = (key: string, keys: string[]) => (key === 'Device' && !keys.includes(key) ? 'device' : key);
  const window = timeRange && { from: timeRange.from.valueOf(), to: timeRange.to.valueOf() };
  const values = await gather(await sourcesOf(api, queries), async (source) => {
    const keys = await source.keys();
    const key = labelOf(options.key, keys);
    const others = filters
      .map((filter) => toFilter({ ...filter, key: labelOf(filter.key, keys) }))
      .filter((filter) => filter.key !== key && keys.includes(filter.key) && OPERATORS.includes(filter.operator));
    return keys.includes(key) ? source.values(key, { ...window, filters: others }) : [];
  });
  return toOptions(values);
}
