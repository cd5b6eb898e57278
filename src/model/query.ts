import type { DataQuery } from '@grafana/schema';
import { castArray, isNil } from 'lodash';

import { isOfficial } from './official';

export const MODELS = ['tree', 'table'] as const;
export const EDITORS = ['builder', 'sql'] as const;
export const FORMATS = ['timeseries', 'table', 'logs'] as const;
export const READS = ['auto', 'raw', 'aggregate', 'latest'] as const;
export const FILLS = ['none', 'previous', 'linear', 'zero'] as const;
export const ORDERS = ['asc', 'desc'] as const;
export const OPERATORS = ['=', '!=', '=|', '!=|', '=~', '!~', '<', '<=', '>', '>='] as const;
export const AGGREGATES = [
  'avg',
  'min',
  'max',
  'sum',
  'count',
  'first',
  'last',
  'increase',
  'rate',
  'timeAvg',
  'timeOn',
  'age',
  'range',
  'stddev',
  'variance',
  'changes',
] as const;

export type Model = (typeof MODELS)[number];
export type Editor = (typeof EDITORS)[number];
export type Format = (typeof FORMATS)[number];
export type Read = (typeof READS)[number];
export type Fill = (typeof FILLS)[number];
export type Order = (typeof ORDERS)[number];
export type Operator = (typeof OPERATORS)[number];
export type Aggregate = (typeof AGGREGATES)[number];

/** A condition on a tag or a label. `=|` and `!=|` take `values`; the other operators take `value`. */
export interface Filter {
  key: string;
  operator: Operator;
  value?: string;
  values?: string[];
}

/** A query as a dashboard stores it. Every field may be absent: `withDefaults` fills them in. */
export interface IoTDBQuery extends DataQuery {
  model?: Model;
  /** The active editor. The other one's fields are kept. */
  editor?: Editor;
  sql?: string;
  database?: string;
  format?: Format;
  legend?: string;
  timezone?: string;
  live?: boolean;
  /** In the table format, rules and expressions get the table itself, as SQL expressions need it. */
  keepTable?: boolean;

  /** The values of the variables that the query names. Filled in when the query runs. */
  variables?: Record<string, string[]>;
  /** The variables whose value is a custom All value. Filled in when the query runs. */
  customAll?: string[];
  /** The dashboard's filters. Filled in when the query runs. */
  adHocFilters?: Filter[];

  series?: string[];
  table?: string;
  columns?: string[];
  /** Absent: all tags. Empty: none. */
  splitBy?: string[];
  level?: number | number[];
  read?: Read;
  aggregates?: Aggregate[];
  interval?: string;
  offset?: string;
  wholeBuckets?: boolean;
  fill?: Fill;
  fillFor?: string;
  where?: string;
  filters?: Filter[];
  carryIn?: boolean;
  /** A counter has restarted when it falls below this share of its last value. A number, or a variable. */
  restartBelow?: number | string;
  limit?: number;
  order?: Order;
}

export const QUERY_DEFAULTS = {
  model: 'tree',
  format: 'timeseries',
  live: false,
  read: 'auto',
  aggregates: ['avg'],
  wholeBuckets: false,
  fill: 'none',
  carryIn: false,
} satisfies Partial<IoTDBQuery>;

export type FilledQuery = IoTDBQuery & Required<Pick<IoTDBQuery, keyof typeof QUERY_DEFAULTS | 'editor'>>;

/** The query as the backend reads it. For display only: storing the defaults would bloat dashboards. */
export function withDefaults(query: IoTDBQuery): FilledQuery {
  // The backend takes one value for a list.
  const list = <T>(value?: T[]) => (isNil(value) ? undefined : castArray(value));
  return {
    ...query,
    series: list(query.series),
    columns: list(query.columns),
    splitBy: list(query.splitBy),
    filters: list(query.filters),
    model: query.model || QUERY_DEFAULTS.model,
    editor: query.editor || (query.sql ? 'sql' : 'builder'),
    format: query.format || QUERY_DEFAULTS.format,
    live: query.live ?? QUERY_DEFAULTS.live,
    read: query.read || QUERY_DEFAULTS.read,
    aggregates: query.aggregates?.length ? castArray(query.aggregates) : QUERY_DEFAULTS.aggregates,
    wholeBuckets: query.wholeBuckets ?? QUERY_DEFAULTS.wholeBuckets,
    fill: query.fill || QUERY_DEFAULTS.fill,
    carryIn: query.carryIn ?? QUERY_DEFAULTS.carryIn,
  };
}

/** Whether the builder is the active editor. */
export function isBuilder(query: IoTDBQuery): boolean {
  return !isOfficial(query) && withDefaults(query).editor === 'builder';
}

/** Whether the active editor names something to read. */
export function isComplete(query: IoTDBQuery): boolean {
  const { editor, model, sql, series, table, columns } = withDefaults(query);
  if (editor === 'sql') {
    return Boolean(sql?.trim());
  }
  return model === 'table'
    ? Boolean(table && columns?.length)
    : (series ?? []).some((pattern) => String(pattern).trim() !== '');
}
