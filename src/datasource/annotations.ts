import {
  createDataFrame,
  type DataFrame,
  type DataQueryRequest,
  type DataQueryResponse,
  type Field,
  FieldType,
} from '@grafana/data';

import { annotationKind, type AnnotationTarget, skippedValues, withDefaults } from '../model';

interface Mark {
  time: number;
  timeEnd: number | null;
  text: string;
}

/** The query that an annotation's stored target runs. */
export function toAnnotationQuery(target: AnnotationTarget): AnnotationTarget {
  const kind = annotationKind(target);
  const query: AnnotationTarget = {
    ...target,
    queryType: 'annotation',
    annotation: { ...target.annotation, kind },
    format: kind === 'rows' ? 'table' : 'timeseries',
    live: false,
  };
  // A state that began before the range still covers its start.
  const carries = kind === 'states' && withDefaults(target).editor === 'builder';
  return carries ? { ...query, carryIn: target.carryIn ?? true } : query;
}

function pointsOf(times: Field, values: Field): Mark[] {
  return values.values.flatMap((value: unknown, row) =>
    value === null || value === undefined ? [] : [{ time: times.values[row], timeEnd: null, text: String(value) }]
  );
}

/** Each run of one value lasts until the next value, and the last one until `end`. */
function runsOf(points: Mark[], end: number): Mark[] {
  const starts = points.filter((point, i) => i === 0 || point.text !== points[i - 1].text);
  return starts.map((start, i) => ({ ...start, timeEnd: starts[i + 1]?.time ?? Math.max(end, start.time) }));
}

/** Series as one frame with the columns that Grafana's annotations look for. */
export function toAnnotationFrame(frames: DataFrame[], target: AnnotationTarget, end: number): DataFrame {
  const skip = new Set(skippedValues(target).map((value) => value.trim().toLowerCase()));
  const rows = frames.flatMap(({ fields }) => {
    const times = fields.find((field) => field.type === FieldType.time);
    return (times ? fields.filter((field) => field !== times) : []).flatMap((field) => {
      const points = times ? pointsOf(times, field) : [];
      const title = field.config.displayNameFromDS ?? field.name;
      // Grafana splits tags at commas.
      const tags = Object.values(field.labels ?? {})
        .map((value) => value.replaceAll(',', ' '))
        .join(',');
      return (annotationKind(target) === 'states' ? runsOf(points, end) : points)
        .filter(({ text }) => !skip.has(text.trim().toLowerCase()))
        .map((mark) => ({ ...mark, title, tags }));
    });
  });
  rows.sort((a, b) => a.time - b.time);
  const column = (name: keyof (typeof rows)[number], type: FieldType) => ({
    name,
    type,
    values: rows.map((row) => row[name]),
  });
  return createDataFrame({
    refId: target.refId,
    meta: { executedQueryString: frames[0]?.meta?.executedQueryString, notices: frames[0]?.meta?.notices },
    fields: [
      column('time', FieldType.time),
      column('timeEnd', FieldType.time),
      column('title', FieldType.string),
      column('text', FieldType.string),
      column('tags', FieldType.string),
    ],
  });
}

/** Shapes the answer to an annotation's query, and leaves every other answer as it is. */
export function withAnnotations(
  response: DataQueryResponse,
  { targets, range }: DataQueryRequest<AnnotationTarget>
): DataQueryResponse {
  const [target] = targets;
  if (targets.length !== 1 || target.queryType !== 'annotation' || annotationKind(target) === 'rows') {
    return response;
  }
  // A range that reaches into the future says nothing of the state there.
  const end = Math.min(range.to.valueOf(), Date.now());
  return { ...response, data: [toAnnotationFrame(response.data, target, end)] };
}
