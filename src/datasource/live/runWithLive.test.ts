import { createDataFrame, dataFrameToJSON, dateTime, rangeUtil } from '@grafana/data';
import { config, setGrafanaLiveSrv } from '@grafana/runtime';
import { NEVER, of, Subject } from 'rxjs';

import { runWithLive } from './runWithLive';

const live = { refId: 'A', series: ['root.*.v'], live: true };

function run(targets, to = 'now') {
  const getStream = jest.fn(() => NEVER);
  setGrafanaLiveSrv({ getStream });
  const backend = {
    uid: 'uid',
    interpolate: (query) => query,
    run: (request) => of({ data: request.targets.map(({ refId }) => ({ refId, fields: [], length: 0 })) }),
  };
  const range = rangeUtil.convertRawToRange({ from: 'now-1h', to });
  const responses = [];
  runWithLive({ targets, range }, backend)
    .subscribe((response) => responses.push(response))
    .unsubscribe();
  return { response: responses.at(-1), channels: getStream.mock.calls.length };
}

beforeEach(() => Object.assign(config, { liveEnabled: true }));

it('streams the live queries beside the others, in the order of the panel', () => {
  const { response, channels } = run([live, { ...live, refId: 'B', live: false }, { ...live, refId: 'C' }]);
  expect([response.state, response.data.map(({ refId }) => refId), channels]).toEqual([
    'Streaming',
    ['A', 'B', 'C'],
    2,
  ]);
});

it('reads past Grafana’s query cache, and appends nothing after the end of the range', () => {
  const events = new Subject();
  setGrafanaLiveSrv({ getStream: () => events });
  const end = Date.now() + 60_000;
  const series = (times) =>
    createDataFrame({
      refId: 'A',
      fields: [
        { name: 'Time', type: 'time', values: times },
        { name: 'v', type: 'number', values: times },
      ],
    });
  const run = jest.fn(() => of({ data: [series([end - 2])] }));
  const range = rangeUtil.convertRawToRange({ from: dateTime(end - 100_000), to: dateTime(end) });
  let shown;
  const subscription = runWithLive(
    { targets: [live], range },
    { uid: 'uid', interpolate: (query) => query, run }
  ).subscribe(({ data }) => (shown = data[0].fields[0].values));
  events.next({ type: 'message', message: { run: 'r', seq: 1, until: end + 9 } });
  events.next({
    type: 'message',
    message: { run: 'r', seq: 2, until: end + 9, frames: [dataFrameToJSON(series([end, end + 1]))] },
  });
  subscription.unsubscribe();
  expect(shown).toEqual([end - 2, end]);
  expect(run.mock.calls.map(([request]) => [request.skipQueryCache, request.range.to.valueOf()])).toEqual([
    [true, end],
    [true, end],
  ]);
});

it.each([
  ['does not reach the present', live, 'now-5m'],
  ['Only builder queries', { ...live, sql: 'select 1' }, 'now'],
  ['too many values', { ...live, variables: { v: new Array(10_000).fill('device') } }, 'now'],
])('runs a query once, and says why: %s', (reason, query, to) => {
  const { response, channels } = run([query], to);
  expect([response.data[0].meta.notices[0].text, channels]).toEqual([expect.stringContaining(reason), 0]);
});
