import { castArray, uniq } from 'lodash';

import type { IoTDBQuery } from './query';

/** What the query is split by: names of signals, and expressions. Each is also the name of a label. */
export function splitsOf({ byValue }: Pick<IoTDBQuery, 'byValue'>): string[] {
  return uniq(castArray(byValue ?? []).map((entry) => String(entry ?? '').trim())).filter(Boolean);
}

/** Splits as `byValue` stores them. One needs no list. */
export function storedSplits(splits: string[]): IoTDBQuery['byValue'] {
  const distinct = uniq(splits);
  return distinct.length > 1 ? distinct : distinct.at(0);
}

/** A number that is rounded down to a multiple of a width. */
export interface Bins {
  /** The signal, as a formula names it. */
  code: string;
  /** A number, or a variable. */
  width: string;
}

const WIDTH = /^(?:(?=.*[1-9])(?:\d+\.?\d*|\.\d+)|\$\w+|\$\{\w+\})$/;
// In a path, a `*` beside a dot is a wildcard and no product.
const NAME = /(?:`(?:``|[^`])+`|[\p{L}\p{N}_.$]|(?<=\.)\*|\*(?=\.))+/u;
const BINS = new RegExp(String.raw`^floor\s*\(\s*(${NAME.source})\s*/\s*([^\s)]+)\s*\)\s*\*\s*\2$`, 'iu');

export const isBinWidth = (text: string) => WIDTH.test(text);

export const binsExpression = ({ code, width }: Bins) => `floor(${code} / ${width}) * ${width}`;

/** The bins that a split stands for, if it does. */
export function binsOf(split: string): Bins | undefined {
  const [, code, width] = BINS.exec(split) ?? [];
  return code && isBinWidth(width) ? { code, width } : undefined;
}
