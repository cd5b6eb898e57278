import { Stack, Text } from '@grafana/ui';
import React from 'react';

/** Says why a panel draws nothing. */
export function Placeholder({ text }: { text: string }) {
  return (
    <Stack height="100%" alignItems="center" justifyContent="center" data-testid="placeholder">
      <Text color="secondary" variant="h5">
        {text}
      </Text>
    </Stack>
  );
}
