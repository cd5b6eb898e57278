import { useEffect, useState } from 'react';

import { messageOf } from '../api';
import { useLatestRef } from './useLatestRef';

export interface Answer<T> {
  /** While `loading`, the answer to the question before, so that the page does not flicker. */
  value?: T;
  error?: string;
  loading: boolean;
}

const FIRST_RETRY_MS = 3000;
const LONGEST_RETRY_MS = 30_000;

/**
 * Asks whenever `question` changes, compared as JSON, and drops answers that a later question overtook.
 * A falsy question asks nothing. `delay` waits for typing to pause. A failure is tried again, so that an outage
 * leaves no error behind.
 */
export function useAnswer<T>(question: unknown, ask: () => Promise<T>, delay = 0): Answer<T> {
  const key = question ? JSON.stringify(question) : undefined;
  const latestAsk = useLatestRef(ask);
  const [answer, setAnswer] = useState<{ key: string; value?: T; error?: string }>();

  useEffect(() => {
    if (key === undefined) {
      return undefined;
    }
    let wanted = true;
    let timer: ReturnType<typeof setTimeout>;
    const run = (retryAfter: number) =>
      latestAsk.current().then(
        (value) => wanted && setAnswer({ key, value }),
        (error: unknown) => {
          if (wanted) {
            setAnswer({ key, error: messageOf(error) });
            timer = setTimeout(() => run(Math.min(2 * retryAfter, LONGEST_RETRY_MS)), retryAfter);
          }
        }
      );
    timer = setTimeout(() => run(FIRST_RETRY_MS), delay);
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [key, delay, latestAsk]);

  if (key === undefined) {
    return { loading: false };
  }
  const loading = answer?.key !== key;
  return { value: answer?.value, error: loading ? undefined : answer?.error, loading };
}
