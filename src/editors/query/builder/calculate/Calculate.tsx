import React from 'react';

import { t } from '@grafana/i18n';

import type { DataType } from '../../../../api';
import { EditorField, Picker } from '../../../../components';
import type { IoTDBQuery } from '../../../../model';
import type { PartProps } from '../../edit';
import type { Option } from '../../labels';
import { type Calculation, calculationsFor, rankKeys, ranksEpisodes } from './offers';

const calculationOptions = (ofEpisodes: boolean): Array<Option<Calculation>> => [
  {
    value: 'formulas',
    label: t('calculate.formula', 'Formula'),
    description: t('calculate.such-as-volts', 'Such as volts * amps, or kWh per tonne'),
  },
  {
    value: 'combine',
    label: t('calculate.combine-devices', 'Combine devices'),
    description: t('calculate.such-as-total', 'Such as the total of a line'),
  },
  {
    value: 'top',
    label: t('calculate.top', 'Top'),
    description: ofEpisodes
      ? t('calculate.sort-episodes', 'Sort the episodes, or keep the longest')
      : t('calculate.sort-series', 'Sort the series, or keep the highest or lowest'),
  },
  {
    value: 'having',
    label: t('calculate.having', 'Having'),
    description: ofEpisodes
      ? t('calculate.only-episodes-above', 'Only episodes above or below a limit')
      : t('calculate.only-series-above', 'Only series above or below a limit'),
  },
  {
    value: 'timeShift',
    label: t('time-shift-field.time-shift', 'Time shift'),
    description: t('calculate.such-as-last', 'Such as last week'),
  },
  {
    value: 'window',
    label: t('calculate.moving-window', 'Moving window'),
    description: t('calculate.such-as-moving', 'Such as a moving average'),
  },
  {
    value: 'cumulative',
    label: t('calculate.running-total', 'Running total'),
    description: t('calculate.such-as-output', 'Such as the output so far'),
  },
];

/** Adds the row of a calculation. */
export function Calculate({ types, ...part }: PartProps & { types: DataType[] }) {
  const { query, edit } = part;
  const offered = calculationsFor(query);
  const add = (calculation: Calculation) => {
    const by = rankKeys(part, types).at(0)?.value ?? '';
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
    <EditorField label={t('calculate.calculate', 'Calculate')} width={18}>
      {(control) => (
        <Picker
          {...control}
          placeholder={t('calculate.add', 'Add')}
          options={calculationOptions(ranksEpisodes(part)).filter(({ value }) => offered.includes(value))}
          onChange={add}
        />
      )}
    </EditorField>
  );
}
