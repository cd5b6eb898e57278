import {
  type AnnotationQuery,
  createDataFrame,
  type DataFrame,
  type DataQueryRequest,
  type DataQueryResponse,
  type Field,
  FieldType,
} from '@grafana/data';
import { getTemplateSrv } from '@grafana/runtime';

import { annotationKind, type AnnotationTarget, skippedValues, withDefaults } from '../model';
import { episodeMarks } from './episodes';

interface Mark {
  time: number;
  timeEnd: number | null;
  text: string;
}

export interface TitledMark extends Mark {
  title: string;
  tags: string[];
}

/** The query that an annotation's stored target runs. */
export function toAnnotationQuery(target: AnnotationTarget): AnnotationTarget {
  const kind = annotationKind(target);
  return {
    ...target,
    queryType: 'annotation',
    annotation: { ...target.annotation, kind },
    format: kind === 'rows' || kind === 'episodes' ? 'table' : 'timeseries',
    live: false,
    // The value that steps repeat at the end would be marked as an event.
    steps: undefined,
  };
}

/** A point of a series. Without a text, it ends the state before it and starts none. */
interface Point {
  time: number;
  text?: string;
}

/** In the builder's points, a null stands where a point failed the filters. Elsewhere it is an empty cell or bucket. */
function nullEndsState(target: AnnotationTarget): boolean {
  const { editor, read } = withDefaults(target);
  return editor === 'builder' && read !== 'aggregate';
}

function pointsOf(times: Field, values: Field, keepNulls: boolean): Point[] {
  return values.values.flatMap((value: unknown, row): Point[] => {
    const time: number = times.values[row];
    if (value === null || value === undefined) {
      return keepNulls ? [{ time }] : [];
    }
    return [{ time, text: String(value) }];
  });
}

function eventsOf(points: Point[]): Mark[] {
  return points.flatMap(({ time, text }) => (text === undefined ? [] : [{ time, timeEnd: null, text }]));
}

/** Each run of one value lasts until the next point that differs, and the last one until `end`. */
function runsOf(points: Point[], end: number): Mark[] {
  const starts = points.filter((point, i) => i === 0 || point.text !== points[i - 1].text);
  // Points that are stamped in the future stay, and the series then ends at its last point.
  const last = Math.max(end, points.at(-1)?.time ?? end);
  return starts.flatMap(({ time, text }, i) =>
    text === undefined ? [] : [{ time, timeEnd: starts[i + 1]?.time ?? last, text }]
  );
}

function seriesMarks({ fields }: DataFrame, target: AnnotationTarget, end: number): TitledMark[] {
  const times = fields.find((field) => field.type === FieldType.time);
  return (times ? fields.filter((field) => field !== times) : []).flatMap((field) => {
    const points = times ? pointsOf(times, field, nullEndsState(target)) : [];
    const title = field.config.displayNameFromDS ?? field.name;
    const tags = Object.values(field.labels ?? {});
    const marks = annotationKind(target) === 'states' ? runsOf(points, end) : eventsOf(points);
    return marks.map((mark) => ({ ...mark, title, tags }));
  });
}

/** Series or episodes as one frame with the columns that Grafana's annotations look for. */
export function toAnnotationFrame(frames: DataFrame[], target: AnnotationTarget, end: number): DataFrame {
  const skip = new Set(skippedValues(target).map((value) => value.trim().toLowerCase()));
  const isMarked = (value: string) => !skip.has(value.trim().toLowerCase());
  const marksOf = (frame: DataFrame) =>
    annotationKind(target) === 'episodes'
      ? episodeMarks(frame, target, isMarked)
      : seriesMarks(frame, target, end).filter(({ text }) => isMarked(text));
  const rows = frames.flatMap(marksOf).map(({ tags, ...mark }) => ({
    ...mark,
    // Grafana splits tags at commas.
    tags: tags.map((tag) => tag.replaceAll(',', ' ')).join(','),
  }));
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

/** Grafana shows a mark's title and text as HTML, and its tags as they are. Any other column can be mapped to the text. */
function escapeHtml(frame: DataFrame, tagsColumn: string): DataFrame {
  const escape = (text: string | null) => text?.replaceAll('&', '&amp;').replaceAll('<', '&lt;') ?? null;
  const fields = frame.fields.map((field) =>
    field.type === FieldType.string && field.name.toLowerCase() !== tagsColumn.toLowerCase()
      ? { ...field, values: field.values.map(escape) }
      : field
  );
  return { ...frame, fields };
}

/** Shapes the result to an annotation's query, and leaves every other result as it is. */
export function withAnnotations(
  response: DataQueryResponse,
  { targets, range, scopedVars }: DataQueryRequest<AnnotationTarget>
): DataQueryResponse {
  const [target] = targets;
  if (targets.length !== 1 || target.queryType !== 'annotation') {
    return response;
  }
  // A range that reaches into the future says nothing of the state there.
  const end = Math.min(range.to.valueOf(), Date.now());
  const legend = target.legend && getTemplateSrv().replace(target.legend, scopedVars, 'text');
  const frames: DataFrame[] =
    annotationKind(target) === 'rows' ? response.data : [toAnnotationFrame(response.data, { ...target, legend }, end)];
  const annotation: AnnotationQuery | undefined = scopedVars.__annotation?.value;
  return { ...response, data: frames.map((frame) => escapeHtml(frame, annotation?.mappings?.tags?.value || 'tags')) };
}
