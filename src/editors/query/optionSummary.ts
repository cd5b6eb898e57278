import { t } from '@grafana/i18n';

import { type FilledQuery, QUERY_DEFAULTS } from '../../model';
import { betweenOptions } from './labels';

/** The collapsed options that are set, so that nothing changes a result unseen. */
export function optionSummary(query: FilledQuery): string[] {
  const { legend, timezone, expr, carryIn, offset, wholeBuckets, fillFor, restartBelow, limit, order } = query;
  const { steps, holdFor, rollover, timeShift } = query;
  const between = betweenOptions().find(({ value }) => value === query.between)?.label ?? query.between;
  const signalTag = query.model === 'table' && query.signalTag;
  const builder = [
    signalTag && t('option-summary.signal-tag', 'Signal tag: {{signalTag}}', { signalTag }),
    expr && t('option-summary.condition', 'Condition: {{where}}', { where: expr }),
    carryIn === true && t('option-summary.start-from-last-on', 'Start from last value: On'),
    carryIn === false && t('option-summary.start-from-last-off', 'Start from last value: Off'),
    steps && (query.read === 'auto' || query.read === 'raw') && t('held-options.steps', 'Steps'),
    holdFor && t('option-summary.hold-for', 'Hold for: {{holdFor}}', { holdFor }),
    query.between !== QUERY_DEFAULTS.between &&
      t('option-summary.between-points', 'Between points: {{between}}', { between }),
    rollover && t('option-summary.rollover', 'Rollover: {{rollover}}', { rollover }),
    offset && t('option-summary.interval-starts-at', 'Interval starts at: {{offset}}', { offset }),
    wholeBuckets && t('builder-options.whole-buckets', 'Whole buckets'),
    fillFor && t('option-summary.fill-for', 'Fill for: {{fillFor}}', { fillFor }),
    restartBelow !== undefined &&
      restartBelow !== null &&
      t('option-summary.restart-below', 'Restart below: {{restartBelow}}', { restartBelow }),
    limit && t('option-summary.limit', 'Limit: {{limit}}', { limit }),
    order && (order === 'desc' ? t('labels.newest-first', 'Newest first') : t('labels.oldest-first', 'Oldest first')),
  ];
  const all = [
    query.keepTable && t('options.keep-table', 'Keep table'),
    legend && t('option-summary.legend', 'Legend: {{legend}}', { legend }),
    timezone && t('option-summary.time-zone', 'Time zone: {{timezone}}', { timezone }),
  ];
  const sql = [timeShift && t('option-summary.time-shift', 'Time shift: {{timeShift}}', { timeShift })];
  return [...all, ...(query.editor === 'builder' ? builder : sql)].filter((line): line is string => Boolean(line));
}
