import { Box, Stack, Text } from '@grafana/ui';
import React, { type PropsWithChildren, type ReactNode } from 'react';

export function Section({ title, actions, children }: PropsWithChildren<{ title: string; actions?: ReactNode }>) {
  return (
    <section aria-label={title}>
      <Box backgroundColor="primary" borderColor="weak" borderStyle="solid" borderRadius="default" padding={1.5}>
        <Stack direction="column" gap={1.5}>
          <Stack justifyContent="space-between" alignItems="center" wrap>
            <Text element="h2" variant="h5">
              {title}
            </Text>
            <Stack alignItems="center">{actions}</Stack>
          </Stack>
          {children}
        </Stack>
      </Box>
    </section>
  );
}
