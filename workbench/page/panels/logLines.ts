import { FieldType, type DataFrame } from '@grafana/data';
import { createContext, type ReactNode } from 'react';

export interface Line {
  refId?: string;
  at: number;
  nanoseconds: string;
  body: string;
  level: string;
  labels: Record<string, string>;
}

/** The buttons at the end of each line. Only Explore has any. */
export const LineActions = createContext<(line: Line) => ReactNode>(() => null);

/** A frame typed as log lines must have the data plane's field names. Of any other, the first time and text count. */
export function readLines(frame: DataFrame): Line[] {
  const typed = frame.meta?.type === 'log-lines';
  const find = (type: FieldType, name: string, anyName = false) =>
    frame.fields.find((field) => field.type === type && (anyName || field.name === name));
  const time = find(FieldType.time, 'timestamp', !typed);
  const body = find(FieldType.string, 'body', !typed);
  const level = find(FieldType.string, typed ? 'severity' : 'level');
  const labels = find(FieldType.other, 'labels');
  if (!time || !body) {
    return [];
  }
  return time.values.map((at: number, row) => ({
    refId: frame.refId,
    at,
    nanoseconds: `${at}${String(time.nanos?.[row] ?? 0).padStart(6, '0')}`,
    body: String(body.values[row] ?? ''),
    level: String(level?.values[row]).toLowerCase(),
    labels: labels?.values[row] ?? body.labels ?? {},
  }));
}
