// The times for which a query gives values.
import { t } from '@grafana/i18n';

import { type FilledQuery, hasFormulas, OF_NEWEST_POINT, plainText, simpleLength } from '../../../model';
import { lengthText } from './words';

const MINUTES: Record<string, number | undefined> = { minute: 1, hour: 60, day: 1440, week: 7 * 1440 };
const DAY = 1440;

function minutesOf(text: string): number {
  const [, hours, minutes] = /^(\d{1,2}):(\d\d)$/.exec(plainText(text).trim()) ?? [];
  const length = simpleLength(text);
  return length ? length.count * (MINUTES[length.unit] ?? NaN) : Number(hours) * 60 + Number(minutes);
}

/** The time of day at which the buckets start, if it is the same on each day. */
function startOfDay(interval: string, offset: string): string | undefined {
  const [step, start] = [minutesOf(interval), minutesOf(offset)];
  const keepsTime = DAY % step === 0 || step % DAY === 0;
  const twoDigits = (number: number) => String(number).padStart(2, '0');
  return keepsTime && step > 60 && Number.isInteger(start) && start < DAY
    ? `${twoDigits(Math.floor(start / 60))}:${twoDigits(start % 60)}`
    : undefined;
}

function stepText({ read, interval = '', offset }: FilledQuery): string {
  const length = interval
    ? lengthText(interval, { afterPer: true })
    : t('sentence.automatic-interval', 'automatic interval');
  const step =
    read === 'sampled'
      ? t('sentence.sampled-every', 'sampled every {{length}}', { length })
      : t('sentence.per', 'per {{length}}', { length });
  if (!offset) {
    return step;
  }
  const time = startOfDay(interval, String(offset));
  return time
    ? t('sentence.from-time', '{{step}} from {{time}}', { step, time })
    : t('sentence.shifted-by', '{{step}} shifted by {{offset}}', { step, offset: lengthText(offset) });
}

function fillText({ read, fill, fillFor }: FilledQuery): string | undefined {
  // A sample holds the previous value anyway, and a line between points is told with the value.
  if (read === 'sampled' && fill !== 'zero') {
    return undefined;
  }
  return {
    none: undefined,
    previous: fillFor
      ? t('sentence.fill-previous-for', 'gaps filled with the previous value for up to {{length}}', {
          length: lengthText(fillFor),
        })
      : t('sentence.fill-previous', 'gaps filled with the previous value'),
    linear: t('sentence.fill-linear', 'gaps filled linearly'),
    zero: t('sentence.fill-zero', 'gaps filled with zero'),
  }[fill];
}

export function bucketClauses(query: FilledQuery): Array<string | false | undefined> {
  const { read, interval, aggregates, window, wholeBuckets, cumulative } = query;
  const isOneValue = !hasFormulas(query) && aggregates.every((name) => OF_NEWEST_POINT.includes(name));
  if (read !== 'sampled' && (read !== 'aggregate' || isOneValue)) {
    return [];
  }
  if (interval !== 'range') {
    return [
      stepText(query),
      read === 'aggregate' && wholeBuckets && t('sentence.whole-buckets', 'whole buckets only'),
      window && t('sentence.moving-window', 'in a moving window of {{length}}', { length: lengthText(window) }),
      fillText(query),
      cumulative && t('sentence.running-total', 'as a running total'),
    ];
  }
  if (read === 'sampled') {
    return [t('sentence.at-range-start', 'at the start of the range')];
  }
  return [
    window
      ? t('sentence.range-end', 'over the {{length}} up to the end of the range', { length: lengthText(window) })
      : t('sentence.whole-range', 'over the whole range'),
  ];
}
