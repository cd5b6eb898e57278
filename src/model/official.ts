import type { DataQuery } from '@grafana/schema';

export const OFFICIAL_SHAPES = {
  custom: 'SQL: Full Customized',
  dropDown: 'SQL: Drop-down List',
  table: 'SQL: Table Model',
} as const;

/** A query stored by the official plugin. Keys of the shapes that `sqlType` does not pick linger, and are ignored. */
export interface OfficialQuery extends DataQuery {
  sqlType?: string;

  expression?: string[];
  prefixPath?: string[];
  condition?: string;
  control?: string;

  paths?: string[];
  aggregateFun?: string;
  groupBy?: { samplingInterval?: string; step?: string; groupByLevel?: string };
  fillClauses?: string;

  database?: string;
  sql?: string;
  format?: string;
  legendFormat?: string;
  instant?: boolean;
  range?: boolean;
}

export function isOfficial(query: DataQuery): boolean {
  const { sqlType, expression }: OfficialQuery = query;
  return Boolean(sqlType) || Array.isArray(expression);
}

export function officialShape({ sqlType }: OfficialQuery): keyof typeof OFFICIAL_SHAPES {
  if (sqlType === OFFICIAL_SHAPES.table) {
    return 'table';
  }
  return sqlType === OFFICIAL_SHAPES.dropDown ? 'dropDown' : 'custom';
}
