import React from 'react';

import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { t } from '@grafana/i18n';
import { RadioButtonGroup, useStyles2 } from '@grafana/ui';

import type { DataType } from '../../../api';
import { EditorField, nameOptions, Picker } from '../../../components';
import {
  type Fill,
  findsEpisodes,
  hasFormulas,
  isComplete,
  PERCENTILE,
  type Read,
  READS,
  readsAggregates,
} from '../../../model';
import type { PartProps } from '../edit';
import { aggregateOptions, fillOptions, intervalOptions, readOptions } from '../labels';
import { canCombine } from './calculate/offers';
import { aggregatesFor, fillsFor, isTotal, keepOffered } from './offers';

interface Props extends PartProps {
  types: DataType[];
  /** The last aggregate has been removed, so the default one is in force. */
  emptied: boolean;
}

const FIRST_READS: Read[] = ['auto', 'raw', 'aggregate', 'latest'];

/** How points are read and, for an aggregate, how they are bucketed. */
export function ReadFields({ query, edit, inRule, types, emptied }: Props) {
  const compact = useStyles2(getCompact);
  const aggregates = aggregatesFor(types, query).filter((name) => !query.cumulative || isTotal(name));
  // A sample always holds the previous value.
  const fills: readonly Fill[] = fillsFor(types).filter((fill) => query.read !== 'sampled' || fill !== 'previous');

  // What has no meaning under the new choice goes.
  const chooseRead = (read: Read) => {
    const needsLast = read === 'aggregate' && !aggregates.includes('avg');
    edit({
      read,
      ...(needsLast && !query.aggregates.some((name) => aggregates.includes(name)) && { aggregates: ['last'] }),
      ...(read !== 'aggregate' && { window: undefined, cumulative: undefined }),
      ...(read !== 'aggregate' && !(canCombine(read) && query.combine) && { level: undefined, combine: undefined }),
      // The arrow keys pass over Aggregate on their way here.
      ...(read === 'episodes' &&
        !aggregates.includes('avg') &&
        String(query.aggregates) === 'last' && { aggregates: undefined }),
      ...(!findsEpisodes({ ...query, read }) && { mergeWithin: undefined, minDuration: undefined }),
    });
  };

  return (
    <>
      <EditorField label={t('read-fields.read', 'Read')}>
        {(control) => (
          <div className={compact}>
            <RadioButtonGroup
              {...control}
              aria-label={t('read-fields.read', 'Read')}
              options={keepOffered(readOptions(), isComplete(query) ? READS : FIRST_READS, [query.read])}
              value={query.read}
              onChange={chooseRead}
            />
          </div>
        )}
      </EditorField>
      {readsAggregates(query) && !hasFormulas(query) && (
        <EditorField label={t('read-fields.aggregates', 'Aggregates')} width={24} grows>
          {(control) => (
            <Picker
              {...control}
              multiple
              custom={PERCENTILE}
              placeholder={
                query.read === 'episodes' ? t('time-shift-field.none', 'None') : t('read-fields.average', 'Average')
              }
              options={keepOffered(aggregateOptions(), aggregates, query.aggregates)}
              value={emptied ? [] : query.aggregates}
              onChange={(chosen) => edit({ aggregates: chosen })}
            />
          )}
        </EditorField>
      )}
      {(query.read === 'aggregate' || query.read === 'sampled') && (
        <>
          <EditorField
            label={t('read-fields.interval', 'Interval')}
            width={20}
            tooltip={t('read-fields.length-bucket-type', 'The length of a bucket. Type any other, such as 90s or 12h.')}
          >
            {(control) => (
              <Picker
                {...control}
                custom={/^\d+[a-z]+$/i}
                placeholder={inRule ? t('read-fields.whole-range', 'Whole range') : t('options.auto', 'Auto')}
                options={nameOptions(intervalOptions())}
                value={query.interval}
                onChange={(interval) => edit({ interval })}
                onClear={() => edit({ interval: undefined })}
              />
            )}
          </EditorField>
          <EditorField
            label={t('shapes.fill', 'Fill')}
            width={15}
            tooltip={t('read-fields.what-bucket-without', 'What a bucket without points shows.')}
          >
            {(control) => (
              <Picker
                {...control}
                options={keepOffered(fillOptions(), fills, [query.fill])}
                value={query.fill}
                onChange={(fill) => edit(fill === 'previous' ? { fill } : { fill, fillFor: undefined })}
              />
            )}
          </EditorField>
        </>
      )}
    </>
  );
}

// With Grafana's own padding, a narrow editor cuts the names short.
const getCompact = (theme: GrafanaTheme2) => css({ '& label': { paddingInline: theme.spacing(1) } });
