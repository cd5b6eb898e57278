import type { Filter, SignalEntry } from '../model';

/** The values of the dashboard variables that a text names. */
export type VariableValues = Record<string, string[]>;

export type DataType =
  'BOOLEAN' | 'INT32' | 'INT64' | 'FLOAT' | 'DOUBLE' | 'TEXT' | 'STRING' | 'BLOB' | 'DATE' | 'TIMESTAMP' | 'UNKNOWN';

export interface ServerInfo {
  version: string;
  models: Array<'tree' | 'table'>;
  precision: 'ms' | 'us' | 'ns';
  /** The data source's default database, or an empty string. */
  database: string;
  capabilities: {
    /** The server searches its own schema. Without it the plugin looks through a bounded number of series. */
    search: boolean;
  };
}

export interface Page<T> {
  items: T[];
  /** There is more than `items` holds. */
  partial: boolean;
  /** The offset of the next page, if one can be had. */
  next?: number;
}

/** What later releases tell of a series, a device or a table. */
export interface Details {
  template?: string;
  comment?: string;
  /** In milliseconds. Absent if points are kept for ever. */
  ttl?: number;
  view?: boolean;
}

export interface TreeNode extends Details {
  /** The last node, without quotes. */
  name: string;
  /** The full path, quoted so that it can be used in a query. */
  path: string;
  /** The full path as it is safe in any clause of SQL, where more names need quotes. */
  sql: string;
  kind: 'database' | 'branch' | 'device' | 'series';
  type?: DataType;
  alias?: string;
  unit?: string;
  /** The unit as Grafana's formatter takes it. */
  unitId?: string;
  description?: string;
  /** The names of a series' other tags and attributes. */
  constants?: string[];
}

export interface LatestValue {
  path: string;
  value: string;
  /** Epoch milliseconds. */
  time: number;
}

export interface MatchSummary {
  count: number;
  /** The matches' data types. Empty when there were too many to look at each. */
  types: DataType[];
  /** Counting stopped at `count`. */
  partial: boolean;
}

export interface TableColumn {
  name: string;
  type: DataType;
  category: 'time' | 'tag' | 'attribute' | 'field';
  comment?: string;
}

/** A table whose devices can be the partners of another's. */
export interface RelatedTable {
  name: string;
  /** Those that both tables have. */
  tags: string[];
  fields: TableColumn[];
}

export interface Lookup {
  /** Without it, the dashboard's current values are used. */
  variables?: VariableValues;
}

export interface Limit {
  /** 200 unless given; at most 100,000. */
  limit?: number;
}

/** Epoch milliseconds. With both ends, only what has data in the range is listed. */
export interface Window {
  from?: number;
  to?: number;
}

export interface Narrowed {
  /** Only what passes these is listed. Each key must be one of the series' labels, or the table's columns. */
  filters?: Filter[];
}

export interface TableRef {
  /** The data source's default database unless given. */
  database?: string;
  table: string;
}

export interface PreviewRequest {
  query: object;
  from: number;
  to: number;
  intervalMs: number;
  maxDataPoints: number;
}

export interface Preview {
  /** What the builder query would run. */
  statements: string[];
  /** One equivalent statement with macros, or an empty string and a `reason`. */
  sql: string;
  reason?: string;
  reasonCode?: MessageCode;
  /** How the result of `sql` differs from the builder's. */
  differences?: string[];
  differenceCodes?: MessageCode[];
}

export interface SignalCount {
  count: number;
  /** Counting stopped at `count`. */
  more: boolean;
}

/** An entry of the data source's signals, with only the fields by which it wins for some series of a query. */
export type AppliedSignal = { match: string } & { [Name in keyof SignalEntry]?: string };

/** An entry of the backend's catalogue, which travels beside the English text of a message. */
export interface MessageCode {
  id: string;
  args?: Array<string | MessageCode>;
  position?: Position;
}

/** The place that an error is about. Lines count from 1 and characters from 0. */
export interface Position {
  line: number;
  column: number;
  /** The name of the formula that holds the place. `reason` is then the fault alone. */
  formula?: string;
  reason?: string;
  reasonCode?: MessageCode;
}
