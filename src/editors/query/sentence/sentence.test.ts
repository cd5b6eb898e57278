import { createDataFrame } from '@grafana/data';
import { config } from '@grafana/runtime';

import { loadTranslations } from '../../../locales';
import { meaningOf } from './meaning';

const power = { refId: 'A', series: ['root.f.*.power'] };
const trucks = { model: 'table', table: 'trucks', columns: ['speed'] };
const whole = { read: 'aggregate', interval: 'range' };
const idle = { while: [{ key: 'state', operator: '=', value: 'idle' }, { key: 'unfinished' }] };
const energy = {
  ...power,
  ...idle,
  read: 'aggregate',
  aggregates: ['integral'],
  interval: '1d',
  offset: '6h',
  per: '1h',
};

const resultOf = (query, ...units) => ({
  state: 'Done',
  request: { targets: [query] },
  series: units.map((unit) => createDataFrame({ refId: 'A', fields: [{ name: 'v', values: [1], config: { unit } }] })),
});

async function speak(language) {
  config.bootData.user.language = language;
  await loadTranslations();
}

const CASES = [
  [
    { series: ['root.a.temp', 'root.a.`x y`'] },
    'Points of temp and x y for root.a, downsampled if there are too many.',
    'root.a：temp 和 x y 的数据点，点数过多时降采样。',
  ],
  [
    { series: ['root.a.temp', 'root.b.flow'], read: 'raw', expr: 'temp > 80', format: 'table', limit: 5 },
    'Every point of root.a.temp and root.b.flow for each device, from rows with temp > 80, up to row 5.',
    '每台设备：root.a.temp 和 root.b.flow 的全部数据点，只取满足 temp > 80 的行，最多 5 行。',
  ],
  [
    energy,
    'Integral of power for each device of root.f.*, per day from 06:00, while state is idle, with a time unit of 1 hour.',
    'root.f.* 的每台设备：power 的积分，从 06:00 起每天一个值，仅限 state 等于 idle 期间，时间单位为 1 小时。',
  ],
  [
    { ...power, ...idle, read: 'latest', combine: 'sum', timeShift: '1w' },
    'Latest value of power for each device of root.f.*, if state is idle at the end of the range, then summed over all devices, read 1 week earlier.',
    'root.f.* 的每台设备：power 的最新值，仅限范围结束时 state 等于 idle 的序列，再对所有设备求和，读取 1 周前的数据。',
  ],
  [
    { ...trucks, read: 'sampled', interval: '15分钟', fill: 'linear', splitBy: ['depot'], combine: 'max' },
    'Interpolated value of speed for each device of trucks, sampled every 15 minutes, then the highest for each depot.',
    'trucks 的每台设备：speed 的插值，每 15 分钟采样一次，再按 depot 取最大值。',
  ],
  [
    { ...power, read: 'episodes', byValue: 'batch', aggregates: ['max'], minDuration: '5m', top: { count: 3 } },
    'Episodes for each device of root.f.*, split by the value of batch, without episodes shorter than 5 minutes, each with its maximum of power, the top 3 by duration.',
    'root.f.* 的每台设备：区段，按 batch 的值拆分，排除短于 5 分钟的区段，附各区段中 power 的最大值，取时长最高的 3 个。',
  ],
  [
    {
      ...trucks,
      ...whole,
      splitBy: ['depot'],
      formulas: [{ name: 'km', expression: 'increase(odometer)' }],
      filters: [{ key: 'model', operator: '=|', values: ['a', 'b'] }],
      having: [{ key: 'km', operator: '>=', value: 5 }],
      top: { order: 'asc' },
    },
    'km for the devices of trucks pooled by depot, where model is one of a, b, over the whole range, only those whose km ≥ 5, sorted by km from the lowest.',
    'trucks 的设备（按 depot 汇集数据点）：km，其中 model 属于 a、b，整个范围一个值，只保留 km ≥ 5 的结果，按 km 从低到高排序。',
  ],
  [
    {
      ...power,
      ...whole,
      while: [{ key: 'root.f.*.plc.state', value: 'run' }, { expression: 'a < b or c' }, { expression: ' ' }],
      byValue: ['floor(`wind speed` / 0.5) * 0.5', 'batch', 'a > b'],
      combine: 'median',
    },
    'Point average of power for each device of root.f.*, over the whole range, while root.f.*.plc.state is run and (a < b or c), split by wind speed in bins of 0.5, the value of batch and the value of a > b, then the median over all devices.',
    'root.f.* 的每台设备：power 的数据点平均值，整个范围一个值，仅限 root.f.*.plc.state 等于 run 且 (a < b or c) 期间，按 wind speed 每 0.5 一档、batch 的值和 a > b 的值拆分，再对所有设备取中位数。',
  ],
  [
    { ...trucks, read: 'raw', signalTag: 'signal', while: [{ expression: 'a or b' }], byValue: [] },
    'Every point of speed for each device of trucks, with a signal for each value of signal, while a or b.',
    'trucks 的每台设备：speed 的全部数据点，signal 的每个值为一个信号，仅限 a or b 期间。',
  ],
];

it.each(CASES)('says what %j means', async (query, english, chinese) => {
  await speak('zh-Hans');
  expect(meaningOf(query, false)).toBe(chinese);
  await speak('en-US');
  expect(meaningOf(query, false)).toBe(english);
});

it.each([
  [{ ...whole, level: 1 }, 'for the devices of root.f.* pooled together,'],
  [{ ...whole, level: 2, series: ['root.f.*.*.v'] }, 'pooled by root.f.*,'],
  [{ ...whole, level: 3, series: ['root.f.*.*.v'] }, 'pooled by name at path level 3,'],
  [{ read: 'raw', level: 1 }, 'for each device of'],
  [{ ...trucks, read: 'latest', splitBy: [] }, 'the last to report among the devices of trucks'],
  [{ ...trucks, read: 'raw', splitBy: [], format: 'table' }, 'for each device of trucks'],
  [{ ...whole, window: '1h' }, 'over the 1 hour up to the end of the range'],
  [{ read: 'aggregate', interval: '8h', offset: '06：30' }, 'per 8 hours from 06:30'],
  [{ read: 'aggregate', interval: '5h', offset: '6h' }, 'per 5 hours shifted by 6 hours'],
  [{ read: 'aggregate', interval: '$step', window: '1d' }, 'per $step, in a moving window of 1 day'],
  [{ read: 'aggregate', aggregates: ['SUM'], fill: 'zero', cumulative: true }, 'with zero, as a running total'],
  [{ ...whole, aggregates: ['last', 'p99.9'] }, 'Last value and percentile 99.9 of power'],
  [{ ...whole, aggregates: ['rate'] }, 'with a time unit of 1 second'],
  [{ read: 'aggregate', interval: '1h', aggregates: ['age'] }, 'Age of power for each device of root.f.*.'],
])('tells %j', (fields, part) => {
  expect(meaningOf({ ...power, ...fields }, false)).toContain(part);
});

it('tells what a rule runs', () => {
  expect(meaningOf(power, true)).toBe('Every point of power for each device of root.f.*.');
  expect(meaningOf({ ...power, read: 'aggregate' }, true)).toContain('over the whole range');
});

it('names the unit only if all values of this very query have it', () => {
  expect(meaningOf(energy, false, resultOf(energy, 'kwatth', 'kwatth'))).toBe(
    'Energy in kWh from power for each device of root.f.*, per day from 06:00, while state is idle.'
  );
  expect(meaningOf(energy, false, resultOf(energy, 'kWh', undefined))).not.toContain('kWh');
  expect(meaningOf({ ...energy, per: '1m' }, false, resultOf(energy, 'kWh'))).not.toContain('kWh');
  expect(meaningOf(power, false, resultOf(power, 'percentunit'))).not.toContain('%');
});
