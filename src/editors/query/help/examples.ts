import type { Api } from '../../../api';
import { lastPart, quoteName, splitName } from '../../../language';
import type { IoTDBQuery } from '../../../model';

export interface Example {
  title: string;
  /** The SQL, or the builder's choices in a few words. */
  text: string;
  query: Omit<IoTDBQuery, 'refId'>;
}

const NUMBERS = ['INT32', 'INT64', 'FLOAT', 'DOUBLE'];

const sqlExample = (title: string, sql: string, rest: Example['query']): Example => ({
  title,
  text: sql,
  query: { editor: 'sql', sql, ...rest },
});

/** Examples over the first number series that the server lists, so that each of them runs. */
export async function treeExamples(api: Pick<Api, 'search'>): Promise<Example[]> {
  const series = (await api.search({ text: '' })).items.find(({ type = '' }) => NUMBERS.includes(type));
  if (!series) {
    return [];
  }
  const nodes = splitName(series.path);
  const device = nodes.slice(0, -1).join('.');
  const siblings = nodes.length > 3 ? [...nodes.slice(0, -2), '*'].join('.') : device;
  const pattern = `${siblings}.${lastPart(series.path)}`;
  const builder = { model: 'tree', editor: 'builder' } as const;
  return [
    { title: 'One series', text: series.path, query: { ...builder, series: [series.path] } },
    {
      title: 'The highest value of each hour, on every device',
      text: `${pattern} · Maximum · 1h`,
      query: { ...builder, series: [pattern], read: 'aggregate', aggregates: ['max'], interval: '1h' },
    },
    sqlExample('An average in SQL', `SELECT avg(${series.sql}) FROM ${device} GROUP BY $__timeGroup`, {
      model: 'tree',
    }),
    sqlExample('The series of a device', `SHOW TIMESERIES ${device}.*`, { model: 'tree', format: 'table' }),
  ];
}

/** Examples over the first table of the query's database, the default one, or else the first. */
export async function tableExamples(
  api: Pick<Api, 'server' | 'databases' | 'tables' | 'columns'>,
  chosen?: string
): Promise<Example[]> {
  const server = await api.server();
  const database = server.models.includes('table') && (chosen || server.database || (await api.databases()).items[0]);
  if (!database) {
    return [];
  }
  for (const table of (await api.tables({ database })).items.slice(0, 5)) {
    const { items } = await api.columns({ database, table });
    const field = items.find(({ category, type }) => category === 'field' && NUMBERS.includes(type))?.name;
    if (field === undefined) {
      continue;
    }
    const tags = items.filter(({ category }) => category === 'tag').map(({ name }) => quoteName(name));
    const value = quoteName(field);
    const select = ['$__timeGroup(time) AS time', ...tags, `avg(${value}) AS ${value}`].join(', ');
    const group = ['1', ...tags].join(', ');
    return [
      {
        title: 'A field of a table, split by its tags',
        text: `${database}.${table} · ${field}`,
        query: { model: 'table', editor: 'builder', database, table, columns: [field] },
      },
      sqlExample(
        'An average over a table in SQL',
        `SELECT ${select}\nFROM ${quoteName(table)}\nWHERE $__timeFilter(time)\nGROUP BY ${group}`,
        { model: 'table', database }
      ),
    ];
  }
  return [];
}
