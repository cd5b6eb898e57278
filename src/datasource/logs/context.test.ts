import { of } from 'rxjs';

import { logContext } from './context';

it('shows all of a device’s lines, whatever hides them in the query', async () => {
  const test = [{ key: 'state', operator: '=', value: 'run' }];
  const kept = { series: ['root.*.alarm'], format: 'logs', timeShift: '1d' };
  const hiding = { while: test, having: test, adHocFilters: test, byValue: 'batch', top: { count: 1 }, expr: 'a > 1' };
  const calculating = { read: 'aggregate', combine: 'sum', window: '1h', formulas: [{ expression: 'count(alarm)' }] };
  const run = jest.fn(() => of({ data: [] }));
  const row = { labels: { device: 'root.a' }, timeEpochMs: 0, timeEpochNs: '0' };
  await logContext(row, {}, { ...kept, ...hiding, ...calculating }, { api: { withStoredVariables: () => ({}) }, run });
  expect(run.mock.calls[0][0].targets).toEqual([
    {
      ...kept,
      filters: [{ key: 'device', operator: '=', value: 'root.a' }],
      ...{ read: 'raw', carryIn: false, order: 'desc', limit: 60, hide: false, live: false },
    },
  ]);
});
