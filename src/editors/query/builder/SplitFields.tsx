import React from 'react';

import { t } from '@grafana/i18n';

import type { Position } from '../../../api';
import { EditorField, TextBox } from '../../../components';
import { findsEpisodes } from '../../../model';
import type { PartProps } from '../edit';
import { showsSplit } from './parts';
import type { Signals } from './signals/useSignals';
import { SplitByValue } from './SplitByValue';

interface Props extends PartProps {
  signals: Signals;
  faultAt?: Position;
}

/** Split by value, and the options of episodes. Each shows where it has an effect, and wherever it is set. */
export function SplitFields(props: Props) {
  const { query, edit, signals } = props;
  return (
    <>
      {showsSplit(query, signals.keys) && <SplitByValue {...props} />}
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
