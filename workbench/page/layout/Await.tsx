import { toDataQueryError } from '@grafana/runtime';
import { Alert, Box, LoadingPlaceholder } from '@grafana/ui';
import React, { useEffect, useState, type ReactNode } from 'react';

interface Props<T> {
  /** Runs once. Give the element a new key to run it again. */
  load: () => Promise<T>;
  children: (value: T) => ReactNode;
}

/** Shows what a promise gives, or why it failed. */
export function Await<T>({ load, children }: Props<T>) {
  const [outcome, setOutcome] = useState<{ value: T } | { error: string }>();
  const [start] = useState(() => load);
  useEffect(() => {
    start().then(
      (value) => setOutcome({ value }),
      (error) => setOutcome({ error: toDataQueryError(error).message ?? 'Loading failed.' })
    );
  }, [start]);
  if (outcome && 'value' in outcome) {
    return children(outcome.value);
  }
  return <Box padding={2}>{outcome ? <Alert title={outcome.error} /> : <LoadingPlaceholder text="Loading" />}</Box>;
}
