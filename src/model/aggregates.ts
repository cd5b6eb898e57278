import { type Aggregate, AGGREGATES } from './functions.generated';

export const PERCENTILE = /^p\d{1,3}(\.\d+)?$/i;

/** The backend takes an aggregate's name in any letter case. Anything else, such as a variable, stays as it is. */
export function usualSpelling<T>(stored: T): T | Aggregate {
  const lower = String(stored).toLowerCase();
  if (PERCENTILE.test(lower)) {
    return lower as Aggregate;
  }
  return AGGREGATES.find((name) => name.toLowerCase() === lower) ?? stored;
}
