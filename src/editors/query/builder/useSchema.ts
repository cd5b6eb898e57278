import type { TimeRange } from '@grafana/data';
import { uniqBy } from 'lodash';

import type { Api, DataType, Page, TableColumn } from '../../../api';
import { type AsyncState, useAsync } from '../../../components';
import type { FilledQuery } from '../../../model';
import type { FilterChoices, FilterKey } from './FilterLine';

/** What the server says about the series or the table that a query names. */
export interface Schema {
  columns: AsyncState<Page<TableColumn>>;
  /** The types of the chosen series or fields. Empty while they are not known. */
  types: DataType[];
  /** The names of the table's tags that tell devices apart. */
  tags: string[];
  filters: FilterChoices;
  /** Whether a filter's key is a measured value, and not something that tells devices apart. */
  isMeasurement: (key: string) => boolean;
}

export function useSchema(api: Api, query: FilledQuery, range?: TimeRange): Schema {
  const { model, database, table = '', series: patterns = [], filters = [] } = query;
  const series = model === 'tree' && patterns.length > 0 && [patterns, api.variablesIn(patterns.join('\n'))];
  const match = useAsync(series, () => api.match({ patterns }));
  const keys = useAsync(filters.length > 0 && series, async () => {
    // A filter whose key is one of the chosen measurements is a condition on its values.
    const [labels, chosen] = await Promise.all([api.labelKeys({ patterns }), api.series({ patterns })]);
    return uniqBy<FilterKey>([...labels.items.map((name) => ({ name })), ...chosen.items], 'name');
  });
  const columns = useAsync(
    model === 'table' && table && [database, table, api.variablesIn(`${database} ${table}`)],
    () => api.columns({ database, table })
  );

  const window = range && { from: range.from.valueOf(), to: range.to.valueOf() };

  if (model === 'tree') {
    const isMeasurement = (key: string) =>
      (keys.value ?? []).some(({ name, type }) => name === key && type !== undefined);
    return {
      columns,
      types: match.value?.types ?? [],
      tags: [],
      isMeasurement,
      filters: {
        keys: keys.value ?? [{ name: 'device' }, { name: 'measurement' }],
        values: (key, contains) => api.labelValues({ key, contains, patterns, ...(isMeasurement(key) && window) }),
      },
    };
  }
  const all = columns.value?.items ?? [];
  const find = (name: string) => all.find((column) => column.name === name);
  const isMeasurement = (key: string) => find(key)?.category === 'field';
  const types = (query.columns ?? []).map((name) => find(name)?.type);
  return {
    columns,
    types: types.every((type) => type !== undefined) ? types : [],
    tags: all.filter(({ name, category }) => category === 'tag' && name !== query.signalTag).map(({ name }) => name),
    isMeasurement,
    filters: {
      keys: all.filter(({ category, type }) => category !== 'time' && type !== 'BLOB'),
      values: (column, contains) => {
        // A field's values take a scan of the rows, which the time range keeps short.
        return api.tagValues({ database, table, column, contains, ...(isMeasurement(column) && window) });
      },
    },
  };
}
