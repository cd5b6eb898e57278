import { createDataFrame, DataFrameView, textUtil } from '@grafana/data';

import { toAnnotationFrame, toAnnotationQuery, withAnnotations } from './annotations';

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

it('shows a number that episodes are split by as text, and can skip it', () => {
  const columns = {
    start: [10, 20, 30],
    end: [20, 30, 40],
    duration: [5, 5, 5],
    code: [0, 1500.25, 7],
    cut: ['', '', ''],
  };
  const episodes = createDataFrame({ fields: Object.entries(columns).map(([name, values]) => ({ name, values })) });
  const target = { read: 'episodes', byValue: 'code', annotation: { skip: [7] } };
  expect(new DataFrameView(toAnnotationFrame([episodes], target, 100)).toArray()).toMatchObject([
    { title: '0', text: 'duration: 5', tags: '0' },
    { title: '1500.25', text: 'duration: 5', tags: '1500.25' },
  ]);
});

it('titles episodes by each value that they are split by, or else by their condition', () => {
  const columns = {
    time: [1, 2],
    timeEnd: [2, 3],
    duration: [1, 1],
    state: ['run', 'jam'],
    'a > b': [true, false],
    cut: ['', ''],
  };
  const episodes = createDataFrame({ fields: Object.entries(columns).map(([name, values]) => ({ name, values })) });
  const titles = (fields) =>
    new DataFrameView(toAnnotationFrame([episodes], { read: 'episodes', ...fields }, 100)).map(({ title }) => title);
  expect(titles({ byValue: ['a > b', 'state'] })).toEqual(['true, run', 'false, jam']);
  expect(titles({ byValue: ['a > b', 'state'], annotation: { skip: ['run'] } })).toEqual(['false, jam']);
  expect(titles({ while: [{ expression: 'a > b' }] })).toEqual(['a > b', 'a > b']);
});

it('finds the column of a split that holds a variable', () => {
  const episodes = createDataFrame({
    fields: [
      ...['time', 'timeEnd', 'duration'].map((name) => ({ name, values: [1] })),
      { name: 'device', values: ['root.a'], config: { filterable: true } },
      { name: 'floor(v / 5) * 5', values: [15] },
      { name: 'max(v)', values: [17] },
      { name: 'cut', values: [''] },
    ],
  });
  const target = { read: 'episodes', byValue: 'floor(v / $width) * $width' };
  expect(new DataFrameView(toAnnotationFrame([episodes], target, 100)).get(0).title).toBe('15');
});

it('titles episodes by the legend, and says where the range cuts one', () => {
  const episodes = createDataFrame({
    fields: [
      ...['time', 'timeEnd', 'duration'].map((name) => ({ name, values: [1, 2, 3] })),
      { name: 'device', values: ['root.f.a', 'root.f.`b.1`', 'root.f.c'], config: { filterable: true } },
      { name: 'state', values: ['idle', 'jam', 'jam'] },
      { name: 'cut', values: ['start', null, 'both'] },
    ],
  });
  const target = { read: 'episodes', byValue: 'state', legend: '{{2}}: ｛｛state｝｝{{absent}}' };
  expect(new DataFrameView(toAnnotationFrame([episodes], target, 100)).toArray()).toMatchObject([
    { title: 'a: idle', text: 'duration: 1 (cut: began before the time range)' },
    { title: 'b.1: jam', text: 'duration: 2' },
    { title: 'c: jam', text: 'duration: 3 (cut at both ends)' },
  ]);
});

it('gives no marks for no data', () => {
  expect(marks([createDataFrame({ fields: [] })], { kind: 'states' })).toEqual([]);
});

it('asks for series, whatever the stored format', () => {
  const states = { series: ['root.a.state'], format: 'table', annotation: { kind: 'states' } };
  expect(toAnnotationQuery(states)).toMatchObject({ queryType: 'annotation', format: 'timeseries' });
});

describe('a text that looks like HTML', () => {
  const alarm = 'Level<min, R&amp;D';
  const shown = (html) => new DOMParser().parseFromString(textUtil.sanitize(html), 'text/html').body.textContent;
  const table = (columns) =>
    createDataFrame({ fields: Object.entries(columns).map(([name, value]) => ({ name, values: [value] })) });
  function markOf(frame, target, mappings) {
    const scopedVars = { __annotation: { value: { mappings } } };
    const request = { targets: [toAnnotationQuery(target)], range: { to: 100 }, scopedVars };
    return new DataFrameView(withAnnotations({ data: [frame] }, request).data[0]).get(0);
  }

  it.each(['events', 'states'])('is shown whole by %s', (kind) => {
    const { title, text, tags } = markOf(series('<a', [10], [alarm]), { annotation: { kind } });
    expect([shown(title), shown(text), tags]).toEqual(['<a state', alarm, '<a']);
  });

  it('is shown whole by episodes', () => {
    const episodes = table({ start: 1, end: 2, duration: 1, alarm, last: alarm, cut: false });
    const { title, text } = markOf(episodes, { read: 'episodes', byValue: 'alarm' });
    expect([shown(title), shown(text)]).toEqual([alarm, `duration: 1, last: ${alarm}`]);
  });

  it('is shown whole by rows, whichever column holds it, and tags stay as they are', () => {
    const rows = table({ time: 1, message: alarm, Tags: '<a', truck: '<b' });
    const { message, Tags } = markOf(rows, { annotation: { kind: 'rows' } });
    expect([shown(message), Tags]).toEqual([alarm, '<a']);
    expect(markOf(rows, { annotation: { kind: 'rows' } }, { tags: { value: 'truck' } }).truck).toBe('<b');
  });
});
