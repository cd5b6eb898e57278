import type { ScopedVars } from '@grafana/data';
import type { TemplateSrv } from '@grafana/runtime';
import { castArray } from 'lodash';

import { type IoTDBQuery, isBuilder } from '../model';

/** The query with the keys of a Group by variable. The backend knows which of them apply to it. */
export function withGroupBy(query: IoTDBQuery, keys: string[] = []): IoTDBQuery {
  return keys.length > 0 && isBuilder(query) && query.model === 'table' ? { ...query, groupByKeys: keys } : query;
}

/** The keys that the dashboard groups a data source's queries by. Grafana hands them over only with a request. */
export function dashboardGroupBy(uid: string, templates: TemplateSrv, scopedVars: ScopedVars): string[] {
  return templates.getVariables().flatMap((variable) => {
    if (variable.type !== 'groupby' && variable.type !== 'adhoc') {
      return [];
    }
    if (templates.replace(variable.datasource?.uid, scopedVars) !== uid) {
      return [];
    }
    if (variable.type === 'groupby') {
      return castArray(variable.current.value).filter(Boolean);
    }
    // Grafana 12.0 has no such option.
    const groups = 'enableGroupBy' in variable && Boolean(variable.enableGroupBy);
    return variable.filters.flatMap(({ key, operator }) => (groups && operator === 'groupBy' ? key : []));
  });
}
