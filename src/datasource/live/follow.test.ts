import { dataFrameFromJSON, rangeUtil } from '@grafana/data';
import { Subject } from 'rxjs';

import { follow } from './follow';

// The clock stands at 100 s, and the panel shows the last minute.
const NOW = 100_000;

const json = (device, times, nanos) => ({
  schema: {
    fields: [
      { name: 'Time', type: 'time' },
      { name: 'v', type: 'number', labels: { device } },
    ],
  },
  data: { values: [times, times.map((time) => time / 1000)], nanos: nanos && [nanos, null] },
});

function open(query = {}, maxDataPoints = 1000, calcs = []) {
  const events = new Subject();
  const reads = [];
  const panel = { reads, events, shown: undefined };
  const run = (request) => {
    reads.push({ request, answer: new Subject() });
    return reads.at(-1).answer;
  };
  const range = rangeUtil.convertRawToRange({ from: 'now-1m', to: 'now' });
  const scopedVars = {
    __sceneObject: { value: { state: { pluginId: 'timeseries', options: { legend: { calcs } } } } },
  };
  const request = { range, maxDataPoints, scopedVars, targets: [{ refId: 'A', series: ['root.*.v'], ...query }] };
  panel.subscription = follow(request, run, events).subscribe((response) => (panel.shown = response));
  let seq = 0;
  panel.poll = (message = {}) => {
    seq = message.seq ?? seq + 1;
    events.next({ type: 'message', message: { run: 'first', until: NOW, seq, ...message } });
  };
  panel.respond = (response) => {
    reads.at(-1).answer.next(response);
    reads.at(-1).answer.complete();
  };
  panel.answer = (...frames) => panel.respond({ data: frames.map(dataFrameFromJSON) });
  panel.times = () => panel.shown.data.map(({ fields }) => fields[0].values);
  return panel;
}

/** A panel past its first two reads. */
function settled(frames, ...options) {
  const panel = open(...options);
  panel.answer(...frames);
  panel.poll();
  panel.answer(...frames);
  return panel;
}

beforeEach(() => jest.useFakeTimers({ now: NOW }));
afterEach(() => jest.useRealTimers());

it('neither drops nor doubles a point at the seam', () => {
  const panel = open();
  panel.answer(json('a', [90_000]));
  expect(panel.times()).toEqual([[90_000]]);

  // 91 s arrived after the first read, and before the poll began.
  panel.poll();
  // 92 s is both in a message and in the second read; 93 s came too late for that read.
  panel.poll({ frames: [json('a', [92_000])] });
  panel.poll({ frames: [json('a', [93_000])] });
  panel.answer(json('a', [90_000, 91_000, 92_000]));
  panel.poll({ frames: [json('a', [94_000])] });

  expect(panel.times()).toEqual([[90_000, 91_000, 92_000, 93_000, 94_000]]);
  expect(panel.shown.data[0].fields[1].values).toEqual([90, 91, 92, 93, 94]);
  expect(panel.reads).toHaveLength(2);
});

it('does not trust a read that began before the first message', () => {
  const panel = open();
  panel.poll({ seq: 57 });
  panel.answer(json('a', [90_000]));
  panel.poll();
  expect(panel.reads).toHaveLength(2);
});

it('reads as far as the poll has looked when the browser’s clock is behind', () => {
  const panel = open();
  panel.answer();
  panel.poll({ until: NOW + 30_000 });
  expect(panel.reads[1].request.range.to.valueOf()).toBe(NOW + 30_000);
});

it.each([
  ['messages were missed', { seq: 9 }, 3],
  ['the poll started anew', { run: 'second' }, 3],
  ['the poll asks for it', { reload: true }, 3],
  ['a series enters the range', { frames: [json('b', [95_000])] }, 3],
  ['a series has new points, but before the range', { frames: [json('b', [5_000])] }, 2],
  ['nothing happened', {}, 2],
])('reads again only where needed: %s', (_name, message, reads) => {
  const panel = settled([json('a', [90_000])]);
  panel.poll(message);
  expect(panel.reads).toHaveLength(reads);
});

it('tells points within one millisecond apart', () => {
  const panel = settled([json('a', [90_000])]);
  panel.poll({ frames: [json('a', [90_000, 90_000], [5, 6])] });
  panel.poll({ frames: [json('a', [90_000, 90_000], [6, 7])] });
  expect(panel.shown.data[0].fields[0].nanos).toEqual([0, 5, 6, 7]);
});

it('drops what leaves the range, and carries a state in if asked', () => {
  const frames = () => [json('a', [50_000, 55_000, 90_000])];
  const [plain, carrying] = [settled(frames()), settled(frames(), { carryIn: true })];
  jest.setSystemTime(NOW + 20_000);
  plain.poll();
  carrying.poll();
  expect(plain.times()).toEqual([[90_000]]);
  expect(carrying.shown.data[0].fields.map(({ values }) => values)).toEqual([
    [60_000, 90_000],
    [55, 90],
  ]);
});

it('keeps one point a series for `latest`, however old', () => {
  const panel = settled([json('a', [90_000]), json('b', [1_000])], { read: 'latest' });
  panel.poll({ frames: [json('a', [95_000])] });
  expect(panel.times()).toEqual([[95_000], [1_000]]);
});

it.each([
  ['auto', 3],
  ['raw', 2],
])('has %s points reduced again, or not, when they outgrow the panel', (read, reads) => {
  const panel = settled([json('a', [90_000])], { read }, 1);
  panel.poll({ frames: [json('a', [91_000, 92_000, 93_000, 94_000, 95_000])] });
  expect(panel.reads).toHaveLength(reads);
});

it('keeps its points through an outage, says so, and recovers', () => {
  const panel = settled([json('a', [90_000])]);
  panel.poll({ error: 'IoTDB is unreachable.' });
  expect(panel.shown.errors).toEqual([{ refId: 'A', message: 'Live updates are paused. IoTDB is unreachable.' }]);
  panel.poll({ frames: [json('a', [91_000])] });
  expect([panel.shown.errors, panel.times()]).toEqual([undefined, [[90_000, 91_000]]]);
});

it('does not look live while the channel is silent', () => {
  const panel = open();
  panel.answer(json('a', [90_000]));
  jest.advanceTimersByTime(30_000);
  expect(panel.shown.errors[0].message).toMatch(/^Live updates are paused. Grafana Live has sent nothing/);
  for (const _ of [1, 2]) {
    panel.poll();
    jest.advanceTimersByTime(29_000);
    expect(panel.shown.errors).toBeUndefined();
  }
});

it('tries a failed read again after a rest', () => {
  const panel = open();
  panel.respond({ data: [], error: { message: 'Bad gateway' } });
  panel.poll();
  expect([panel.shown.errors[0].message, panel.reads.length]).toEqual(['Bad gateway', 1]);
  jest.advanceTimersByTime(5000);
  panel.poll();
  panel.answer(json('a', [90_000]));
  expect([panel.shown.errors, panel.times()]).toEqual([undefined, [[90_000]]]);
});

it('leaves the channel and cancels its read when the panel closes', () => {
  const panel = open();
  expect([panel.events.observed, panel.reads[0].answer.observed]).toEqual([true, true]);
  panel.subscription.unsubscribe();
  expect([panel.events.observed, panel.reads[0].answer.observed]).toEqual([false, false]);
});

describe('a downsampled series', () => {
  const downsampled = (count) => {
    const { schema, data } = json('a', [50_000, 90_000]);
    return { schema: { ...schema, meta: { custom: { downsampledFrom: { count, sum: 1000 } } } }, data };
  };
  const totals = (panel) => panel.shown.data[0].meta.custom.downsampledFrom;

  it('is read again on each poll while the panel shows its mean, but not while the last read was slow', () => {
    const panel = settled([downsampled(500)], {}, 1000, ['mean']);
    panel.poll({ frames: [json('a', [91_000])] });
    jest.advanceTimersByTime(1000);
    panel.answer(downsampled(501));
    expect(totals(panel).count).toBe(501);
    panel.poll();
    expect(panel.reads).toHaveLength(3);
    jest.advanceTimersByTime(4000);
    panel.poll();
    expect(panel.reads).toHaveLength(4);
  });

  it('is only appended to while the panel shows its extremes', () => {
    const panel = settled([downsampled(500)], {}, 1000, ['max']);
    panel.poll({ frames: [json('a', [91_000])] });
    expect(panel.reads).toHaveLength(2);
  });

  it('counts the value that steps repeat, as the backend does', () => {
    expect(totals(settled([downsampled(500)], { steps: true }))).toEqual({ count: 501, sum: 1090 });
  });
});
