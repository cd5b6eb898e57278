import React from 'react';

import { t } from '@grafana/i18n';
import { RadioButtonGroup, Switch } from '@grafana/ui';

import { EditorField, NumberBox, TextBox } from '../../../components';
import { hasRows, isShare, OF_COUNTERS, plainText, usesAggregate } from '../../../model';
import type { PartProps } from '../edit';
import { orderOptions } from '../labels';
import { applies, hasBuckets } from './applies';
import { HeldOptions } from './HeldOptions';
import { StartFromLast } from './StartFromLast';

const DEFAULT_LOG_LINES = '1000';

/** The builder's rarer fields. Each shows where it has an effect, and wherever it is set, so that it can be unset. */
export function BuilderOptions(part: PartProps) {
  const { query, edit, inRule } = part;
  const bucketed = hasBuckets(query, inRule);
  const counts = usesAggregate(query, OF_COUNTERS);
  const rows = !inRule && (hasRows(query) || query.read === 'episodes');
  return (
    <>
      <StartFromLast {...part} />
      {(bucketed || query.wholeBuckets) && (
        <EditorField
          label={t('builder-options.whole-buckets', 'Whole buckets')}
          tooltip={t('builder-options.leave-out-first', 'Leave out a first or last bucket that the time range cuts.')}
        >
          {({ id }) => (
            <Switch
              id={id}
              value={query.wholeBuckets}
              onChange={(event) => edit({ wholeBuckets: event.currentTarget.checked || undefined })}
            />
          )}
        </EditorField>
      )}
      {(bucketed || query.read === 'sampled' || query.offset) && (
        <EditorField
          label={t('builder-options.interval-starts-at', 'Interval starts at')}
          width={16}
          tooltip={t(
            'builder-options.shifts-buckets-with',
            'Shifts the buckets. With an interval of 1d, 06:00 starts each day at that time.'
          )}
        >
          {(control) => (
            <TextBox
              {...control}
              placeholder={t('time-shift-field.none', 'None')}
              value={query.offset}
              onChange={(offset) => edit({ offset })}
            />
          )}
        </EditorField>
      )}
      {(applies('fillFor', query) || query.fillFor) && (
        <EditorField
          label={t('builder-options.fill-for', 'Fill for')}
          width={12}
          tooltip={t(
            'builder-options.how-long-previous',
            'How long a previous value holds, such as 15m, so that a dead sensor shows as a gap.'
          )}
        >
          {(control) => (
            <TextBox
              {...control}
              placeholder={t('builder-options.no-limit', 'No limit')}
              value={query.fillFor}
              onChange={(fillFor) => edit({ fillFor })}
            />
          )}
        </EditorField>
      )}
      {(counts || query.restartBelow !== undefined) && (
        <EditorField
          label={t('builder-options.restart-below', 'Restart below')}
          width={16}
          tooltip={t(
            'builder-options.counter-has-restarted',
            'If empty, steps that a counter cannot make are left out as glitches. A number turns that off: the counter has then restarted from zero when it falls below this share of its last value, and a smaller fall is subtracted. With 1, every fall is a restart. With 0, none is.'
          )}
        >
          {(control) => (
            <TextBox
              {...control}
              placeholder={t('builder-options.clean-glitches', 'Clean glitches')}
              value={query.restartBelow?.toString()}
              check={(text) =>
                isShare(plainText(text)) || /^(\$|\[\[)/.test(text)
                  ? undefined
                  : t('builder-options.use-number-from', 'Use a number from 0 to 1, such as 0.9.')
              }
              onChange={(text) =>
                edit({ restartBelow: text && isShare(plainText(text)) ? Number(plainText(text)) : text })
              }
            />
          )}
        </EditorField>
      )}
      <HeldOptions {...part} />
      {(rows || Boolean(query.limit)) && (
        <EditorField
          label={t('builder-options.limit', 'Limit')}
          width={12}
          tooltip={t('builder-options.most-rows-table', 'The most rows of a table or of logs.')}
        >
          {(control) => (
            <NumberBox
              {...control}
              min={1}
              placeholder={query.format === 'logs' ? DEFAULT_LOG_LINES : t('time-shift-field.none', 'None')}
              value={query.limit}
              onChange={(limit) => edit({ limit })}
            />
          )}
        </EditorField>
      )}
      {(rows || query.order) && (
        <EditorField label={t('builder-options.order', 'Order')}>
          {(control) => {
            const usual = query.format === 'logs' ? 'desc' : 'asc';
            return (
              <RadioButtonGroup
                {...control}
                aria-label={t('builder-options.order', 'Order')}
                options={orderOptions()}
                value={query.order ?? usual}
                onChange={(order) => edit({ order: order === usual ? undefined : order })}
              />
            );
          }}
        </EditorField>
      )}
      <EditorField
        label={t('builder-options.condition', 'Condition')}
        width="fill"
        tooltip={t(
          'builder-options.extra-sql-condition',
          'SQL that drops single points, such as bad readings, of each device on its own. To choose devices, add a Filter. To choose times by a state, add While.'
        )}
      >
        {(control) => (
          <TextBox
            {...control}
            placeholder={t('builder-options.sql-such-as', 'SQL that each point must meet, such as temp < 900')}
            value={query.expr}
            onChange={(expr) => edit({ expr })}
          />
        )}
      </EditorField>
    </>
  );
}
