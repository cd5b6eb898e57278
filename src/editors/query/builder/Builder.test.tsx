import { screen, waitFor } from '@testing-library/react';
import userEvent from '@testing-library/user-event';

import { click, control, openBuilder, page, type } from '../../../../tests/unit/builder';

const series = ['north', 'south'].map((site) => ({
  path: `root.solar.${site}.i1.power`,
  name: 'power',
  type: 'DOUBLE',
}));

const api = {
  variablesIn: () => ({}),
  databases: () => page(['fleet']),
  columns: () =>
    page([
      { name: 'depot', category: 'tag', type: 'STRING' },
      { name: 'truck', category: 'tag', type: 'STRING' },
      { name: 'speed', category: 'field', type: 'DOUBLE' },
      { name: 'flow', category: 'field', type: 'DOUBLE', unit: 'l/s' },
      { name: 'gear', category: 'field', type: 'STRING' },
    ]),
  relatedTables: () => page([]),
  tagValues: () => page(['north', 'south']),
  match: async () => ({ count: 2, types: ['DOUBLE'] }),
  series: () => page(series),
  children: () => page([]),
};

const trucks = { refId: 'A', model: 'table', database: 'fleet', table: 'trucks', columns: ['speed'] };

async function open(query) {
  const state = openBuilder(api, query);
  await screen.findAllByText(query.series ? /^2 series/ : 'depot');
  return state;
}

it('preselects the time-weighted average, and the first pick replaces it, also in Top', async () => {
  const state = await open(trucks);
  await click('Aggregate');
  await click('Add Top');
  expect(control('Aggregates')).toHaveAttribute('placeholder', 'Time-weighted average');
  expect(state.query).toMatchObject({ aggregates: ['timeAvg'], top: { by: 'timeAvg' } });
  await type('Top', '{Backspace}{Backspace}５');
  await type('Aggregates', 'Increase');
  expect(state.query).toMatchObject({ aggregates: ['increase'], top: { count: 5, by: 'increase' } });
  expect(control('Add Running total')).toBeVisible();
  await type('Aggregates', 'Maximum');
  expect(state.query.aggregates).toEqual(['increase', 'max']);
});

it('preselects Last for text', async () => {
  const state = await open({ ...trucks, columns: ['gear'] });
  await click('Aggregate');
  expect(state.query.aggregates).toEqual(['last']);
});

it('shows Per beside Integral, and follows the unit until the user picks one', async () => {
  const state = await open({ ...trucks, read: 'aggregate' });
  await type('Aggregates', 'Integral');
  expect(control('Per')).toHaveValue('1h');
  await type('Fields', 'flow');
  await click('Remove speed');
  await waitFor(() => expect(state.query.per).toBe('1s'));
  await type('Per', '1m');
  await type('Fields', 'speed');
  await waitFor(() => expect(state.query).toMatchObject({ columns: ['flow', 'speed'], per: '1m' }));
});

it('sets Per once a typo in a formula is mended', async () => {
  const state = await open({ ...trucks, read: 'aggregate', formulas: [{ expression: 'integrl(speed)' }] });
  await userEvent.clear(control('Formula 1'));
  await userEvent.keyboard('integral(speed){Enter}');
  expect(state.query.per).toBe('1h');
  expect(control('Formula 1').closest('[data-part]')).toContainElement(control('Per'));
});

it.each([
  ['Raw', { read: 'aggregate', interval: '1h', window: '2h', combine: 'sum', splitBy: ['depot'] }, 'Aggregate'],
  ['Latest', { read: 'episodes', byValue: 'gear', mergeWithin: '30s', minDuration: '5m' }, 'Episodes'],
])('a look at %s keeps %j out of the query, and brings it back', async (other, fields, own) => {
  const state = await open({ ...trucks, ...fields });
  await click(other);
  expect(Object.keys(state.query).filter((key) => /interval|window|combine|merge|minDur/.test(key))).toEqual([]);
  await click(own);
  expect(state.query).toEqual({ ...trucks, ...fields });
});

it('sets a moving window aside under Whole range', async () => {
  const state = await open({ ...trucks, read: 'aggregate', interval: '1h', window: '2h' });
  await type('Interval', 'whole');
  expect(state.query).not.toHaveProperty('window');
  await type('Interval', '1h');
  expect(state.query.window).toBe('2h');
});

describe('Combine devices', () => {
  it('really combines a table, and Split by shows what is kept', async () => {
    const state = await open({ ...trucks, read: 'aggregate' });
    await click('Add Combine devices');
    expect(state.query).toMatchObject({ combine: 'sum', splitBy: [] });
    expect(control('Split by')).toHaveAttribute('placeholder', 'No tags');
    await type('Combine by', 'depot');
    await type('Combine devices', 'Pool');
    expect(state.query).toEqual({ ...trucks, read: 'aggregate', splitBy: ['depot'] });
    await click('Remove combine');
    expect(state.query).toEqual({ ...trucks, read: 'aggregate' });
  });

  it('names the nodes of a tree, and pools all devices unless one is picked', async () => {
    const solar = { refId: 'A', series: ['root.solar.*.*.power'], read: 'aggregate' };
    const state = await open(solar);
    await click('Add Combine devices');
    await type('Combine devices', 'Pool');
    expect(state.query).toEqual({ ...solar, level: 0 });
    await type('Combine by', 'north');
    await type('Combine devices', 'Total');
    expect(state.query).toEqual({ ...solar, combine: 'sum', level: 2 });
    expect(control('Remove north, south')).toBeVisible();
  });
});

it('says which values "is" leaves out, and brings them back', async () => {
  const filters = [{ key: 'depot', operator: '=|', values: ['north', 'south'] }];
  const state = await open({ ...trucks, filters });
  await type('Filter 1 operator', 'is');
  expect(screen.getByText(/Left out: south/)).toBeVisible();
  await type('Filter 1 operator', 'is one of');
  expect(state.query.filters).toEqual(filters);
});

it('offers to move a filter on a measured value to While', async () => {
  const [depot, gear] = ['depot', 'gear'].map((key) => ({ key, operator: '=', value: 'x' }));
  const state = await open({ ...trucks, filters: [depot, gear] });
  await userEvent.click(screen.getByText('Move to While'));
  expect(state.query).toMatchObject({ filters: [depot], while: [gear] });
  expect(control('While 1 key')).toHaveFocus();
});

it.each([
  ['Filter', 'Filter 1 key', 'Remove filter 1'],
  ['While', 'While 1 key', 'Remove while 1'],
  ['Formula', 'Formula 1', 'Remove formula 1'],
  ['Combine devices', 'Combine devices', 'Remove combine'],
  ['Top', 'Top', 'Remove top'],
  ['Having', 'Having 1 key', 'Remove having 1'],
  ['Time shift', 'Time shift', 'Remove time shift'],
  ['Moving window', 'Moving window', 'Remove moving window'],
  ['Running total', 'Remove running total', 'Remove running total'],
])('the focus moves into a new %s, and back to the buttons when it is removed', async (part, first, remove) => {
  await open({ ...trucks, read: 'aggregate', aggregates: ['sum'] });
  await click(`Add ${part}`);
  expect(control(first)).toHaveFocus();
  await click(remove);
  expect(control('Add Filter')).toHaveFocus();
});

it.each(['8 hours', '15分钟', '１５ｍ', '1.5h', '半小时'])('takes %s as a length', async (text) => {
  const state = await open({ ...trucks, read: 'aggregate', aggregates: ['rate'], timeShift: '' });
  for (const label of ['Interval', 'Per', 'Time shift']) {
    await type(label, text);
  }
  const stored = text.normalize('NFKC');
  expect(state.query).toMatchObject({ interval: stored, per: stored, timeShift: stored });
});
