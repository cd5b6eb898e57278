import type { PanelData } from '@grafana/data';
import { uniq } from 'lodash';

import { type Position, positionOf } from '../../api';
import { type IoTDBQuery, withDefaults } from '../../model';

export interface LastRun {
  /** The SQL that was sent to the server. */
  executed?: string;
  /** Why the query failed, if its SQL is still what failed. */
  error?: string;
  position?: Position;
}

export function lastRun(data: PanelData | undefined, query: IoTDBQuery): LastRun {
  const { refId, rawSql } = withDefaults(query);
  const frames = data?.series.filter((frame) => frame.refId === refId) ?? [];
  const executed = uniq(frames.flatMap(({ meta }) => meta?.executedQueryString || [])).join('\n');
  const ran: IoTDBQuery | undefined = data?.request?.targets.find((target) => target.refId === refId);
  const isSameSql = ran && withDefaults(ran).rawSql === rawSql;
  const failure = isSameSql ? data?.errors?.find((error) => error.refId === refId) : undefined;
  return { executed: executed || undefined, error: failure?.message, position: positionOf(failure) };
}
