import type { IoTDBQuery } from './query';

export const TREE_LOOKUPS = ['nodes', 'devices', 'measurements'] as const;
export const TABLE_LOOKUPS = ['databases', 'tables', 'columns', 'tagValues'] as const;

export type LookupKind = (typeof TREE_LOOKUPS)[number] | (typeof TABLE_LOOKUPS)[number];

/** A list from the schema, picked without SQL. The table model's kinds also read `database`, `table` and `filters`. */
export interface Lookup {
  kind: LookupKind;
  /** Tree model: the parent of the nodes, the devices' pattern, or the devices whose measurements to list. */
  path?: string;
  /** `tagValues`: the tag or attribute column. */
  tag?: string;
  /** Keep only what holds this text. `$__searchFilter` is what is typed into the variable's picker. */
  contains?: string;
  /** Keep only what has a point in the dashboard's time range. */
  inRange?: boolean;
}

/** A variable's query: a look-up if `lookup` is set, otherwise any query. */
export interface VariableQuery extends IoTDBQuery {
  lookup?: Lookup;
  /** The official plugin stores a variable's query as a plain string, which runs from this field. */
  officialVariable?: string;
  /** One line about the query, which Grafana's list of variables shows as its definition. */
  query?: string;
}

/** A stored variable query as an object, ready to run. */
export function toVariableQuery(stored: VariableQuery | string | null | undefined): VariableQuery {
  const base = { refId: 'variable', queryType: 'variable' };
  if (typeof stored === 'string') {
    return stored.trim() === '' ? base : { ...base, officialVariable: stored };
  }
  return { ...stored, refId: stored?.refId || base.refId, queryType: base.queryType };
}
