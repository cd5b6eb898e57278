import React from 'react';

import { t } from '@grafana/i18n';
import { RadioButtonGroup, Stack, Text } from '@grafana/ui';

import { EditorField } from '../../../components';
import { LOOKING_BACK, usesAggregate } from '../../../model';
import type { PartProps } from '../edit';
import type { Option } from '../labels';
import { carriedFor } from './carriedFor';

const STORED = { auto: undefined, on: true, off: false };

type Choice = keyof typeof STORED;

const choiceOptions = (): Array<Option<Choice>> => [
  { value: 'auto', label: t('options.auto', 'Auto') },
  { value: 'on', label: t('start-from-last.on', 'On') },
  { value: 'off', label: t('start-from-last.off', 'Off') },
];

/** Start from last value. A note says what applies, wherever the choice alone does not. */
export function StartFromLast({ query, edit }: PartProps) {
  const { read, carryIn } = query;
  const choice = carryIn === true ? 'on' : carryIn === false ? 'off' : 'auto';
  // Latest and Sampled always look back, so there it matters only to Top and Having.
  const matters = read === 'latest' || read === 'sampled' ? usesAggregate(query, LOOKING_BACK) : read !== 'episodes';
  if (!matters && choice === 'auto') {
    return null;
  }
  const label = t('start-from-last.start-from-last', 'Start from last value');
  const parts = carriedFor(query).join(', ');
  const note = parts
    ? t('start-from-last.on-for', 'On for: {{parts}}', { parts })
    : choice === 'auto' && t('start-from-last.off-for-query', 'Off for this query');
  return (
    <EditorField
      label={label}
      tooltip={t(
        'start-from-last.use-each-series',
        'Use each series’ last value from before the range. Auto does so where a result needs it, such as an increase or a time average. On also starts lines and fills with it, for states and set points.'
      )}
    >
      {(control) => (
        <Stack alignItems="center" wrap="wrap">
          <RadioButtonGroup<Choice>
            {...control}
            aria-label={label}
            options={choiceOptions()}
            value={choice}
            onChange={(picked) => edit({ carryIn: STORED[picked] })}
          />
          {choice !== 'on' && note && (
            <Text color="secondary" variant="bodySmall">
              {note}
            </Text>
          )}
        </Stack>
      )}
    </EditorField>
  );
}
