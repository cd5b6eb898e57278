import { plainText } from './fullWidth';

const SPELLINGS = {
  millisecond: /^(ms|msecs?|milliseconds?|毫秒)$/i,
  second: /^(s|secs?|seconds?|秒钟?)$/i,
  // M is a month, as it is in Grafana.
  month: /^(M|[mM](o|ons?|onths?)|个?月)$/,
  minute: /^(m|mins?|minutes?|分钟?)$/i,
  hour: /^(h|hrs?|hours?|(个?小)?时)$/i,
  day: /^(d|days?|天|日)$/i,
  week: /^(w|weeks?|周|个?星期)$/i,
  year: /^(y|yrs?|years?|年)$/i,
};

export type LengthUnit = keyof typeof SPELLINGS;

/** A length of one number and one unit, such as 8h, 8 hours or 15分钟. The backend reads others too, such as 1h30m. */
export function simpleLength(text: unknown): { count: number; unit: LengthUnit } | undefined {
  const [, count, word = ''] = /^(\d+(?:\.\d+)?)\s*(\p{L}+)$/u.exec(plainText(String(text ?? '')).trim()) ?? [];
  const unit = (Object.keys(SPELLINGS) as LengthUnit[]).find((name) => SPELLINGS[name].test(word));
  return unit && { count: Number(count), unit };
}
