import { t } from '@grafana/i18n';

import {
  type Aggregate,
  type Between,
  type Combine,
  describeAggregates,
  type Editor,
  type Fill,
  type Format,
  type Model,
  type Operator,
  type Order,
  type Read,
} from '../../model';

export interface Option<T> {
  value: T;
  label: string;
  description?: string;
}

export const modelOptions = (): Array<Option<Model>> => [
  { value: 'tree', label: t('labels.tree', 'Tree') },
  { value: 'table', label: t('shapes.table', 'Table') },
];

export const editorOptions = (): Array<Option<Editor>> => [
  { value: 'builder', label: t('labels.builder', 'Builder') },
  { value: 'sql', label: t('labels.sql', 'SQL') },
];

export const formatOptions = (): Array<Option<Format>> => [
  { value: 'timeseries', label: t('shapes.time-series', 'Time series') },
  { value: 'table', label: t('labels.table', 'Table') },
  { value: 'logs', label: t('labels.logs', 'Logs') },
  {
    value: 'wide',
    label: t('labels.wide', 'Wide'),
    description: t('labels.one-table-with', 'One table with a column for each series, for CSV and XY charts'),
  },
];

export const readOptions = (): Array<Option<Read>> => [
  {
    value: 'auto',
    label: t('options.auto', 'Auto'),
    description: t('labels.real-points-downsampled', 'Real points, downsampled to fit the panel. No spike is lost.'),
  },
  { value: 'raw', label: t('labels.raw', 'Raw'), description: t('labels.every-point', 'Every point') },
  {
    value: 'aggregate',
    label: t('labels.aggregate', 'Aggregate'),
    description: t('labels.one-value-for', 'One value for each interval'),
  },
  {
    value: 'latest',
    label: t('labels.latest', 'Latest'),
    description: t('labels.last-point-each', 'The last point of each series, however old'),
  },
  {
    value: 'sampled',
    label: t('labels.sampled', 'Sampled'),
    description: t('labels.held-value-at', 'The held value at the start of each interval'),
  },
  {
    value: 'episodes',
    label: t('annotation-editor.episodes', 'Episodes'),
    description: t('labels.one-row-for', 'One row for each stop, excursion or batch'),
  },
];

export const aggregateOptions = (): Array<Option<Aggregate>> => [
  ...describeAggregates(),
  {
    value: 'p95',
    label: t('labels.95th-percentile', '95th percentile'),
    description: t('labels.type-any-other', 'Type any other, such as p99.9'),
  },
];

export const combineOptions = (): Array<Option<Combine>> => [
  { value: 'sum', label: t('labels.total', 'Total') },
  { value: 'avg', label: t('labels.mean', 'Mean') },
  { value: 'median', label: t('aggregates.median', 'Median') },
  { value: 'min', label: t('aggregates.min', 'Minimum') },
  { value: 'max', label: t('aggregates.max', 'Maximum') },
  { value: 'count', label: t('labels.number-of-devices', 'Number of devices') },
];

/** The value of the option that opens a box for an expression. It is never stored. */
export const EXPRESSION = 'ƒ(…)';

export const expressionOption = (): Option<string> => ({
  value: EXPRESSION,
  label: t('labels.expression', 'Expression'),
  description: t('labels.compare-or-calculate', 'Compare signals, or calculate with them'),
});

export const binsText = (signal: string, width: string) =>
  t('labels.in-bins-of', '{{signal}} in bins of {{width}}', { signal, width });

export const intervalOptions = (): Array<Option<string>> => [
  ...['10s', '1m', '5m', '15m', '1h', '8h', '1d', '1w', '1mo', '1y'].map((value) => ({ value, label: value })),
  { value: 'range', label: t('read-fields.whole-range', 'Whole range') },
];

export const fillOptions = (): Array<Option<Fill>> => [
  { value: 'none', label: t('time-shift-field.none', 'None') },
  { value: 'previous', label: t('labels.previous', 'Previous') },
  { value: 'linear', label: t('labels.linear', 'Linear') },
  { value: 'zero', label: t('labels.zero', 'Zero') },
];

export const betweenOptions = (): Array<Option<Between>> => [
  {
    value: 'previous',
    label: t('labels.previous-value', 'Previous value'),
    description: t('labels.value-holds-until', 'A value holds until the next point'),
  },
  {
    value: 'linear',
    label: t('labels.linear', 'Linear'),
    description: t('labels.value-runs-on', 'The value runs on a straight line'),
  },
  {
    value: 'next',
    label: t('labels.next-value', 'Next value'),
    description: t('labels.point-describes-time', 'A point describes the time before it'),
  },
];

export const orderOptions = (): Array<Option<Order>> => [
  { value: 'asc', label: t('labels.oldest-first', 'Oldest first') },
  { value: 'desc', label: t('labels.newest-first', 'Newest first') },
];

export const operatorOptions = (): Array<Option<Operator>> => [
  { value: '=', label: t('labels.is', 'is') },
  { value: '!=', label: t('labels.not', 'is not') },
  { value: '=|', label: t('labels.one', 'is one of') },
  { value: '!=|', label: t('labels.none', 'is none of') },
  { value: '=~', label: t('labels.matches', 'matches') },
  { value: '!~', label: t('labels.does-not-match', 'does not match') },
  { value: '<', label: '<' },
  { value: '<=', label: '≤' },
  { value: '>', label: '>' },
  { value: '>=', label: '≥' },
];
