import { Stack, Text } from '@grafana/ui';
import React, { type PropsWithChildren, type ReactNode } from 'react';

interface Props {
  title: string;
  actions?: ReactNode;
  /** Keeps lists and forms at a width that is easy to read. */
  narrow?: boolean;
}

export function Page({ title, actions, narrow, children }: PropsWithChildren<Props>) {
  return (
    <main style={{ padding: 16, margin: 'auto', maxWidth: narrow ? 1120 : undefined }}>
      <title>{`${title} - Workbench`}</title>
      <Stack direction="column" gap={2}>
        <Stack justifyContent="space-between" alignItems="center" wrap>
          <Text element="h1" variant="h3">
            {title}
          </Text>
          <Stack alignItems="center" wrap>
            {actions}
          </Stack>
        </Stack>
        {children}
      </Stack>
    </main>
  );
}
