import React from 'react';

import { Alert, Button, Stack } from '@grafana/ui';

import type { Preview } from '../../api';

interface Props {
  fromBuilder: Preview;
  sql?: string;
  onUse: (sql: string) => void;
  onDismiss: () => void;
}

/** After a switch from the builder: how the statement in the SQL editor relates to the builder's query. */
export function BuilderHint({ fromBuilder, sql, onUse, onDismiss }: Props) {
  const alert = { severity: 'info', bottomSpacing: 0, onRemove: onDismiss } as const;
  if (!fromBuilder.sql) {
    return (
      <Alert {...alert} title="The builder’s query has no equal in SQL">
        {fromBuilder.reason}
      </Alert>
    );
  }
  if (sql?.trim() && sql !== fromBuilder.sql) {
    return (
      <Alert {...alert} title="This statement is not the builder’s query">
        <Stack>
          <Button type="button" size="sm" variant="secondary" onClick={() => onUse(fromBuilder.sql)}>
            Use the builder’s SQL
          </Button>
        </Stack>
      </Alert>
    );
  }
  return fromBuilder.differences?.length ? (
    <Alert {...alert} title="The result differs from the builder’s">
      {fromBuilder.differences.join(' ')}
    </Alert>
  ) : null;
}
