import type { DataFrame } from '@grafana/data';

import { withPointCounted } from '../totals';

/** A time with the nanoseconds that µs and ns servers keep below the millisecond. */
type Instant = [ms: number, nanos: number];

function instantAt({ fields: [times] }: DataFrame, row: number): Instant {
  return [times.values[row], times.nanos?.[row] ?? 0];
}

/** The number of rows before an instant; with `orAt`, also those at it. */
function rowsBefore(frame: DataFrame, [ms, nanos]: Instant, orAt = false): number {
  let low = 0;
  let high = frame.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    const at = instantAt(frame, middle);
    const order = at[0] - ms || at[1] - nanos;
    if (order < 0 || (orAt && order === 0)) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

type Slice = [frame: DataFrame, from: number, to: number];

/** The slices' rows in one new frame that is otherwise `like`. Grafana caches by identity, so nothing is changed in place. */
function join(like: DataFrame, ...slices: Slice[]): DataFrame {
  const rows = <T>(of: (frame: DataFrame) => T[]) =>
    ([] as T[]).concat(...slices.map(([frame, from, to]) => of(frame).slice(from, to)));
  const fields = like.fields.map((field, i) => ({
    ...field,
    state: undefined,
    values: rows<unknown>((frame) => frame.fields[i].values),
    nanos: slices.some(([frame]) => frame.fields[i].nanos)
      ? rows((frame) => frame.fields[i].nanos ?? new Array<number>(frame.length).fill(0))
      : undefined,
  }));
  return { ...like, fields, length: fields[0].values.length };
}

/** What tells a series from the others of its query; undefined for a frame that holds none. */
export function seriesKey({ fields }: DataFrame): string | undefined {
  if (fields.length !== 2) {
    return undefined;
  }
  const labels = Object.entries(fields[1].labels ?? {}).sort(([a], [b]) => (a < b ? -1 : 1));
  return JSON.stringify([fields[1].name, labels]);
}

/** `series` with `update` in place of its rows in the update's span. Applying an update twice doubles nothing. */
export function splice(series: DataFrame, update: DataFrame): DataFrame {
  const before = rowsBefore(series, instantAt(update, 0));
  const after = rowsBefore(series, instantAt(update, update.length - 1), true);
  return join(series, [series, 0, before], [update, 0, update.length], [series, after, series.length]);
}

/** Drops the rows after the millisecond `to`. */
export function upTo(series: DataFrame, to: number): DataFrame {
  const rows = rowsBefore(series, [to + 1, 0]);
  return rows === series.length ? series : join(series, [series, 0, rows]);
}

export function lastRow(series: DataFrame): DataFrame {
  return join(series, [series, Math.max(series.length - 1, 0), series.length]);
}

/** Drops the rows before `from`. With `carryIn`, the last of them stays, stamped `from`. */
export function trim(series: DataFrame, from: number, carryIn: boolean): DataFrame {
  const before = rowsBefore(series, [from, 0]);
  if (before === 0) {
    return series;
  }
  const carries = carryIn && rowsBefore(series, [from, 0], true) === before;
  const trimmed = join(series, [series, carries ? before - 1 : before, series.length]);
  if (carries) {
    const [times] = trimmed.fields;
    times.values[0] = from;
    times.nanos?.fill(0, 0, 1);
  }
  return trimmed;
}

/** A series as the backend gives it with `steps`: its last value repeated at `until`, and drawn as step lines. */
export function asSteps(series: DataFrame, until: number): DataFrame {
  if (seriesKey(series) === undefined || series.length === 0) {
    return series;
  }
  const repeats = rowsBefore(series, [until, 0]) === series.length;
  const stepped = join(series, [series, 0, series.length], [series, series.length - Number(repeats), series.length]);
  const [times, values] = stepped.fields;
  if (repeats) {
    times.values[series.length] = until;
  }
  values.config = { ...values.config, custom: { ...values.config.custom, lineInterpolation: 'stepAfter' } };
  return repeats ? withPointCounted(stepped, values.values.at(-1)) : stepped;
}
