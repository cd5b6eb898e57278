import React from 'react';

import { t } from '@grafana/i18n';
import { Box, Text } from '@grafana/ui';
import { compact } from 'lodash';

import type { AppliedSignal } from '../../../api';
import { isForever } from '../../../model';

function betweenText(between: string): string {
  switch (between.toLowerCase()) {
    case 'linear':
      return t('applied-signals.linear', 'is linear between points');
    case 'next':
      return t('applied-signals.next', 'takes the next value between points');
    default:
      return t('applied-signals.previous', 'keeps the previous value between points');
  }
}

function entryText({ match, between, holdFor, rollover, restartBelow, unit }: AppliedSignal): string {
  const facts = compact([
    between && betweenText(between),
    holdFor &&
      (isForever(holdFor)
        ? t('applied-signals.holds-for-ever', 'holds for ever')
        : t('applied-signals.holds-for', 'holds for {{holdFor}}', { holdFor })),
    rollover && t('applied-signals.rolls-over', 'rolls over at {{rollover}}', { rollover }),
    restartBelow && t('applied-signals.restarts-below', 'restarts below {{restartBelow}}', { restartBelow }),
    unit && t('applied-signals.has-unit', 'has the unit {{unit}}', { unit }),
  ]);
  return `${match} ${facts.join(t('sentence.comma', ', '))}`;
}

/** What the data source's signals say of the query's series, so that nothing changes a result unseen. */
export function AppliedSignals({ entries }: { entries: AppliedSignal[] }) {
  return entries.length === 0 ? null : (
    <Box paddingX={1}>
      <Text variant="bodySmall" color="secondary">
        {t(
          'applied-signals.from-data-source',
          'From the data source: {{entries}}. This wins over the query’s options.',
          {
            entries: entries.map(entryText).join(t('applied-signals.semicolon', '; ')),
          }
        )}
      </Text>
    </Box>
  );
}
