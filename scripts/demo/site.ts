// What the demo's sites have in common.
import type { Model } from './session';

/** A Date is a time in a column other than the first. */
export type Cell = number | boolean | string | Date;

export interface Rows {
  /** A device's path, or a table. */
  into: string;
  columns: string[];
  rows: Array<[time: number, ...Cell[]]>;
}

/** The times [from, to), with sensors sampled every `step` milliseconds. */
export interface Span {
  from: number;
  to: number;
  step: number;
}

export interface Site {
  model: Model;
  /** How much history it has. The default is a week. */
  days?: number;
  schema: string[];
  rows(span: Span): Rows[];
}
