import React from 'react';

import { Text } from '@grafana/ui';

import type { DataType } from '../../../../api';
import { EditorField, EditorRow, Picker, TextBox } from '../../../../components';
import type { PartProps } from '../../edit';
import { COMBINE_OPTIONS } from '../../labels';
import { TimeShiftField } from '../../TimeShiftField';
import { Filters } from '../Filters';
import type { Signal } from '../useSignals';
import { CalculationRow } from './CalculationRow';
import { Formulas } from './Formulas';
import { rankKeys } from './offers';
import { TopFields } from './TopFields';

interface Props extends PartProps {
  types: DataType[];
  signals: Signal[];
  error?: string;
}

/** A row for each calculation of the query, in the order in which they apply. */
export function Calculations({ types, signals, error, ...part }: Props) {
  const { query, edit } = part;
  const { timeShift, window, cumulative, formulas, combine, having, top } = query;
  const rows = [
    timeShift !== undefined,
    window !== undefined,
    cumulative,
    formulas?.length,
    combine,
    having?.length,
    top,
  ];
  if (!rows.some(Boolean)) {
    return null;
  }
  const keys = rankKeys(query, types);
  return (
    <EditorRow>
      {timeShift !== undefined && (
        <CalculationRow removeLabel="Remove time shift" onRemove={() => edit({ timeShift: undefined })}>
          <TimeShiftField value={timeShift} onChange={(shift = '') => edit({ timeShift: shift })} />
        </CalculationRow>
      )}
      {window !== undefined && (
        <CalculationRow removeLabel="Remove moving window" onRemove={() => edit({ window: undefined })}>
          <EditorField
            label="Moving window"
            width={16}
            tooltip="Each value covers this much time, up to the end of its interval. It must be a multiple of the interval."
          >
            {(control) => (
              <TextBox
                {...control}
                placeholder="Such as 1h"
                value={window}
                onChange={(text = '') => edit({ window: text })}
              />
            )}
          </EditorField>
        </CalculationRow>
      )}
      {cumulative && (
        <CalculationRow removeLabel="Remove running total" onRemove={() => edit({ cumulative: undefined })}>
          <EditorField label="Running total">
            {() => <Text color="secondary">Each value is the total from the start of the range.</Text>}
          </EditorField>
        </CalculationRow>
      )}
      <Formulas {...part} signals={signals} error={error} />
      {combine && (
        <CalculationRow
          removeLabel="Remove combine"
          onRemove={() =>
            edit(query.read === 'aggregate' ? { combine: undefined } : { combine: undefined, level: undefined })
          }
        >
          <EditorField
            label="Combine devices"
            width={16}
            tooltip="Work out each device alone, and then combine them. Combine by, or a table’s Split by, keeps groups apart."
          >
            {(control) => (
              <Picker
                {...control}
                options={COMBINE_OPTIONS}
                value={combine}
                onChange={(how) => edit({ combine: how })}
              />
            )}
          </EditorField>
        </CalculationRow>
      )}
      {Boolean(having?.length) && (
        <Filters
          label="Having"
          lineName="Having"
          addLabel="Add limit"
          tooltip="Keep the series whose value over the whole range passes."
          firstKey={keys.at(0)?.value}
          choices={{
            keys: keys.map(({ value, label }) => ({ name: value, label, type: 'DOUBLE' })),
            values: async () => ({ items: [], partial: false }),
          }}
          value={having}
          onChange={(conditions) => edit({ having: conditions })}
        />
      )}
      {top && (
        <CalculationRow removeLabel="Remove top" onRemove={() => edit({ top: undefined })}>
          <TopFields top={top} keys={keys} onChange={(changed) => edit({ top: changed })} />
        </CalculationRow>
      )}
    </EditorRow>
  );
}
