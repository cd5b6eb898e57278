import type { PanelData } from '@grafana/data';
import { uniq } from 'lodash';

import { type IoTDBQuery, withDefaults } from '../../model';

export interface LastRun {
  /** The SQL that was sent to the server. */
  executed?: string;
  /** Why the query failed, if its SQL is still what failed. */
  error?: string;
}

export function lastRun(data: PanelData | undefined, query: IoTDBQuery): LastRun {
  const { refId, rawSql } = withDefaults(query);
  const frames = data?.series.filter((frame) => frame.refId === refId) ?? [];
  const executed = uniq(frames.flatMap(({ meta }) => meta?.executedQueryString || [])).join('\n');
  const ran: IoTDBQuery | undefined = data?.request?.targets.find((target) => target.refId === refId);
  const failure = data?.errors?.find((error) => error.refId === refId);
  return {
    executed: executed || undefined,
    error: ran && withDefaults(ran).rawSql === rawSql ? failure?.message : undefined,
  };
}
