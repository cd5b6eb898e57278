import React from 'react';

import { t } from '@grafana/i18n';

import { EditorField, nameOptions, Picker } from '../../../components';
import type { FilledQuery } from '../../../model';
import type { PartProps } from '../edit';
import { LENGTH } from '../length';
import { applies } from './applies';

const DEFAULT_PER = '1s';

/** The index of the first formula that takes Per, beside which the field stands. It is -1 if none does. */
export function formulaWithPer(query: FilledQuery): number {
  const alone = { ...query, top: undefined, having: undefined };
  return (query.formulas ?? []).findIndex(
    (formula) => formula.expression && applies('per', { ...alone, formulas: [formula] })
  );
}

export function PerField({ query, edit }: Pick<PartProps, 'query' | 'edit'>) {
  return (
    <EditorField
      label={t('held-options.per', 'Per')}
      width={11}
      tooltip={t(
        'held-options.time-unit-counter',
        'The time unit of a counter rate and an integral. With 1h, kW becomes kWh.'
      )}
    >
      {(control) => (
        <Picker
          {...control}
          custom={LENGTH}
          options={nameOptions(['1s', '1m', '1h', '1d'])}
          value={query.per || DEFAULT_PER}
          onChange={(per) => edit({ per })}
        />
      )}
    </EditorField>
  );
}
