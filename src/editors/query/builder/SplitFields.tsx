import React from 'react';

import { t } from '@grafana/i18n';

import { EditorField, nameOptions, Picker, TextBox } from '../../../components';
import { findsEpisodes, isComplete, readsAggregates } from '../../../model';
import type { PartProps } from '../edit';
import type { Signal } from './useSignals';

/** Split by value, and the options of episodes. Each shows where it has an effect, and wherever it is set. */
export function SplitFields({ query, edit, signals }: PartProps & { signals: Signal[] }) {
  const discrete = signals.filter(({ type }) => type !== 'FLOAT' && type !== 'DOUBLE');
  const applies = isComplete(query) && readsAggregates(query) && discrete.length > 0;
  return (
    <>
      {(applies || query.byValue) && (
        <EditorField
          label={t('split-fields.split-by-value', 'Split by value')}
          width={18}
          tooltip={t(
            'split-fields.one-result-for',
            'One result for each value that this signal holds, such as each batch, state or reason.'
          )}
        >
          {(control) => (
            <Picker
              {...control}
              custom
              placeholder={t('time-shift-field.none', 'None')}
              options={nameOptions(discrete.map(({ name }) => name))}
              value={query.byValue}
              onChange={(byValue) => edit({ byValue })}
              onClear={() => edit({ byValue: undefined })}
            />
          )}
        </EditorField>
      )}
      {(findsEpisodes(query) || query.mergeWithin || query.minDuration) && (
        <>
          <EditorField
            label={t('split-fields.merge-within', 'Merge within')}
            width={14}
            tooltip={t(
              'split-fields.join-episodes-that',
              'Join episodes that are at most this far apart, such as 30s. For Starts, they then count as one.'
            )}
          >
            {(control) => (
              <TextBox
                {...control}
                placeholder={t('split-fields.never', 'Never')}
                value={query.mergeWithin}
                onChange={(mergeWithin) => edit({ mergeWithin })}
              />
            )}
          </EditorField>
          <EditorField
            label={t('split-fields.minimum-duration', 'Minimum duration')}
            width={17}
            tooltip={t(
              'split-fields.leave-out-shorter',
              'Leave out shorter episodes, after merging. For example, 5m. Starts does not count them.'
            )}
          >
            {(control) => (
              <TextBox
                {...control}
                placeholder={t('time-shift-field.none', 'None')}
                value={query.minDuration}
                onChange={(minDuration) => edit({ minDuration })}
              />
            )}
          </EditorField>
        </>
      )}
    </>
  );
}
