import { t } from '@grafana/i18n';

import { isForever, isModulus, isShare, plainPath, type SignalEntry } from '../../../model';
import type { TextForm } from '../useCheckedText';
import { isLength, isSeriesPattern, isUnit } from '../values';

export interface Column {
  label: string;
  tooltip: string;
  /** In grid units. The column without one takes the rest. */
  width?: number;
}

type TextName = Exclude<keyof SignalEntry, 'between'>;

/** The fields of an entry, in the table's order. */
export const signalColumns = (): Record<TextName, Column & TextForm> & { between: Column } => ({
  match: {
    label: t('columns.match', 'Match'),
    tooltip: t(
      'columns.path-such-as',
      'A path such as root.site.*.meter.kwh, or database.table.field. Both can have wildcards.'
    ),
    isValid: (text) => isSeriesPattern(plainPath(text)),
    toStored: plainPath,
    advice: t('columns.enter-path', 'Enter a path from root, or database.table.field.'),
    isVerbatim: true,
  },
  between: {
    label: t('held-options.between-points', 'Between points'),
    tooltip: t('columns.what-signal-does', 'What the signal does from one point to the next.'),
    width: 22,
  },
  holdFor: {
    label: t('held-options.hold-for', 'Hold for'),
    tooltip: t(
      'columns.longest-time-that',
      'The longest time that a value holds, such as 15m. Enter forever for a signal that reports only on change.'
    ),
    width: 11,
    isValid: (text) => isForever(text) || isLength(text),
    advice: t('columns.enter-length', 'Enter a length such as 15m, or forever.'),
  },
  rollover: {
    label: t('held-options.rollover', 'Rollover'),
    tooltip: t('held-options.value-at-which', 'The value at which a counter wraps to zero, such as 65536.'),
    width: 12,
    isValid: isModulus,
    advice: t('held-options.use-number-above', 'Use a number above 0, such as 65536.'),
    toStored: Number,
  },
  restartBelow: {
    label: t('builder-options.restart-below', 'Restart below'),
    tooltip: t(
      'columns.counter-has-restarted',
      'A counter has restarted from zero when it falls below this share of its last value. Setting it turns off the cleaning of glitches.'
    ),
    width: 14,
    isValid: isShare,
    advice: t('builder-options.use-number-from', 'Use a number from 0 to 1, such as 0.9.'),
    toStored: Number,
  },
  unit: {
    label: t('columns.unit', 'Unit'),
    tooltip: t('columns.unit-such-as', 'A unit such as kWh, or the id of one of Grafana’s, such as lengthkm.'),
    width: 11,
    isValid: isUnit,
    advice: t('columns.enter-unit', 'Enter only a unit, such as kWh.'),
    isVerbatim: true,
  },
});
