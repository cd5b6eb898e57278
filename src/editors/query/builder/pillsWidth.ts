import { clamp, sumBy } from 'lodash';

/** A width, in grid units, at which a multi-value picker shows these choices and does not fold them into a count. */
export function pillsWidth(labels: string[]): number {
  return clamp(13 + sumBy(labels, (label) => Math.ceil(String(label).length * 0.9) + 7), 28, 90);
}
