import { t } from '@grafana/i18n';
import { maxBy } from 'lodash';

import type { Api } from '../../../api';
import { lastPart, quoteName, splitName } from '../../../language';
import type { IoTDBQuery } from '../../../model';
import { isNumber } from '../builder/offers';

export interface Example {
  title: string;
  /** The SQL, the builder's choices in a few words, or what a recipe does. */
  text: string;
  query: Omit<IoTDBQuery, 'refId'>;
}

const sqlExample = (title: string, sql: string, rest: Example['query']): Example => ({
  title,
  text: sql,
  query: { editor: 'sql', rawSql: sql, ...rest },
});

/** Examples over a series of numbers: of those that the server lists first, the one written last, so that they show data. */
export async function treeExamples(api: Pick<Api, 'search' | 'latest'>): Promise<Example[]> {
  const numbers = (await api.search({ text: '' })).items.filter(({ type }) => isNumber(type));
  const newest = maxBy((await api.latest({ paths: numbers.map(({ path }) => path) })).items, 'time');
  const series = numbers.find(({ path }) => path === newest?.path) ?? numbers.at(0);
  if (!series) {
    return [];
  }
  const nodes = splitName(series.path);
  const device = splitName(series.sql).slice(0, -1).join('.');
  const pattern = nodes.map((node, level) => (level > 1 && level === nodes.length - 2 ? '*' : node)).join('.');
  const builder = { model: 'tree', editor: 'builder' } as const;
  return [
    { title: t('examples.one-series', 'One series'), text: series.path, query: { ...builder, series: [series.path] } },
    {
      title: t('examples.highest-value-each', 'The highest value of each 5 minutes, on every device'),
      text: t('examples.maximum-5m', '{{pattern}} · Maximum · 5m', { pattern }),
      query: { ...builder, series: [pattern], read: 'aggregate', aggregates: ['max'], interval: '5m' },
    },
    sqlExample(
      t('examples.average-in-sql', 'An average in SQL'),
      `SELECT avg(${lastPart(series.sql)}) FROM ${device} GROUP BY $__timeGroup`,
      {
        model: 'tree',
      }
    ),
    sqlExample(t('examples.series-device', 'The series of a device'), `SHOW TIMESERIES ${device}.*`, {
      model: 'tree',
      format: 'table',
    }),
  ];
}

/** Of the first few tables with a field of numbers, the one that has the most values in the last hour. */
async function tableWithNumbers(api: Pick<Api, 'tables' | 'columns' | 'tagValues'>, database: string) {
  const lastHour = { from: Date.now() - 3600_000, to: Date.now() };
  const candidates = (await api.tables({ database })).items.slice(0, 5).map(async (table) => {
    const { items } = await api.columns({ database, table });
    const field = items.find(({ category, type }) => category === 'field' && isNumber(type))?.name;
    if (field === undefined) {
      return [];
    }
    const tags = items.filter(({ category }) => category === 'tag').map(({ name }) => quoteName(name));
    const recent = await api.tagValues({ database, table, column: field, limit: 20, ...lastHour });
    return [{ table, field, tags, values: recent.items.length }];
  });
  return maxBy((await Promise.all(candidates)).flat(), 'values');
}

/** Examples over a table of the query's database, the default one, or else the first. */
export async function tableExamples(
  api: Pick<Api, 'server' | 'databases' | 'tables' | 'columns' | 'tagValues'>,
  chosen?: string
): Promise<Example[]> {
  const server = await api.server();
  const database = server.models.includes('table') && (chosen || server.database || (await api.databases()).items[0]);
  if (!database) {
    return [];
  }
  const found = await tableWithNumbers(api, database);
  if (found) {
    const { table, field, tags } = found;
    const value = quoteName(field);
    const select = ['$__timeGroup(time) AS time', ...tags, `avg(${value}) AS ${value}`].join(', ');
    const group = ['1', ...tags].join(', ');
    return [
      {
        title: t('examples.field-table-split', 'A field of a table, split by its tags'),
        text: `${database}.${table} · ${field}`,
        query: { model: 'table', editor: 'builder', database, table, columns: [field] },
      },
      sqlExample(
        t('examples.average-over-table', 'An average over a table in SQL'),
        `SELECT ${select}\nFROM ${quoteName(table)}\nWHERE $__timeFilter(time)\nGROUP BY ${group}`,
        { model: 'table', database }
      ),
    ];
  }
  return [];
}
