import {
  CoreApp,
  type DataFrame,
  type DataQueryResponse,
  dateTime,
  type LogRowContextOptions,
  LogRowContextQueryDirection,
  type LogRowModel,
} from '@grafana/data';
import { t } from '@grafana/i18n';
import { uniqueId } from 'lodash';
import { lastValueFrom } from 'rxjs';

import { type Api, messageOf } from '../../api';
import { type Filter, type IoTDBQuery, isBuilder, readsAggregates, withDefaults, withPrivateKeys } from '../../model';
import { errorsOf } from '../live/errorsOf';
import type { Run } from '../live/follow';
import { hasLimit } from './hasLimit';

const DEFAULT_LINES = 50;
const HOUR = 3600_000;
// The builder reads just the nearest lines, however far away. SQL returns all of its range.
const BUILDER_REACH = 365 * 24 * HOUR;
// Lines in the same millisecond can lie on the wrong side, and are dropped.
const SPARE_LINES = 10;

/** What hides some of a device's lines, or has no meaning for raw points. */
const NARROWING = [
  'expr',
  'while',
  'byValue',
  'having',
  'top',
  'combine',
  'level',
  'window',
  'cumulative',
  'steps',
] as const;

/** Filters that leave the device of a log line. */
async function deviceOf({ labels }: LogRowModel, query: IoTDBQuery, api: Api): Promise<Filter[]> {
  const { model, database, table = '' } = withDefaults(query);
  const columns = model === 'table' ? (await api.columns({ database, table })).items : [];
  const keys =
    model === 'table' ? columns.flatMap(({ name, category }) => (category === 'tag' ? name : [])) : ['device'];
  return keys.map((key) => ({ key, operator: '=', value: labels[key] ?? '' }));
}

/** The lines of a frame that lie nearest to a time on one side of it, the nearest first. */
function nearest(frame: DataFrame, nanoseconds: bigint, backward: boolean, limit: number): DataFrame {
  const times = frame.fields.at(0);
  const distances = (times?.values ?? []).map((millis: number, row) => {
    const after = BigInt(millis) * BigInt(1e6) + BigInt(times?.nanos?.[row] ?? 0) - nanoseconds;
    return { row, distance: Number(backward ? -after : after) };
  });
  const rows = distances
    .filter(({ distance }) => distance > 0)
    .sort((a, b) => a.distance - b.distance)
    .slice(0, limit)
    .map(({ row }) => row);
  const fields = frame.fields.map((field) => ({
    ...field,
    values: rows.map((row): unknown => field.values[row]),
    nanos: field.nanos && rows.map((row) => field.nanos?.[row] ?? 0),
  }));
  return { ...frame, fields, length: rows.length };
}

/** The lines before or after one. In the builder they are all of its device's lines, whatever the query's filters. */
export async function logContext(
  row: LogRowModel,
  options: LogRowContextOptions,
  query: IoTDBQuery,
  { api, run }: { api: Api; run: Run }
): Promise<DataQueryResponse> {
  const { limit = DEFAULT_LINES, direction = LogRowContextQueryDirection.Backward, scopedVars = {} } = options;
  const backward = direction === LogRowContextQueryDirection.Backward;
  if (!isBuilder(query) && hasLimit(query)) {
    throw new Error(
      t(
        'context.lines-around-this',
        'A query with a LIMIT cannot show the lines around this one. Remove it, or use the builder.'
      )
    );
  }
  const around: Partial<IoTDBQuery> = isBuilder(query)
    ? {
        ...Object.fromEntries(NARROWING.map((name) => [name, undefined])),
        formulas: readsAggregates(query) ? undefined : query.formulas,
        read: 'raw',
        carryIn: false,
        filters: await deviceOf(row, query, api.withStoredVariables(query.variables)),
        order: backward ? 'desc' : 'asc',
        limit: limit + SPARE_LINES,
      }
    : {};
  const reach = isBuilder(query) ? BUILDER_REACH : HOUR;
  const from = dateTime(row.timeEpochMs - (backward ? reach : 0));
  const to = dateTime(row.timeEpochMs + (backward ? 0 : reach));
  const response = await lastValueFrom(
    run({
      app: CoreApp.Explore,
      requestId: uniqueId('log-context-'),
      startTime: Date.now(),
      range: { from, to, raw: { from, to } },
      interval: '1s',
      intervalMs: 1000,
      timezone: 'utc',
      scopedVars,
      targets: [{ ...withPrivateKeys(query), ...around, adHocFilters: undefined, hide: false, live: false }],
    })
  );
  const [error] = errorsOf(response);
  if (error) {
    throw new Error(messageOf(error));
  }
  return { data: response.data.map((frame: DataFrame) => nearest(frame, BigInt(row.timeEpochNs), backward, limit)) };
}
