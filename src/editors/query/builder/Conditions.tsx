import React from 'react';

import { t } from '@grafana/i18n';
import { Button, Stack, Text } from '@grafana/ui';

import { type Filter, hasRows } from '../../../model';
import type { PartProps } from '../edit';
import { Filters } from './Filters';
import type { Schema } from './useSchema';
import type { Signals } from './useSignals';

interface Props extends PartProps {
  schema: Schema;
  signals: Signals;
}

/** Filters, which choose the devices, and While, which chooses the times. */
export function Conditions({ query, edit, schema, signals }: Props) {
  const moveToWhile = (filter: Filter) => {
    const others = query.filters?.filter((other) => other !== filter);
    edit({ filters: others?.length ? others : undefined, while: [...(query.while ?? []), filter] });
  };
  // In a list of rows or log lines, a filter on a value does what it seems to.
  const listsRows = hasRows(query) && (query.read === 'auto' || query.read === 'raw');
  const offerWhile = (filter: Filter) =>
    schema.isMeasurement(filter.key) &&
    !listsRows && (
      <Stack alignItems="center">
        <Text color="secondary" variant="bodySmall">
          {t(
            'conditions.only-points-at',
            'This keeps only the points that were recorded together with {{key}}. While keeps all the time in which it is true.',
            { key: filter.key }
          )}
        </Text>
        <Button type="button" size="sm" fill="text" onClick={() => moveToWhile(filter)}>
          {t('conditions.move-to-while', 'Move to While')}
        </Button>
      </Stack>
    );
  return (
    <>
      <Filters
        label={t('builder.filters', 'Filters')}
        lineName={t('builder.filter', 'Filter')}
        tooltip={t(
          'conditions.choose-devices',
          'Choose the devices, by their tags or their path. To choose times by a state or a measured value, add While.'
        )}
        choices={schema.filters}
        noteFor={offerWhile}
        value={query.filters}
        onChange={(filters) => edit({ filters })}
      />
      <Filters
        label={t('builder.while', 'While')}
        lineName={t('builder.while', 'While')}
        tooltip={t(
          'builder.count-only-points',
          'Count only the points and the time in which a signal’s last value meets the condition, such as state is run.'
        )}
        choices={signals}
        value={query.while}
        onChange={(conditions) => edit({ while: conditions })}
      />
    </>
  );
}
