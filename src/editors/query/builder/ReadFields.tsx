import React from 'react';

import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { RadioButtonGroup, useStyles2 } from '@grafana/ui';

import type { DataType } from '../../../api';
import { EditorField, nameOptions, Picker } from '../../../components';
import { type Fill, hasFormulas, isComplete, type Read, READS, readsAggregates } from '../../../model';
import type { PartProps } from '../edit';
import { AGGREGATE_OPTIONS, FILL_OPTIONS, INTERVAL_OPTIONS, READ_OPTIONS } from '../labels';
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
      ...(read !== 'auto' && read !== 'raw' && { steps: undefined }),
      ...(read !== 'episodes' && { mergeWithin: undefined, minDuration: undefined }),
    });
  };

  return (
    <>
      <EditorField label="Read">
        {(control) => (
          <div className={compact}>
            <RadioButtonGroup
              {...control}
              aria-label="Read"
              options={keepOffered(READ_OPTIONS, isComplete(query) ? READS : FIRST_READS, [query.read])}
              value={query.read}
              onChange={chooseRead}
            />
          </div>
        )}
      </EditorField>
      {readsAggregates(query) && !hasFormulas(query) && (
        <EditorField label="Aggregates" width={24} grows>
          {(control) => (
            <Picker
              {...control}
              multiple
              custom={/^p\d{1,3}(\.\d+)?$/}
              placeholder={query.read === 'episodes' ? 'None' : 'Average'}
              options={keepOffered(AGGREGATE_OPTIONS, aggregates, query.aggregates)}
              value={emptied ? [] : query.aggregates}
              onChange={(chosen) => edit({ aggregates: chosen })}
            />
          )}
        </EditorField>
      )}
      {(query.read === 'aggregate' || query.read === 'sampled') && (
        <>
          <EditorField
            label="Interval"
            width={20}
            tooltip="The length of a bucket. Type any other, such as 90s or 12h."
          >
            {(control) => (
              <Picker
                {...control}
                custom={/^\d+[a-z]+$/i}
                placeholder={inRule ? 'Whole range' : 'Auto'}
                options={nameOptions(INTERVAL_OPTIONS)}
                value={query.interval}
                onChange={(interval) => edit({ interval })}
                onClear={() => edit({ interval: undefined })}
              />
            )}
          </EditorField>
          <EditorField label="Fill" width={15} tooltip="What a bucket without points shows.">
            {(control) => (
              <Picker
                {...control}
                options={keepOffered(FILL_OPTIONS, fills, [query.fill])}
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
