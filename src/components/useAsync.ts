import { useEffect, useState } from 'react';

import { messageOf, type Position, positionOf } from '../api';
import { useLatestRef } from './useLatestRef';

export interface AsyncState<T> {
  /** While `loading`, the result for the previous input, so that the page does not flicker. */
  value?: T;
  error?: string;
  /** The place that `error` is about. */
  position?: Position;
  loading: boolean;
}

const FIRST_RETRY_MS = 3000;
const LONGEST_RETRY_MS = 30_000;

/**
 * Calls `load` whenever `input` changes, compared as JSON, and ignores the result for an earlier input.
 * A falsy input loads nothing. `delay` waits for typing to pause. A failure is retried, so that an outage
 * leaves no error behind.
 */
export function useAsync<T>(input: unknown, load: () => Promise<T>, delay = 0): AsyncState<T> {
  const key = input ? JSON.stringify(input) : undefined;
  const latestLoad = useLatestRef(load);
  const [result, setResult] = useState<{ key: string; value?: T; error?: string; position?: Position }>();

  useEffect(() => {
    if (key === undefined) {
      return undefined;
    }
    let wanted = true;
    let timer: ReturnType<typeof setTimeout>;
    const run = (retryAfter: number) =>
      latestLoad.current().then(
        (value) => wanted && setResult({ key, value }),
        (error: unknown) => {
          if (wanted) {
            setResult({ key, error: messageOf(error), position: positionOf(error) });
            timer = setTimeout(() => run(Math.min(2 * retryAfter, LONGEST_RETRY_MS)), retryAfter);
          }
        }
      );
    timer = setTimeout(() => run(FIRST_RETRY_MS), delay);
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [key, delay, latestLoad]);

  if (key === undefined) {
    return { loading: false };
  }
  const loading = result?.key !== key;
  const { error, position } = loading ? {} : result;
  return { value: result?.value, error, position, loading };
}
