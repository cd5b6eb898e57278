import type { DataQuery } from '@grafana/schema';
import { castArray, isNil, uniq } from 'lodash';

import { usualSpelling } from './aggregates';
import type { Aggregate } from './functions.generated';
import { isOfficial } from './official';

export const MODELS = ['tree', 'table'] as const;
export const EDITORS = ['builder', 'sql'] as const;
export const FORMATS = ['timeseries', 'table', 'logs', 'wide'] as const;
export const READS = ['auto', 'raw', 'aggregate', 'latest', 'sampled', 'episodes'] as const;
export const COMBINES = ['sum', 'avg', 'median', 'min', 'max', 'count'] as const;
export const FILLS = ['none', 'previous', 'linear', 'zero'] as const;
export const BETWEENS = ['previous', 'linear', 'next'] as const;
export const ORDERS = ['asc', 'desc'] as const;
export const OPERATORS = ['=', '!=', '=|', '!=|', '=~', '!~', '<', '<=', '>', '>='] as const;

export type Model = (typeof MODELS)[number];
export type Editor = (typeof EDITORS)[number];
export type Format = (typeof FORMATS)[number];
export type Read = (typeof READS)[number];
export type Fill = (typeof FILLS)[number];
export type Between = (typeof BETWEENS)[number];
export type Order = (typeof ORDERS)[number];
export type Operator = (typeof OPERATORS)[number];
export type Combine = (typeof COMBINES)[number];

/** A condition on a tag or a label. `=|` and `!=|` take `values`; the other operators take `value`. */
export interface Filter {
  key: string;
  operator: Operator;
  value?: string;
  values?: string[];
}

/** An entry of While: a condition on the held value of the signal that its key names, or an expression of such values. */
export type Condition = Filter | { expression: string };

/** A series that is worked out from a device's signals. One without a name is named by its expression. */
export interface Formula {
  name?: string;
  expression?: string;
  unit?: string;
}

/** Sorts the series by a value over the whole range, or the episodes by one of their own, and keeps the first ones. */
export interface Top {
  /** A number, or a variable. Absent: all. */
  count?: number | string;
  /** An aggregate, or the name of a formula that is made of aggregates. */
  by?: string;
  order?: Order;
}

/** A query as a dashboard stores it. Every field may be absent: `withDefaults` fills them in. */
export interface IoTDBQuery extends DataQuery {
  model?: Model;
  /** The active editor. The other one's fields are kept. */
  editor?: Editor;
  rawSql?: string;
  database?: string;
  format?: Format;
  legend?: string;
  timezone?: string;
  /** The dashboard's zone at the last edit. On a public dashboard, a panel with an expression learns of no other. */
  dashboardTimezone?: string;
  live?: boolean;
  /** In the table format, rules and expressions get the table itself, as SQL expressions need it. */
  keepTable?: boolean;
  /** Reads that much earlier, and moves the result's times forward again. */
  timeShift?: string;

  /** The values of the variables that the query names. Filled in when the query runs. */
  variables?: Record<string, string[]>;
  /** The variables whose value is a custom All value. Filled in when the query runs. */
  customAll?: string[];
  /** The dashboard's filters. Filled in when the query runs. */
  adHocFilters?: Filter[];
  /** The keys of the dashboard's Group by variable. Filled in when the query runs. */
  groupByKeys?: string[];

  series?: string[];
  table?: string;
  columns?: string[];
  /** Absent: all tags. Empty: none. */
  splitBy?: string[];
  /** The tag of a narrow table whose values are the names of signals. */
  signalTag?: string;
  level?: number | number[];
  read?: Read;
  aggregates?: Aggregate[];
  interval?: string;
  offset?: string;
  wholeBuckets?: boolean;
  fill?: Fill;
  fillFor?: string;
  /** The builder's Condition. */
  expr?: string;
  filters?: Filter[];
  /** Start from last value. Absent: only for what needs it, such as the aggregates that look back. */
  carryIn?: boolean;
  /**
   * A counter has restarted when it falls below this share of its last value. A number, or a variable. Absent: the
   * counter's glitches are cleaned.
   */
  restartBelow?: number | string;
  limit?: number;
  order?: Order;

  while?: Condition[];
  /** The signals or expressions whose held values split the series. */
  byValue?: string | string[];
  /** A length, or `forever`. Absent: until an outage is detected. */
  holdFor?: string;
  /** What the aggregated signals do between two points. */
  between?: Between;
  /** The time unit of `rate` and `integral`. */
  per?: string;
  /** A counter's modulus. A number, or a variable. */
  rollover?: number | string;
  steps?: boolean;
  mergeWithin?: string;
  minDuration?: string;

  formulas?: Formula[];
  combine?: Combine;
  top?: Top;
  /** Conditions on the values that Top sorts by. The key of each is as `Top.by`. */
  having?: Filter[];
  window?: string;
  cumulative?: boolean;
}

export const QUERY_DEFAULTS = {
  model: 'tree',
  format: 'timeseries',
  live: false,
  read: 'auto',
  aggregates: ['avg'],
  wholeBuckets: false,
  fill: 'none',
  between: 'previous',
} satisfies Partial<IoTDBQuery>;

export type FilledQuery = IoTDBQuery & Required<Pick<IoTDBQuery, keyof typeof QUERY_DEFAULTS | 'editor'>>;

/**
 * The query with `sql` renamed to `rawSql`, and `where` to `expr`. Each pair means the same, but Grafana hides only the
 * latter on a public dashboard. Where both hold a text, that one wins.
 */
export function withPrivateKeys<Query extends IoTDBQuery>(query: Query & { sql?: string; where?: string }): Query {
  if (isOfficial(query)) {
    return query;
  }
  const renamed = { ...query };
  for (const [alias, key] of [
    ['sql', 'rawSql'],
    ['where', 'expr'],
  ] as const) {
    if (!isNil(query[alias]) && String(query[key] ?? '').trim() === '') {
      renamed[key] = query[alias];
    }
    delete renamed[alias];
  }
  return renamed;
}

/** The query as the backend reads it. For display only: storing the defaults would bloat dashboards. */
export function withDefaults(stored: IoTDBQuery): FilledQuery {
  const query = withPrivateKeys(stored);
  // The backend takes one value for a list.
  const list = <T>(value?: T[]) => (isNil(value) ? undefined : castArray(value));
  const usualAggregates = query.read === 'episodes' ? [] : QUERY_DEFAULTS.aggregates;
  return {
    ...query,
    series: list(query.series),
    columns: list(query.columns),
    splitBy: list(query.splitBy),
    filters: list(query.filters),
    while: list(query.while),
    having: list(query.having),
    formulas: list(query.formulas),
    model: query.model || QUERY_DEFAULTS.model,
    editor: query.editor || (query.rawSql ? 'sql' : 'builder'),
    format: query.format || QUERY_DEFAULTS.format,
    live: query.live ?? QUERY_DEFAULTS.live,
    read: query.read || QUERY_DEFAULTS.read,
    aggregates: query.aggregates?.length ? uniq(castArray(query.aggregates).map(usualSpelling)) : usualAggregates,
    wholeBuckets: query.wholeBuckets ?? QUERY_DEFAULTS.wholeBuckets,
    fill: query.fill || QUERY_DEFAULTS.fill,
    between: query.between || QUERY_DEFAULTS.between,
  };
}

/** Whether the format gives a row for each device and time, and not series. */
export function hasRows({ format }: Pick<IoTDBQuery, 'format'>): boolean {
  return format === 'table' || format === 'logs';
}

/** Whether the builder is the active editor. */
export function isBuilder(query: IoTDBQuery): boolean {
  return !isOfficial(query) && withDefaults(query).editor === 'builder';
}

/** Whether the active editor names something to read. */
export function isComplete(query: IoTDBQuery): boolean {
  const { editor, model, rawSql, series, table, columns } = withDefaults(query);
  if (editor === 'sql') {
    return Boolean(rawSql?.trim());
  }
  return model === 'table'
    ? Boolean(table && columns?.length)
    : (series ?? []).some((pattern) => String(pattern).trim() !== '');
}
