import { holdsOrCalculates } from './calculations';
import { isOfficial } from './official';
import { type IoTDBQuery, withDefaults } from './query';

const TIME_MACRO = /(\$\{?|\[\[)__(from|to|time|interval)/;

/** Why a query cannot keep appending points, or undefined if it can. The backend holds the same rules. */
export function whyNotLive(query: IoTDBQuery): string | undefined {
  const { editor, format, read, where = '' } = withDefaults(query);
  if (isOfficial(query) || editor === 'sql') {
    return 'Only builder queries can be live: the rows of a SQL statement may change as new points arrive.';
  }
  if (format !== 'timeseries') {
    return 'Only the time series format can be live.';
  }
  if (read === 'aggregate') {
    return 'Aggregates cannot be live, because a bucket changes while it fills. Use the dashboard refresh.';
  }
  if (holdsOrCalculates(query)) {
    return 'Held values and calculations cannot be live, because a late point of one signal changes what was drawn of another. Use the dashboard refresh.';
  }
  if (TIME_MACRO.test(where)) {
    return 'A condition with a time macro cannot be live, because viewers with other ranges share the stream.';
  }
  return undefined;
}
