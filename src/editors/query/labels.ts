import type { Aggregate, Combine, Editor, Fill, Format, Model, Operator, Order, Read } from '../../model';

export interface Option<T> {
  value: T;
  label: string;
  description?: string;
}

export const MODEL_OPTIONS: Array<Option<Model>> = [
  { value: 'tree', label: 'Tree' },
  { value: 'table', label: 'Table' },
];

export const EDITOR_OPTIONS: Array<Option<Editor>> = [
  { value: 'builder', label: 'Builder' },
  { value: 'sql', label: 'SQL' },
];

export const FORMAT_OPTIONS: Array<Option<Format>> = [
  { value: 'timeseries', label: 'Time series' },
  { value: 'table', label: 'Table' },
  { value: 'logs', label: 'Logs' },
  { value: 'wide', label: 'Wide', description: 'One table with a column for each series, for CSV and XY charts' },
];

export const READ_OPTIONS: Array<Option<Read>> = [
  { value: 'auto', label: 'Auto', description: 'Real points, downsampled to fit the panel. No spike is lost.' },
  { value: 'raw', label: 'Raw', description: 'Every point' },
  { value: 'aggregate', label: 'Aggregate', description: 'One value for each interval' },
  { value: 'latest', label: 'Latest', description: 'The last point of each series, however old' },
  { value: 'sampled', label: 'Sampled', description: 'The held value at the start of each interval' },
  { value: 'episodes', label: 'Episodes', description: 'One row for each stop, excursion or batch' },
];

export const AGGREGATE_OPTIONS: Array<Option<Aggregate>> = [
  { value: 'avg', label: 'Average', description: 'The mean of the points' },
  { value: 'min', label: 'Minimum', description: 'The lowest point' },
  { value: 'max', label: 'Maximum', description: 'The highest point' },
  { value: 'sum', label: 'Sum', description: 'The total of the points' },
  { value: 'count', label: 'Count', description: 'The number of points' },
  { value: 'first', label: 'First', description: 'The earliest point' },
  { value: 'last', label: 'Last', description: 'The latest point' },
  { value: 'increase', label: 'Increase', description: 'A counter’s rise, across restarts' },
  { value: 'rate', label: 'Counter rate', description: 'A counter’s rise per second' },
  { value: 'timeAvg', label: 'Time average', description: 'Weighted by how long values held' },
  { value: 'timeOn', label: 'Time on', description: 'Seconds spent true or non-zero' },
  { value: 'integral', label: 'Integral', description: 'Each value times the time it held: kW to kWh' },
  { value: 'duration', label: 'Duration', description: 'Seconds for which While is true' },
  { value: 'share', label: 'Share of time', description: 'The duration as a part of the interval' },
  { value: 'starts', label: 'Starts', description: 'How often While became true, or a value began' },
  { value: 'age', label: 'Age', description: 'Seconds since the last point' },
  { value: 'range', label: 'Range', description: 'The highest less the lowest' },
  { value: 'stddev', label: 'Standard deviation', description: 'How far the points spread' },
  { value: 'variance', label: 'Variance', description: 'The square of the deviation' },
  { value: 'changes', label: 'Changes', description: 'How often the value changed' },
  { value: 'delta', label: 'Delta', description: 'The last point less the first' },
  { value: 'median', label: 'Median', description: 'The middle point' },
  { value: 'p95', label: '95th percentile', description: 'Type any other, such as p99.9' },
];

export const COMBINE_OPTIONS: Array<Option<Combine>> = [
  { value: 'sum', label: 'Sum' },
  { value: 'avg', label: 'Average' },
  { value: 'min', label: 'Minimum' },
  { value: 'max', label: 'Maximum' },
  { value: 'count', label: 'Count' },
];

export const INTERVAL_OPTIONS: Array<Option<string>> = [
  ...['10s', '1m', '5m', '15m', '1h', '8h', '1d', '1w', '1mo', '1y'].map((value) => ({ value, label: value })),
  { value: 'range', label: 'Whole range' },
];

export const FILL_OPTIONS: Array<Option<Fill>> = [
  { value: 'none', label: 'None' },
  { value: 'previous', label: 'Previous' },
  { value: 'linear', label: 'Linear' },
  { value: 'zero', label: 'Zero' },
];

export const ORDER_OPTIONS: Array<Option<Order>> = [
  { value: 'asc', label: 'Oldest first' },
  { value: 'desc', label: 'Newest first' },
];

export const OPERATOR_OPTIONS: Array<Option<Operator>> = [
  { value: '=', label: 'is' },
  { value: '!=', label: 'is not' },
  { value: '=|', label: 'is one of' },
  { value: '!=|', label: 'is none of' },
  { value: '=~', label: 'matches' },
  { value: '!~', label: 'does not match' },
  { value: '<', label: '<' },
  { value: '<=', label: '≤' },
  { value: '>', label: '>' },
  { value: '>=', label: '≥' },
];
