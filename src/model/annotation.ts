import { type IoTDBQuery, isBuilder } from './query';

/**
 * - `events`: each point of each series is an event.
 * - `states`: each run of one value is a region.
 * - `episodes`: each episode that the builder reads is a region.
 * - `rows`: each row is an event or a region, by its columns `time`, `timeEnd`, `title`, `text` and `tags`.
 */
export type AnnotationKind = 'events' | 'states' | 'episodes' | 'rows';

export interface AnnotationOptions {
  kind: AnnotationKind;
  /** Values that are not worth marking, such as `false` or `running`. */
  skip?: string[];
}

/** The `target` of a dashboard's annotation. */
export interface AnnotationTarget extends IoTDBQuery {
  annotation?: AnnotationOptions;
}

/** The values to leave unmarked, as text. A file may give `false` without quotes, or one value for a list. */
export function skippedValues({ annotation }: AnnotationTarget): string[] {
  return [annotation?.skip ?? []].flat().map(String);
}

/** Whether the builder reads states to mark. One that began before the range still covers its start. */
export function marksStates(target: AnnotationTarget): boolean {
  return target.queryType === 'annotation' && annotationKind(target) === 'states' && isBuilder(target);
}

export function annotationKind(target: AnnotationTarget): AnnotationKind {
  if (isBuilder(target) && target.read === 'episodes') {
    return 'episodes';
  }
  const stored = target.annotation?.kind;
  if (stored === 'episodes') {
    return isBuilder(target) ? 'events' : 'rows';
  }
  return stored ?? (target.format === 'table' ? 'rows' : 'events');
}
