import { createDataFrame, DataFrameView } from '@grafana/data';

import { toAnnotationFrame, toAnnotationQuery } from './annotations';

const series = (device, times, values) =>
  createDataFrame({
    fields: [
      { name: 'Time', type: 'time', values: times },
      { name: 'state', values, labels: { device }, config: { displayNameFromDS: `${device} state` } },
    ],
  });

const marks = (frames, annotation) => new DataFrameView(toAnnotationFrame(frames, { annotation }, 100)).toArray();

it('makes an event of each point, in order of time', () => {
  expect(marks([series('a', [20, 30], ['trip', null]), series('b,c', [10], [0])], { kind: 'events' })).toEqual([
    { time: 10, timeEnd: null, title: 'b,c state', text: '0', tags: 'b c' },
    { time: 20, timeEnd: null, title: 'a state', text: 'trip', tags: 'a' },
  ]);
});

it('makes a region of each run of a state, which a skipped state ends', () => {
  const states = series('a', [10, 20, 30, 40, 50], ['fault', 'fault', 'Running', 'idle', 'fault']);
  const regions = marks([states], { kind: 'states', skip: ['running '] });
  expect(regions.map(({ time, timeEnd, text }) => [time, timeEnd, text])).toEqual([
    [10, 30, 'fault'],
    [40, 50, 'idle'],
    [50, 100, 'fault'],
  ]);
});

it('ends a state at a point that failed the filters', () => {
  const regions = marks([series('a', [10, 20, 30, 40], ['fault', null, 'fault', null])], { kind: 'states' });
  expect(regions.map(({ time, timeEnd }) => [time, timeEnd])).toEqual([
    [10, 20],
    [30, 40],
  ]);
});

it('skips a boolean that a provisioning file gives without quotes or brackets', () => {
  const regions = marks([series('a', [10, 20], [true, false])], { kind: 'states', skip: false });
  expect(regions).toMatchObject([{ time: 10, timeEnd: 20, text: 'true' }]);
});

it('gives no marks for no data', () => {
  expect(marks([createDataFrame({ fields: [] })], { kind: 'states' })).toEqual([]);
});

it('asks for the state that held when the range began, unless told not to', () => {
  const states = { series: ['root.a.state'], annotation: { kind: 'states' } };
  expect(toAnnotationQuery(states)).toMatchObject({ queryType: 'annotation', format: 'timeseries', carryIn: true });
  expect(toAnnotationQuery({ ...states, carryIn: false }).carryIn).toBe(false);
  expect(toAnnotationQuery({ series: ['root.a.event'] }).carryIn).toBeUndefined();
});
