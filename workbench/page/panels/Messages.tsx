import type { PanelData } from '@grafana/data';
import { Alert } from '@grafana/ui';
import { uniqBy } from 'lodash';
import React from 'react';

/** An answer's errors, and the notices on its frames. */
export function Messages({ data }: { data: Pick<PanelData, 'series' | 'error' | 'errors'> }) {
  const errors = data.errors ?? (data.error ? [data.error] : []);
  const notices = uniqBy(
    data.series.flatMap((frame) => frame.meta?.notices ?? []),
    'text'
  );
  return (
    <>
      {errors.map(({ message = 'Query error' }, index) => (
        <Alert key={index} title={message} bottomSpacing={0} data-testid="error" />
      ))}
      {notices.map(({ severity = 'info', text }) => (
        <Alert key={text} severity={severity} title={text} bottomSpacing={0} data-testid="notice" />
      ))}
    </>
  );
}
