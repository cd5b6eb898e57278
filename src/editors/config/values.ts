// The forms that values in `jsonData` may have. Every viewer can read it, so text of any other form is not saved.
import { plainText } from '../../model';

/** IoTDB also allows & and =, which would let in `ana&password=secret`. */
export const isUserName = (text: string) => /^[\p{L}\p{N}_.@!#$%^*()+-]+$/u.test(text);

export const isDatabaseName = (text: string) => /^[\p{L}\p{N}_.-]+$/u.test(text);

export const isHostName = (text: string) => /^[\p{L}\p{N}_][\p{L}\p{N}_.-]*$/u.test(text) && !/^[\d.]+$/.test(text);

/** A path, or names and wildcards with dots between them. Only a quoted name may hold other characters. */
export const isSeriesPattern = (text: string) =>
  /^root\./i.test(text) || /^[\p{L}\p{N}_.*{},-]+$/u.test(text.replace(/`[^`]*`|"[^"]*"/g, '_'));

/** Such as 15m, 1h30m, 8 hours or 15分钟. The backend knows the units. */
export const isLength = (text: string) => /^(?:0|(?:\d+(?:\.\d+)? *\p{L}+ *)+)$/u.test(plainText(text));

/** Only Grafana's custom units, such as `suffix: t`, hold a colon or a space. */
export const isUnit = (text: string) =>
  /^(?:(?:prefix|suffix|si|count|currency|time|bool):.+|[^\s:：=＝@]+)$/.test(text);

export function isIpAddress(text: string): boolean {
  if (/^\d{1,3}(\.\d{1,3}){3}$/.test(text)) {
    return text.split('.').every((part) => Number(part) <= 255);
  }
  return /^[\da-f:.]+(%\w+)?$/i.test(text) && succeeds(() => new URL(`http://[${text.split('%')[0]}]`));
}

export function isTimeZone(text: string): boolean {
  const isOffset = /^(?:z|(?:UTC|GMT|UT)?[+-]\d{1,2}(?::?[0-5]\d)?)$/i.test(text);
  return isOffset || succeeds(() => new Intl.DateTimeFormat('en', { timeZone: text }));
}

function succeeds(attempt: () => unknown): boolean {
  try {
    attempt();
    return true;
  } catch {
    return false;
  }
}
