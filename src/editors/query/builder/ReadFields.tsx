import React from 'react';

import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { t } from '@grafana/i18n';
import { RadioButtonGroup, useStyles2 } from '@grafana/ui';

import type { DataType } from '../../../api';
import { EditorField, nameOptions, Picker } from '../../../components';
import { type Aggregate, type Fill, isComplete, PERCENTILE, QUERY_DEFAULTS, type Read, READS } from '../../../model';
import type { PartProps } from '../edit';
import { aggregateOptions, fillOptions, intervalOptions, readOptions } from '../labels';
import { LENGTH } from '../length';
import { applies } from './applies';
import { aggregatesFor, fillsFor, isTotal, keepOffered } from './offers';
import { formulaWithPer, PerField } from './PerField';

interface Props extends PartProps {
  types: DataType[];
  /** The aggregates that the user has picked. Without any, the query has a preselected one. */
  picked: Aggregate[];
}

const FIRST_READS: Read[] = ['auto', 'raw', 'aggregate', 'latest'];

/** How points are read and, for an aggregate, how they are bucketed. */
export function ReadFields({ query, edit, inRule, types, picked }: Props) {
  const compact = useStyles2(getCompact);
  const aggregates = aggregatesFor(types, query).filter((name) => !query.cumulative || isTotal(name));
  // A sample always holds the previous value.
  const fills: readonly Fill[] = fillsFor(types).filter((fill) => query.read !== 'sampled' || fill !== 'previous');

  const preselected = aggregateOptions().find(({ value }) => value === query.aggregates[0]);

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
              onChange={(read) => edit({ read })}
            />
          </div>
        )}
      </EditorField>
      {applies('aggregates', query) && (
        <EditorField label={t('read-fields.aggregates', 'Aggregates')} width={26} grows>
          {(control) => (
            <Picker
              {...control}
              multiple
              custom={PERCENTILE}
              placeholder={preselected?.label ?? t('time-shift-field.none', 'None')}
              options={keepOffered(aggregateOptions(), aggregates, query.aggregates)}
              value={picked}
              onChange={(chosen) => edit({ aggregates: chosen.length > 0 ? chosen : undefined })}
            />
          )}
        </EditorField>
      )}
      {applies('per', query) && formulaWithPer(query) < 0 && <PerField query={query} edit={edit} />}
      {applies('interval', query) && (
        <>
          <EditorField
            label={t('read-fields.interval', 'Interval')}
            width={20}
            tooltip={t('read-fields.length-bucket-type', 'The length of a bucket. Type any other, such as 90s or 12h.')}
          >
            {(control) => (
              <Picker
                {...control}
                custom={LENGTH}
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
            width={13}
            tooltip={t('read-fields.what-bucket-without', 'What a bucket without points shows.')}
          >
            {(control) => (
              <Picker
                {...control}
                options={keepOffered(fillOptions(), fills, [query.fill])}
                value={query.fill}
                onChange={(fill) => edit({ fill: fill === QUERY_DEFAULTS.fill ? undefined : fill })}
              />
            )}
          </EditorField>
        </>
      )}
    </>
  );
}

// Left to itself, Grafana's group cuts the names short in a narrow editor.
const getCompact = (theme: GrafanaTheme2) =>
  css({
    '& label': { paddingInline: theme.spacing(1) },
    '& [role="radiogroup"]': { flexWrap: 'wrap', height: 'auto' },
    '& [role="radiogroup"] > *': { flex: '1 0 auto' },
  });
