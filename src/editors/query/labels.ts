import { t } from '@grafana/i18n';

import type { Aggregate, Combine, Editor, Fill, Format, Model, Operator, Order, Read } from '../../model';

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
  {
    value: 'avg',
    label: t('read-fields.average', 'Average'),
    description: t('labels.mean-points', 'The mean of the points'),
  },
  { value: 'min', label: t('labels.minimum', 'Minimum'), description: t('labels.lowest-point', 'The lowest point') },
  { value: 'max', label: t('labels.maximum', 'Maximum'), description: t('labels.highest-point', 'The highest point') },
  { value: 'sum', label: t('labels.sum', 'Sum'), description: t('labels.total-points', 'The total of the points') },
  { value: 'count', label: t('labels.count', 'Count'), description: t('labels.number-points', 'The number of points') },
  { value: 'first', label: t('labels.first', 'First'), description: t('labels.earliest-point', 'The earliest point') },
  { value: 'last', label: t('labels.last', 'Last'), description: t('labels.latest-point', 'The latest point') },
  {
    value: 'increase',
    label: t('labels.increase', 'Increase'),
    description: t('labels.counter-rise-across', 'A counter’s rise, across restarts'),
  },
  {
    value: 'rate',
    label: t('labels.counter-rate', 'Counter rate'),
    description: t('labels.counter-rise-per', 'A counter’s rise per second'),
  },
  {
    value: 'timeAvg',
    label: t('labels.time-average', 'Time average'),
    description: t('labels.weighted-by-how', 'Weighted by how long values held'),
  },
  {
    value: 'timeOn',
    label: t('labels.time-on', 'Time on'),
    description: t('labels.seconds-spent-true', 'Seconds spent true or non-zero'),
  },
  {
    value: 'integral',
    label: t('labels.integral', 'Integral'),
    description: t('labels.each-value-times', 'Each value times the time it held: kW to kWh'),
  },
  {
    value: 'duration',
    label: t('labels.duration', 'Duration'),
    description: t('labels.seconds-for-which', 'Seconds for which While is true'),
  },
  {
    value: 'share',
    label: t('labels.share-time', 'Share of time'),
    description: t('labels.duration-as-part', 'The duration as a part of the interval'),
  },
  {
    value: 'starts',
    label: t('labels.starts', 'Starts'),
    description: t('labels.how-often-while', 'How often While became true, or a value began'),
  },
  {
    value: 'age',
    label: t('labels.age', 'Age'),
    description: t('labels.seconds-since-last', 'Seconds since the last point'),
  },
  {
    value: 'range',
    label: t('labels.range', 'Range'),
    description: t('labels.highest-less-lowest', 'The highest minus the lowest'),
  },
  {
    value: 'stddev',
    label: t('labels.standard-deviation', 'Standard deviation'),
    description: t('labels.how-far-points', 'How far the points spread'),
  },
  {
    value: 'variance',
    label: t('labels.variance', 'Variance'),
    description: t('labels.square-deviation', 'The square of the deviation'),
  },
  {
    value: 'changes',
    label: t('labels.changes', 'Changes'),
    description: t('labels.how-often-value', 'How often the value changed'),
  },
  {
    value: 'delta',
    label: t('labels.delta', 'Delta'),
    description: t('labels.last-point-less', 'The last point minus the first'),
  },
  { value: 'median', label: t('labels.median', 'Median'), description: t('labels.middle-point', 'The middle point') },
  {
    value: 'p95',
    label: t('labels.95th-percentile', '95th percentile'),
    description: t('labels.type-any-other', 'Type any other, such as p99.9'),
  },
];

export const combineOptions = (): Array<Option<Combine>> => [
  { value: 'sum', label: t('labels.sum', 'Sum') },
  { value: 'avg', label: t('read-fields.average', 'Average') },
  { value: 'min', label: t('labels.minimum', 'Minimum') },
  { value: 'max', label: t('labels.maximum', 'Maximum') },
  { value: 'count', label: t('labels.count', 'Count') },
];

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
