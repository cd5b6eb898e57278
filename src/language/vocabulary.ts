import { t } from '@grafana/i18n';

import type { Model } from '../model';

const list = (text: string) => text.trim().split(/\s*,\s*/);

const SHARED_KEYWORDS = `SELECT, FROM, WHERE, AND, OR, NOT, AS, IN, BETWEEN, LIKE, IS NULL, IS NOT NULL, GROUP BY, HAVING,
  ORDER BY, ASC, DESC, LIMIT, OFFSET, FILL, PREVIOUS, LINEAR, CASE, WHEN, THEN, ELSE, END, TRUE, FALSE, NULL, EXPLAIN,
  SHOW DATABASES, SHOW DEVICES, COUNT DEVICES`;

/** The words of statements that read; a query can hold no others. */
export const KEYWORDS: Record<Model, string[]> = {
  tree: list(`${SHARED_KEYWORDS}, LAST, ALIGN BY DEVICE, LEVEL, TAGS, VARIATION, CONDITION, SESSION, SLIMIT, SOFFSET,
    REGEXP, CONTAINS, SHOW TIMESERIES, SHOW CHILD PATHS, SHOW CHILD NODES, COUNT TIMESERIES, COUNT NODES`),
  table: list(`${SHARED_KEYWORDS}, DISTINCT, JOIN, INNER JOIN, FULL JOIN, ON, USING, METHOD, CONSTANT, TIME_BOUND,
    FILL_GROUP, NULLS FIRST, NULLS LAST, SHOW TABLES, DESCRIBE`),
};

const sharedFunctions = () => ({
  avg: t('vocabulary.mean', 'The mean'),
  count: t('aggregates.count-description', 'The number of points'),
  sum: t('vocabulary.total', 'The total'),
  extreme: t('vocabulary.value-farthest-from', 'The value farthest from zero'),
  max_by: t('vocabulary.max-by-x', 'max_by(x, y): x where y is highest'),
  min_by: t('vocabulary.min-by-x', 'min_by(x, y): x where y is lowest'),
  mode: t('vocabulary.most-frequent-value', 'The most frequent value'),
  stddev: t('vocabulary.sample-standard-deviation', 'The sample standard deviation'),
  stddev_pop: t('vocabulary.population-standard-deviation', 'The population standard deviation'),
  variance: t('vocabulary.sample-variance', 'The sample variance'),
  var_pop: t('vocabulary.population-variance', 'The population variance'),
  diff: t('vocabulary.difference-from-point', 'The difference from the point before'),
  cast: 'cast(x AS DOUBLE)',
  round: 'round(x, places)',
  abs: t('vocabulary.absolute-value', 'The absolute value'),
  ceil: t('vocabulary.rounded-up', 'Rounded up'),
  floor: t('vocabulary.rounded-down', 'Rounded down'),
  sqrt: t('vocabulary.square-root', 'The square root'),
  exp: t('vocabulary.e-power-x', 'e to the power of x'),
  ln: t('vocabulary.natural-logarithm', 'The natural logarithm'),
  log10: t('vocabulary.logarithm-base-10', 'The logarithm to base 10'),
  sin: t('vocabulary.sine', 'The sine'),
  cos: t('vocabulary.cosine', 'The cosine'),
  tan: t('vocabulary.tangent', 'The tangent'),
  replace: "replace(x, 'old', 'new')",
  substring: 'substring(x, start, length)',
  lower: t('vocabulary.in-lower-case', 'In lower case'),
  upper: t('vocabulary.in-upper-case', 'In upper case'),
  length: t('vocabulary.length-text', 'The length of a text'),
  trim: t('vocabulary.without-spaces-at', 'Without spaces at either end'),
});

/** Function names, each with a line of help. */
export const functionHelp = (): Record<Model, Record<string, string>> => ({
  tree: {
    ...sharedFunctions(),
    min_value: t('vocabulary.lowest-value', 'The lowest value'),
    max_value: t('vocabulary.highest-value', 'The highest value'),
    first_value: t('vocabulary.earliest-value', 'The earliest value'),
    last_value: t('vocabulary.latest-value', 'The latest value'),
    min_time: t('vocabulary.time-earliest-point', 'The time of the earliest point'),
    max_time: t('vocabulary.time-latest-point', 'The time of the latest point'),
    time_duration: t('vocabulary.from-earliest-point', 'From the earliest point to the latest'),
    derivative: t('vocabulary.change-for-each', 'The change for each tick of time'),
    difference: t('vocabulary.change-from-point', 'The change from the point before'),
    non_negative_derivative: t('vocabulary.size-derivative', 'The size of the derivative'),
    non_negative_difference: t('vocabulary.size-change', 'The size of the change'),
    time_difference: t('vocabulary.time-since-point', 'The time since the point before'),
    change_points: t('vocabulary.points-at-which', 'The points at which the value changes'),
    top_k: t('vocabulary.top-k-x', "top_k(x, 'k'='3'): the highest points"),
    bottom_k: t('vocabulary.bottom-k-x', "bottom_k(x, 'k'='3'): the lowest points"),
    M4: t(
      'vocabulary.m4-x-timeinterval',
      "M4(x, 'timeInterval'='$__interval_ms'): first, last, lowest and highest of each window"
    ),
  },
  table: {
    ...sharedFunctions(),
    min: t('vocabulary.lowest-value', 'The lowest value'),
    max: t('vocabulary.highest-value', 'The highest value'),
    first: t('vocabulary.earliest-value', 'The earliest value'),
    last: t('vocabulary.latest-value', 'The latest value'),
    first_by: t('vocabulary.first-by-x', 'first_by(x, y): x at the earliest y'),
    last_by: t('vocabulary.last-by-x', 'last_by(x, y): x at the latest y'),
    date_bin: t('vocabulary.date-bin-1h', 'date_bin(1h, time): the start of the bucket'),
    date_bin_gapfill: t('vocabulary.date-bin-with', 'date_bin, with a row for each empty bucket'),
    coalesce: t('vocabulary.first-argument-that', 'The first argument that is not null'),
    concat: t('vocabulary.texts-joined-together', 'Texts joined together'),
    starts_with: "starts_with(x, 'prefix')",
    ends_with: "ends_with(x, 'suffix')",
    now: t('vocabulary.present-time', 'The present time'),
  },
});

const sharedMacros = () => ({
  $__timeFrom: t('vocabulary.start-time-range', 'The start of the time range'),
  $__timeTo: t('vocabulary.end-time-range', 'The end of the time range'),
  $__interval: t('vocabulary.panel-interval-as', 'The panel’s interval, as a duration'),
  $__interval_ms: t('vocabulary.panel-interval-in', 'The panel’s interval, in milliseconds'),
  $__from: t('vocabulary.start-time-range-in', 'The start of the time range, in epoch milliseconds'),
  $__to: t('vocabulary.end-time-range-in', 'The end of the time range, in epoch milliseconds'),
  $__adHocFilters: t('vocabulary.dashboard-filters-as', 'The dashboard’s filters, as a condition'),
});

/** Macros as they are typed, each with a line of help. */
export const macroHelp = (): Record<Model, Record<string, string>> => ({
  tree: {
    $__timeFilter: t('vocabulary.time-range-as', 'The time range, as a condition'),
    $__timeGroup: t('vocabulary.panel-buckets-group', 'The panel’s buckets: GROUP BY $__timeGroup'),
    ...sharedMacros(),
  },
  table: {
    '$__timeFilter(time)': t('vocabulary.time-range-as', 'The time range, as a condition'),
    '$__timeGroupAlias(time)': t('vocabulary.start-row-bucket', 'The start of the row’s bucket, named time'),
    '$__timeGroup(time)': t(
      'vocabulary.start-row-bucket-second',
      'The start of the row’s bucket; a second argument sets its length'
    ),
    ...sharedMacros(),
  },
});
