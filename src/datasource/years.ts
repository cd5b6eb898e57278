import { t } from '@grafana/i18n';

const FIRST = Date.UTC(1678, 0);
const END = Date.UTC(2262, 0);

/**
 * The reason to refuse a time range that Grafana's server cannot pass on. It counts nanoseconds in 64 bits,
 * so the backend would get other years, and could not tell. An end that is not known is NaN.
 */
export function yearsProblem(from: number, to: number): string | undefined {
  return from < FIRST || to >= END
    ? t('years.outside', 'Grafana can only show the years 1678 to 2261. Keep the time range within them.')
    : undefined;
}
