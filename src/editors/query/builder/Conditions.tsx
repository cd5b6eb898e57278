import React from 'react';

import { t } from '@grafana/i18n';
import { Button, Stack, Text } from '@grafana/ui';

import type { Position } from '../../../api';
import { type Filter, hasRows } from '../../../model';
import type { PartProps } from '../edit';
import { Filters } from './Filters';
import type { Signals } from './signals/useSignals';
import type { Schema } from './useSchema';
import { WhileLines } from './WhileLines';

interface Props extends PartProps {
  schema: Schema;
  signals: Signals;
  faultAt?: Position;
}

/** Filters, which choose the devices, and While, which chooses the times. */
export function Conditions({ schema, signals, faultAt, ...part }: Props) {
  const { query, edit } = part;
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
      <WhileLines {...part} signals={signals} faultAt={faultAt} />
    </>
  );
}
