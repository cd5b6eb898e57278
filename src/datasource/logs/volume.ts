import type { DataQueryRequest } from '@grafana/data';

import { type IoTDBQuery, isBuilder, isComplete, isOfficial } from '../../model';
import { hasLimit } from './hasLimit';

/** The query that counts another's log lines over the whole range. SQL with a LIMIT has none. */
export function volumeQuery(query: IoTDBQuery): IoTDBQuery | undefined {
  if (query.format !== 'logs' || query.hide || isOfficial(query) || !isComplete(query)) {
    return undefined;
  }
  return isBuilder(query) || !hasLimit(query)
    ? { ...query, refId: `log-volume-${query.refId}`, queryType: 'logsVolume', live: false }
    : undefined;
}

export function volumeRequest(request: DataQueryRequest<IoTDBQuery>): DataQueryRequest<IoTDBQuery> | undefined {
  const targets = request.targets.flatMap((query) => volumeQuery(query) ?? []);
  return targets.length > 0 ? { ...request, targets, liveStreaming: false } : undefined;
}
