import React from 'react';

import { t } from '@grafana/i18n';
import { Switch } from '@grafana/ui';

import { EditorField, Picker, TextBox } from '../../../components';
import {
  hasConditions,
  hasFormulas,
  isComplete,
  isModulus,
  OF_COUNTERS,
  plainText,
  QUERY_DEFAULTS,
  readsAggregates,
  TIME_WEIGHTED,
  usesAggregate,
} from '../../../model';
import type { PartProps } from '../edit';
import { betweenOptions } from '../labels';
import { applies } from './applies';

/** The options about held values and counters. Each shows where it has an effect, and wherever it is set. */
export function HeldOptions({ query, edit }: PartProps) {
  const points = isComplete(query) && (query.read === 'auto' || query.read === 'raw');
  // Points that are drawn as they are get no gap for an outage, but only for a Hold for.
  const findsOutages =
    hasConditions(query) ||
    hasFormulas(query) ||
    usesAggregate(query, [...TIME_WEIGHTED, ...OF_COUNTERS]) ||
    query.read === 'sampled' ||
    query.combine ||
    query.steps;
  const holds = findsOutages || points || query.read === 'latest';
  const readsBetween = readsAggregates(query) || query.read === 'sampled';
  return (
    <>
      {((points && applies('steps', query)) || query.steps) && (
        <EditorField
          label={t('held-options.steps', 'Steps')}
          tooltip={t(
            'held-options.draw-each-value',
            'Draw each value until the next one, across the whole range. For states and set points.'
          )}
        >
          {({ id }) => (
            <Switch
              id={id}
              value={Boolean(query.steps)}
              onChange={(event) => edit({ steps: event.currentTarget.checked || undefined })}
            />
          )}
        </EditorField>
      )}
      {(holds || query.holdFor) && (
        <EditorField
          label={t('held-options.hold-for', 'Hold for')}
          width={17}
          tooltip={t(
            'held-options.longest-time-that',
            'The longest time that a value holds, such as 15m, or forever. If empty, it holds until an outage is detected: a polled signal falls silent for over an hour. Plain Raw and Auto detect none, but a length breaks their line.'
          )}
        >
          {(control) => (
            <TextBox
              {...control}
              placeholder={
                findsOutages
                  ? t('held-options.until-outage', 'Until an outage')
                  : t('builder-options.no-limit', 'No limit')
              }
              value={query.holdFor}
              onChange={(holdFor) => edit({ holdFor })}
            />
          )}
        </EditorField>
      )}
      {(readsBetween || query.between !== QUERY_DEFAULTS.between) && (
        <EditorField
          label={t('held-options.between-points', 'Between points')}
          width={19}
          tooltip={t(
            'held-options.what-signal-does',
            'What a signal does from one point to the next. Linear matters only to Time-weighted average, Integral, Increase, Counter rate and Sampled. Next value is for a meter that stamps each period at its end.'
          )}
        >
          {(control) => (
            <Picker
              {...control}
              options={betweenOptions()}
              value={query.between}
              onChange={(between) => edit({ between: between === QUERY_DEFAULTS.between ? undefined : between })}
            />
          )}
        </EditorField>
      )}
      {(usesAggregate(query, OF_COUNTERS) || query.rollover !== undefined) && (
        <EditorField
          label={t('held-options.rollover', 'Rollover')}
          width={14}
          tooltip={t('held-options.value-at-which', 'The value at which a counter wraps to zero, such as 65536.')}
        >
          {(control) => (
            <TextBox
              {...control}
              placeholder={t('time-shift-field.none', 'None')}
              value={query.rollover?.toString()}
              check={(text) =>
                isModulus(plainText(text)) || /^(\$|\[\[)/.test(text)
                  ? undefined
                  : t('held-options.use-number-above', 'Use a number above 0, such as 65536.')
              }
              onChange={(text) =>
                edit({ rollover: text && isModulus(plainText(text)) ? Number(plainText(text)) : text })
              }
            />
          )}
        </EditorField>
      )}
    </>
  );
}
