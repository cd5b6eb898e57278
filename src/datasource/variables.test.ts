import { createDataFrame } from '@grafana/data';
import { lastValueFrom, of } from 'rxjs';

import { runVariableQuery, toChoices } from './variables';

const frame = (columns) =>
  createDataFrame({
    fields: Object.entries(columns).map(([name, values]) => ({
      name,
      values,
      ...(name === 'Time' && { type: 'time' }),
    })),
  });

it.each([
  ['the first column', { Device: ['b', 'a', 'b', null], IsAligned: [1, 2, 3, 4] }, ['b', 'a'], ['b', 'a']],
  ['numbers, zero among them', { Time: [1, 2], v: [0, 1.5] }, ['0', '1.5'], ['0', '1.5']],
  ['__text and __value', { x: [0, 0], __VALUE: [1, 2], __text: ['one', null] }, ['one', '2'], ['1', '2']],
  ['__text alone', { x: [0], __text: ['one'] }, ['one'], ['one']],
  ['every series', { Time: [1, 2], 'root.a.v': ['x', null], 'root.b.v': [null, 'y'] }, ['x', 'y'], ['x', 'y']],
  ['no data', {}, [], []],
])('takes choices from %s', (_name, columns, texts, values) => {
  expect(toChoices([frame(columns)]).fields.map((field) => field.values)).toEqual([texts, values]);
});

it.each([
  ['show child paths root.a', { officialVariable: 'show child paths root.a' }],
  [
    { sql: 'show devices', live: true },
    { sql: 'show devices', format: 'table', live: false },
  ],
])('runs the stored query %j as a variable’s', async (stored, expected) => {
  const run = jest.fn(() => of({ data: [] }));
  await lastValueFrom(runVariableQuery({ targets: [stored], scopedVars: {} }, run));
  expect(run.mock.calls[0][0].targets).toMatchObject([{ ...expected, refId: 'variable', queryType: 'variable' }]);
});
