import type { QueryFixAction } from '@grafana/data';

import { type Filter, type IoTDBQuery, isOfficial, withDefaults } from '../model';

const OPERATOR_OF: Record<string, Filter['operator'] | undefined> = { ADD_FILTER: '=', ADD_FILTER_OUT: '!=' };

/** Answers the “filter for” and “filter out” buttons on a log line's label. SQL is the user's own text, and stays. */
export function withLogFilter(query: IoTDBQuery, action: QueryFixAction): IoTDBQuery {
  const operator = OPERATOR_OF[action.type];
  const { key, value } = action.options ?? {};
  if (!operator || !key || isOfficial(query) || withDefaults(query).editor !== 'builder') {
    return query;
  }
  const others = (query.filters ?? []).filter((filter) => filter.key !== key || filter.value !== value);
  return { ...query, filters: [...others, { key, operator, value }] };
}
