import { t } from '@grafana/i18n';

import { holdsOrCalculates } from './calculations';
import { isOfficial } from './official';
import { type IoTDBQuery, withDefaults } from './query';

const TIME_MACRO = /(\$\{?|\[\[)__(from|to|time|interval)/;

/** Why a query cannot keep appending points, or undefined if it can. The backend holds the same rules. */
export function whyNotLive(query: IoTDBQuery): string | undefined {
  const { editor, format, read, expr = '' } = withDefaults(query);
  if (isOfficial(query) || editor === 'sql') {
    return t(
      'live.only-builder-queries',
      'Only builder queries can be live: the rows of a SQL statement may change as new points arrive.'
    );
  }
  if (format !== 'timeseries') {
    return t('live.only-time-series', 'Only the time series format can be live.');
  }
  if (read === 'aggregate') {
    return t(
      'live.aggregates-cannot-be',
      'Aggregates cannot be live, because a bucket changes while it fills. Use the dashboard refresh.'
    );
  }
  if (holdsOrCalculates(query)) {
    return t(
      'live.held-values-and',
      'Held values and calculations cannot be live, because a late point of one signal changes what was drawn of another. Use the dashboard refresh.'
    );
  }
  if (TIME_MACRO.test(expr)) {
    return t(
      'live.condition-with-time',
      'A condition with a time macro cannot be live, because viewers with other ranges share the stream.'
    );
  }
  return undefined;
}
