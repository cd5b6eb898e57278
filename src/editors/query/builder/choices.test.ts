import { type IoTDBQuery, withDefaults } from '../../../model';
import { applies, DEPENDENTS } from './applies';
import { type Choices, choicesOf, choose, queryOf } from './choices';
import type { Facts } from './preselect';

type Fields = Partial<IoTDBQuery>;

const power = { name: 'power', type: 'DOUBLE', unit: 'kW' } as const;
const flow = { name: 'flow', type: 'DOUBLE', unit: 'l/s' } as const;
const facts: Facts = { types: ['DOUBLE'], signals: [power, flow], selected: [power] };
const empty = { refId: 'A' };
const aggregate = { series: ['root.a.*.power'], read: 'aggregate' } as const satisfies Fields;

const play = (edits: Fields[], start: IoTDBQuery = empty, known = facts) =>
  queryOf(
    edits.reduce((choices, fields) => choose(choices, fields, known), choicesOf(start)),
    known
  );

/** What each control of the form can be set to. */
const CONTROLS: Fields[][] = [
  [{ model: 'tree' }, { model: 'table' }],
  [{ series: ['root.a.*.power'] }, { series: [] }],
  [{ table: 'meters', columns: ['power'] }],
  (['auto', 'raw', 'aggregate', 'aggregate', 'latest', 'sampled', 'episodes'] as const).map((read) => ({ read })),
  [
    { aggregates: undefined },
    { aggregates: ['integral'] },
    { aggregates: ['max', 'rate'] },
    { aggregates: ['starts'] },
  ],
  [{ interval: undefined }, { interval: '1h' }, { interval: 'range' }],
  [{ fill: undefined }, { fill: 'previous' }],
  [{ fillFor: undefined }, { fillFor: '5m' }],
  [{ per: undefined }, { per: '1m' }],
  [
    { formulas: undefined },
    ...['integrl(power)', 'integral(power)'].map((expression) => ({ formulas: [{ expression }] })),
  ],
  [{ combine: undefined }, { combine: 'sum' }, { combine: 'median' }],
  [{ signalTag: undefined }, { signalTag: 'signal' }],
  [
    { while: undefined },
    { while: [{ expression: 'power < 5' }] },
    { while: [{ key: 'root.a.*.plc.state', operator: '=', value: 'idle' }] },
  ],
  [{ byValue: undefined }, { byValue: '' }, { byValue: 'state' }, { byValue: ['state', 'floor(power / 5) * 5'] }],
  [{ level: undefined }, { level: 2 }],
  [{ window: undefined }, { window: '2h' }],
  [{ cumulative: undefined }, { cumulative: true }],
  [{ mergeWithin: undefined }, { mergeWithin: '30s' }],
  [{ minDuration: undefined }, { minDuration: '5m' }],
  [{ steps: undefined }, { steps: true }],
  [{ top: undefined }, { top: { count: 10 } }],
];

/** Park and Miller's generator, so that a failure can be repeated. */
function drawing(seed: number) {
  let state = seed;
  return <T>(items: T[]): T => {
    state = (state * 48271) % 2147483647;
    return items[state % items.length];
  };
}

describe('on random sequences of edits', () => {
  const runs = Array.from({ length: 60 }, (_, index) => {
    const draw = drawing(index + 1);
    const edits = Array.from({ length: 30 }, () => draw(draw(CONTROLS)));
    const choices = edits.reduce<Choices>((before, fields) => choose(before, fields, facts), choicesOf(empty));
    return { edits, choices, query: queryOf(choices, facts) };
  });

  test('only the last setting of each control matters, and not their order', () => {
    for (const { edits, query } of runs) {
      const last = CONTROLS.flatMap((settings) => edits.findLast((fields) => settings.includes(fields)) ?? []);
      expect([edits, play(last)]).toEqual([edits, query]);
      expect([edits, play(last.reverse())]).toEqual([edits, query]);
    }
  });

  test('nothing is stored that the form does not show, and no integral of a power is per second', () => {
    for (const { query } of runs) {
      const shown = withDefaults(query);
      expect(DEPENDENTS.filter((field) => field in query && !applies(field, shown))).toEqual([]);
      expect(query).not.toHaveProperty('carryIn');
      if (query.aggregates?.includes('integral')) {
        expect(query.per).toMatch(/^1[hm]$/);
      }
    }
  });

  test('a query that is opened again stays as it is', () => {
    for (const { query } of runs.filter((run) => run.query.series?.length && run.query.table)) {
      expect(play([{ legend: 'x' }], query)).toEqual({ ...query, legend: 'x' });
    }
  });
});

test.each<Fields>([
  {},
  { aggregates: ['integral'] },
  { top: { count: 3 } },
  { interval: 'range', window: '5m' },
  { model: 'table', table: 'meters', columns: ['power'], combine: 'sum' },
])('an edit leaves a query that was stored with %j as the backend reads it', (fields) => {
  const stored = { ...empty, ...aggregate, ...fields };
  expect(play([{ legend: 'x' }], stored)).toStrictEqual({ ...stored, legend: 'x' });
});

test('looking at another Read does not change the mean of a stored query', () => {
  const stored = { ...empty, ...aggregate };
  expect(play([{ read: 'episodes' }, { read: 'aggregate' }], stored)).toStrictEqual(stored);
});

test.each<[Fields, Partial<Facts>, string | undefined]>([
  [{ aggregates: ['integral'] }, {}, '1h'],
  [{ aggregates: ['integral'] }, { selected: [{ name: 'power' }] }, '1h'],
  [{ aggregates: ['integral'] }, { selected: [] }, '1h'],
  [{ aggregates: ['integral'] }, { selected: [{ name: 'co2', unit: 'ppm' }] }, '1h'],
  [{ aggregates: ['integral'] }, { selected: [{ name: 'flow', unit: 'flowlpm' }] }, '1m'],
  [{ formulas: [{ expression: 'integral(flow) / max(power)' }] }, {}, '1s'],
  [{ aggregates: ['rate'] }, {}, undefined],
])('with %j and %j, Per is %s', (fields, known, per) => {
  expect(play([aggregate, fields], empty, { ...facts, ...known }).per).toBe(per);
});

describe('Top and Having', () => {
  const judgedBy = (key: string): Fields => ({ top: { count: 3, by: key }, having: [{ key, operator: '>' }] });
  const formulas = (...names: string[]) => ({ formulas: names.map((name) => ({ name, expression: 'max(power)' })) });

  test.each<[Fields, string, Fields, string]>([
    [{}, 'timeAvg', { aggregates: ['duration'] }, 'duration'],
    [{ aggregates: ['min', 'max'] }, 'min', { aggregates: ['max'] }, 'max'],
    [{ aggregates: ['min', 'max'] }, 'sum', { aggregates: ['max'] }, 'sum'],
    [{ aggregates: ['max'] }, 'max', formulas('a'), 'a'],
    [formulas('a', 'b'), 'a', formulas('c', 'b'), 'c'],
    [formulas('a', 'b'), 'b', formulas('a'), 'a'],
  ])('with %j by %s, after %j, judge by %s', (before, key, change, followed) => {
    expect(play([aggregate, before, judgedBy(key), change])).toMatchObject(judgedBy(followed));
  });
});
