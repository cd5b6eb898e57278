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

const SHARED_FUNCTIONS = {
  avg: 'The mean',
  count: 'The number of points',
  sum: 'The total',
  extreme: 'The value farthest from zero',
  max_by: 'max_by(x, y): x where y is highest',
  min_by: 'min_by(x, y): x where y is lowest',
  mode: 'The most frequent value',
  stddev: 'The sample standard deviation',
  stddev_pop: 'The population standard deviation',
  variance: 'The sample variance',
  var_pop: 'The population variance',
  diff: 'The difference from the point before',
  cast: 'cast(x AS DOUBLE)',
  round: 'round(x, places)',
  abs: 'The absolute value',
  ceil: 'Rounded up',
  floor: 'Rounded down',
  sqrt: 'The square root',
  exp: 'e to the power of x',
  ln: 'The natural logarithm',
  log10: 'The logarithm to base 10',
  sin: 'The sine',
  cos: 'The cosine',
  tan: 'The tangent',
  replace: "replace(x, 'old', 'new')",
  substring: 'substring(x, start, length)',
  lower: 'In lower case',
  upper: 'In upper case',
  length: 'The length of a text',
  trim: 'Without spaces at either end',
};

/** Function names, each with a line of help. */
export const FUNCTIONS: Record<Model, Record<string, string>> = {
  tree: {
    ...SHARED_FUNCTIONS,
    min_value: 'The lowest value',
    max_value: 'The highest value',
    first_value: 'The earliest value',
    last_value: 'The latest value',
    min_time: 'The time of the earliest point',
    max_time: 'The time of the latest point',
    time_duration: 'From the earliest point to the latest',
    derivative: 'The change for each tick of time',
    difference: 'The change from the point before',
    non_negative_derivative: 'The size of the derivative',
    non_negative_difference: 'The size of the change',
    time_difference: 'The time since the point before',
    change_points: 'The points at which the value changes',
    top_k: "top_k(x, 'k'='3'): the highest points",
    bottom_k: "bottom_k(x, 'k'='3'): the lowest points",
    M4: "M4(x, 'timeInterval'='$__interval_ms'): first, last, lowest and highest of each window",
  },
  table: {
    ...SHARED_FUNCTIONS,
    min: 'The lowest value',
    max: 'The highest value',
    first: 'The earliest value',
    last: 'The latest value',
    first_by: 'first_by(x, y): x at the earliest y',
    last_by: 'last_by(x, y): x at the latest y',
    date_bin: 'date_bin(1h, time): the start of the bucket',
    date_bin_gapfill: 'date_bin, with a row for each empty bucket',
    coalesce: 'The first argument that is not null',
    concat: 'Texts joined together',
    starts_with: "starts_with(x, 'prefix')",
    ends_with: "ends_with(x, 'suffix')",
    now: 'The present time',
  },
};

const SHARED_MACROS = {
  $__timeFrom: 'The start of the time range',
  $__timeTo: 'The end of the time range',
  $__interval: 'The panel’s interval, as a duration',
  $__interval_ms: 'The panel’s interval, in milliseconds',
  $__from: 'The start of the time range, in epoch milliseconds',
  $__to: 'The end of the time range, in epoch milliseconds',
  $__adHocFilters: 'The dashboard’s filters, as a condition',
};

/** Macros as they are typed, each with a line of help. */
export const MACROS: Record<Model, Record<string, string>> = {
  tree: {
    $__timeFilter: 'The time range, as a condition',
    $__timeGroup: 'The panel’s buckets: GROUP BY $__timeGroup',
    ...SHARED_MACROS,
  },
  table: {
    '$__timeFilter(time)': 'The time range, as a condition',
    '$__timeGroupAlias(time)': 'The start of the row’s bucket, named time',
    '$__timeGroup(time)': 'The start of the row’s bucket; a second argument sets its length',
    ...SHARED_MACROS,
  },
};
