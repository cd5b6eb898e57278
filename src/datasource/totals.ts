import {
  type DataFrame,
  type DataQueryRequest,
  type DataQueryResponse,
  type Field,
  type FieldCalcs,
  fieldReducers,
  type FieldState,
  FieldType,
  reduceField,
} from '@grafana/data';
import { pick } from 'lodash';

import { ENDS, EXTREMES, panelOf } from './panel';

/** Of all points of a series. Text has no sum. */
interface Totals {
  count: number;
  sum?: number;
}

/** What the backend says of the points that a series was downsampled from. Undefined if it holds them all. */
export function totalsOf({ meta }: DataFrame): Totals | undefined {
  return meta?.custom?.downsampledFrom;
}

/** A series that has gained a point, with totals that count it. */
export function withPointCounted(series: DataFrame, value: unknown): DataFrame {
  const totals = totalsOf(series);
  if (!totals || value === null || Number.isNaN(value)) {
    return series;
  }
  const sum = totals.sum === undefined ? undefined : totals.sum + Number(value);
  return { ...series, meta: { ...series.meta, custom: { downsampledFrom: { count: totals.count + 1, sum } } } };
}

/** Has a result for each of Grafana's calculations, because one that is missing makes it work out all of them anew. */
function calcsOf(field: Field, { count, sum }: Totals): FieldCalcs {
  const reduce = (of: Field, reducers: string[]) =>
    pick(reduceField({ field: { ...of, state: undefined }, reducers }), reducers);
  // A graph draws booleans as 1 and 0.
  const drawn =
    field.type === FieldType.boolean
      ? {
          ...field,
          type: FieldType.number,
          values: field.values.map((value: boolean | null) => value ?? NaN).map(Number),
        }
      : field;
  return {
    ...Object.fromEntries(fieldReducers.list().map(({ id }) => [id, null])),
    ...reduce(drawn, EXTREMES),
    ...reduce(field, ENDS),
    count,
    sum: sum ?? null,
    mean: sum === undefined || count === 0 ? null : sum / count,
  };
}

/**
 * Grafana takes a field's calculations from `state.calcs`, if it has them. But it clears `state` when a result arrives,
 * and several transformations copy it to a field with other values. So whether it has them is decided on each read.
 */
function withCalcs(field: Field, calcs: FieldCalcs, staysUnchanged: () => boolean): Field {
  let state: FieldState = {};
  return {
    ...field,
    get state() {
      state.calcs = staysUnchanged() ? calcs : undefined;
      return state;
    },
    set state(next) {
      state = { ...next };
    },
  };
}

/** Makes Grafana's Mean, Total and Count of each downsampled series those of all its points. */
export function withTotals(response: DataQueryResponse, request: DataQueryRequest): DataQueryResponse {
  const staysUnchanged = () => !panelOf(request)?.transforms;
  const data = response.data.map((frame: DataFrame) => {
    const totals = totalsOf(frame);
    if (!totals) {
      return frame;
    }
    const [times, values] = frame.fields;
    return { ...frame, fields: [times, withCalcs(values, calcsOf(values, totals), staysUnchanged)] };
  });
  return { ...response, data };
}
