import React from 'react';

import { t } from '@grafana/i18n';
import { Alert, Button, Stack } from '@grafana/ui';

import { type Preview, translateMessage } from '../../api';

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
      <Alert {...alert} title={t('builder-hint.builder-query-has', 'The builder’s query cannot be written in SQL')}>
        {translateMessage(fromBuilder.reason ?? '', fromBuilder.reasonCode)}
      </Alert>
    );
  }
  if (sql?.trim() && sql !== fromBuilder.sql) {
    return (
      <Alert {...alert} title={t('builder-hint.this-statement-not', 'This statement is not the builder’s query')}>
        <Stack>
          <Button type="button" size="sm" variant="secondary" onClick={() => onUse(fromBuilder.sql)}>
            {t('builder-hint.use-builder-sql', 'Use the builder’s SQL')}
          </Button>
        </Stack>
      </Alert>
    );
  }
  return fromBuilder.differences?.length ? (
    <Alert {...alert} title={t('builder-hint.result-differs-from', 'The result differs from the builder’s')}>
      {fromBuilder.differences.map((text, i) => translateMessage(text, fromBuilder.differenceCodes?.[i])).join(' ')}
    </Alert>
  ) : null;
}
