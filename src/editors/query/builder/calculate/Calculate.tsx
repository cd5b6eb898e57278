import React from 'react';

import type { DataType } from '../../../../api';
import { EditorField, Picker } from '../../../../components';
import type { IoTDBQuery } from '../../../../model';
import type { PartProps } from '../../edit';
import type { Option } from '../../labels';
import { type Calculation, calculationsFor, rankKeys } from './offers';

const OPTIONS: Array<Option<Calculation>> = [
  { value: 'formulas', label: 'Formula', description: 'Such as volts * amps, or kWh per tonne' },
  { value: 'combine', label: 'Combine devices', description: 'Such as the total of a line' },
  { value: 'top', label: 'Top', description: 'The highest or lowest series' },
  { value: 'having', label: 'Having', description: 'Only series above or below a limit' },
  { value: 'timeShift', label: 'Time shift', description: 'Such as last week' },
  { value: 'window', label: 'Moving window', description: 'Such as a moving average' },
  { value: 'cumulative', label: 'Running total', description: 'Such as the output so far' },
];

/** Adds the row of a calculation. */
export function Calculate({ query, edit, types }: PartProps & { types: DataType[] }) {
  const offered = calculationsFor(query);
  const add = (calculation: Calculation) => {
    const by = rankKeys(query, types).at(0)?.value ?? '';
    const rows: Pick<IoTDBQuery, Calculation> = {
      formulas: [...(query.formulas ?? []), {}],
      combine: 'sum',
      top: { count: 10, by },
      having: [{ key: by, operator: '>' }],
      timeShift: '',
      window: '',
      cumulative: true,
    };
    edit({ [calculation]: rows[calculation] });
  };
  return (
    <EditorField label="Calculate" width={18}>
      {(control) => (
        <Picker
          {...control}
          placeholder="Add"
          options={OPTIONS.filter(({ value }) => offered.includes(value))}
          onChange={add}
        />
      )}
    </EditorField>
  );
}
