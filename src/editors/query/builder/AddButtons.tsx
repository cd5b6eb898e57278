import React from 'react';

import { t } from '@grafana/i18n';
import { Button, Stack } from '@grafana/ui';

import type { PartProps } from '../edit';
import type { Option } from '../labels';
import { ranksEpisodes } from './calculate/offers';
import { added, type FirstLines, type Part, partsFor } from './parts';
import type { Signal } from './signals/signal';

const partOptions = (ofEpisodes: boolean): Array<Option<Part>> => [
  {
    value: 'filters',
    label: t('builder.filter', 'Filter'),
    description: t('add-buttons.which-devices', 'Which devices, such as those of one site'),
  },
  {
    value: 'while',
    label: t('builder.while', 'While'),
    description: t('add-buttons.which-times', 'Which times, such as while state is run'),
  },
  {
    value: 'byValue',
    label: t('split-fields.split-by-value', 'Split by value'),
    description: t('add-buttons.such-as-bins', 'Such as a power curve or a histogram'),
  },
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

interface Props extends PartProps {
  firstLines: FirstLines;
  signals: Signal[];
}

/** One small button for each part that can be added to the query. */
export function AddButtons({ firstLines, signals, ...part }: Props) {
  const { query, edit, inRule } = part;
  const offered = partsFor(query, signals, inRule);
  const options = partOptions(ranksEpisodes(part)).filter(({ value }) => offered.includes(value));
  return (
    <Stack gap={0.5} wrap="wrap">
      {options.map(({ value, label, description }) => (
        <Button
          key={value}
          type="button"
          size="sm"
          variant="secondary"
          icon="plus"
          data-adds
          aria-label={t('add-buttons.add', 'Add {{part}}', { part: label })}
          title={description}
          onClick={() => edit(added(query, value, firstLines))}
        >
          {label}
        </Button>
      ))}
    </Stack>
  );
}
