import { type DataQueryRequest, type DataQueryResponse, rangeUtil } from '@grafana/data';
import { defer, last, type Observable, repeat } from 'rxjs';

import type { IoTDBQuery } from '../../model';
import type { Run } from './follow';

const PAUSE_MS = 2000;

/** Reads a log's range again and again, up to the present. A line keeps its id, so Explore shows only new ones as new. */
export function pollLogs(request: DataQueryRequest<IoTDBQuery>, run: Run): Observable<DataQueryResponse> {
  const range = () => rangeUtil.convertRawToRange({ from: request.range.raw.from, to: 'now' }, request.timezone);
  return defer(() => run({ ...request, range: range(), skipQueryCache: true }).pipe(last())).pipe(
    repeat({ delay: PAUSE_MS })
  );
}
