import React from 'react';

import { t } from '@grafana/i18n';
import { Text } from '@grafana/ui';

import type { DataType, Position } from '../../../../api';
import { EditorField, Problem, TextBox } from '../../../../components';
import { hasTop, usualRankKey, usualSpelling } from '../../../../model';
import type { PartProps } from '../../edit';
import { TimeShiftField } from '../../TimeShiftField';
import { hasBuckets } from '../applies';
import { Filters } from '../Filters';
import { PartRow } from '../PartRow';
import { combinesDevices } from '../parts';
import type { Signal } from '../signals/signal';
import { CombineFields } from './CombineFields';
import { Formulas } from './Formulas';
import { rankKeys, ranksEpisodes } from './offers';
import { TopFields } from './TopFields';

interface Props extends PartProps {
  types: DataType[];
  signals: Signal[];
  /** What devices can be combined by: some of their paths, or their table's tags. */
  paths: string[];
  tags: string[];
  faultAt?: Position;
}

/** The fields of each calculation of the query, in the order in which they apply. */
export function Calculations({ types, signals, paths, tags, faultAt, ...part }: Props) {
  const { query, edit } = part;
  const { timeShift, window, cumulative, having, top } = query;
  const keys = rankKeys(part, types);
  const ofEpisodes = ranksEpisodes(part);
  // The name of a formula is matched exactly, and that of an aggregate in any letter case.
  const shownKey = <Key,>(key: Key) => (keys.some(({ value }) => value === key) ? key : usualSpelling(key));
  return (
    <>
      {timeShift !== undefined && (
        <PartRow
          removeLabel={t('calculations.remove-time-shift', 'Remove time shift')}
          onRemove={() => edit({ timeShift: undefined })}
        >
          <TimeShiftField value={timeShift} onChange={(shift = '') => edit({ timeShift: shift })} />
        </PartRow>
      )}
      {window !== undefined && (
        <PartRow
          removeLabel={t('calculations.remove-moving-window', 'Remove moving window')}
          onRemove={() => edit({ window: undefined })}
        >
          <EditorField
            label={t('calculate.moving-window', 'Moving window')}
            width={16}
            tooltip={t(
              'calculations.each-value-covers',
              'Each value covers this much time, up to the end of its interval. It must be a multiple of the interval.'
            )}
          >
            {(control) => (
              <TextBox
                {...control}
                placeholder={t('calculations.such-as-1h', 'Such as 1h')}
                value={window}
                onChange={(text = '') => edit({ window: text })}
              />
            )}
          </EditorField>
          {query.read === 'aggregate' && !hasBuckets(query, part.inRule) && (
            <Problem text={t('calculations.only-last-window', 'Under Whole range, only the last window is read.')} />
          )}
        </PartRow>
      )}
      {cumulative && (
        <PartRow
          removeLabel={t('calculations.remove-running-total', 'Remove running total')}
          onRemove={() => edit({ cumulative: undefined })}
        >
          <EditorField label={t('calculate.running-total', 'Running total')}>
            {() => (
              <Text color="secondary">
                {t('calculations.each-value-total', 'Each value is the total from the start of the range.')}
              </Text>
            )}
          </EditorField>
        </PartRow>
      )}
      <Formulas {...part} signals={signals} faultAt={faultAt} />
      {combinesDevices(query) && <CombineFields {...part} paths={paths} tags={tags} />}
      {Boolean(having?.length) && (
        <Filters
          label={t('calculate.having', 'Having')}
          lineName={t('calculate.having', 'Having')}
          tooltip={
            ofEpisodes
              ? t(
                  'calculations.keep-episodes-whose',
                  'Keep the episodes whose own value passes. A duration is in seconds.'
                )
              : t('calculations.keep-series-whose', 'Keep the series whose value over the whole range passes.')
          }
          choices={{
            keys: keys.map(({ value, label }) => ({ name: value, label, type: 'DOUBLE' })),
            values: async () => ({ items: [], partial: false }),
          }}
          value={having?.map((condition) => ({ ...condition, key: shownKey(condition.key) }))}
          onChange={(conditions) => edit({ having: conditions })}
        />
      )}
      {hasTop(query) && (
        <PartRow removeLabel={t('calculations.remove-top', 'Remove top')} onRemove={() => edit({ top: undefined })}>
          <TopFields
            top={{ ...top, by: shownKey(top?.by) }}
            keys={keys}
            usualKey={usualRankKey(query)}
            ofEpisodes={ofEpisodes}
            onChange={(changed) => edit({ top: changed })}
          />
        </PartRow>
      )}
    </>
  );
}
