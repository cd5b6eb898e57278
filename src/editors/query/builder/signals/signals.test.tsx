import { screen, waitFor } from '@testing-library/react';
import userEvent from '@testing-library/user-event';

import { click, control, openBuilder, page, type } from '../../../../../tests/unit/builder';

const node = (path, type, more) => ({ path, name: path.split('.').at(-1), kind: 'series', type, ...more });
const kw = node('root.site.l1.meter.kw', 'DOUBLE', { constants: ['hi'] });
const around = [kw, node('root.site.l1.plc.speed', 'FLOAT'), node('root.site.l1.plc.state', 'TEXT')];

const column = (category, type) => (name) => ({ name, category, type });
const tags = (...names) => names.map(column('tag', 'STRING'));
const [number, text] = [column('field', 'DOUBLE'), column('field', 'STRING')];
const tables = {
  meters: [...tags('line'), column('attribute', 'STRING')('rated'), number('kw')],
  readings: [...tags('line', 'signal'), number('value'), text('word')],
};

/** A value names the request that found it. */
const api = {
  variablesIn: () => ({}),
  match: async () => ({ count: 1, types: ['DOUBLE'] }),
  series: ({ patterns }) => page(patterns.includes('root.site.l1.*.*') ? around : [kw]),
  children: () => page([kw]),
  labelValues: ({ key, patterns }) => page([`${key} of ${String(patterns).replaceAll('`', '')}`]),
  databases: () => page(['plant']),
  tables: () => page(Object.keys(tables)),
  columns: ({ table }) => page(tables[table]),
  relatedTables: ({ table }) =>
    page(table === 'meters' ? [{ name: 'states', tags: ['line'], fields: [text('state')] }] : []),
  tagValues: ({ table, column, filters = [] }) =>
    page(
      column === 'signal'
        ? ['kw', 'line', 'state']
        : [[table, column, ...filters.map(({ key, value }) => `${key}=${value}`)].join(' ')]
    ),
};

const meters = { refId: 'A', series: ['root.site.*.meter.kw'], read: 'aggregate' };
const table = { refId: 'A', model: 'table', database: 'plant', table: 'meters', columns: ['kw'], read: 'aggregate' };
const narrow = { ...table, table: 'readings', columns: ['value'] };
const blank = { while: [{ key: '', operator: '=' }] };
const STATE = 'root.site.*.plc.state';

const options = () => [...document.querySelectorAll('[role="option"]')];
const labelOf = (option) => option.firstChild.textContent.trim();
const option = (label) =>
  waitFor(() => {
    expect(options().map(labelOf)).toContain(label);
    return options().find((one) => labelOf(one) === label);
  });

/** Opens a list, and waits until it has an option. */
async function list(name, label) {
  await click(name);
  return option(label);
}

const choose = async (name, label) => userEvent.click(await list(name, label));

async function addSplit() {
  await userEvent.click(await screen.findByLabelText('Add Split by value'));
}

describe('While', () => {
  it('lists the device’s own signals, then its siblings’ with a pairing, and stores the pattern', async () => {
    const state = openBuilder(api, { ...meters, ...blank });
    const partner = await list('While 1 key', 'plc.state');
    expect(options().map(labelOf)).toEqual(['kw', 'plc.speed', 'plc.state', 'Expression']);
    expect(partner).toHaveTextContent('l1.meter → l1.plc.state');
    await userEvent.click(partner);
    await choose('While 1 value', `state of ${STATE}`);
    expect(state.query.while).toEqual([{ key: STATE, operator: '=', value: `state of ${STATE}` }]);
    expect(control('While 1 key')).toHaveValue('plc.state');
    expect(screen.getByText('l1.meter → l1.plc.state')).toBeVisible();
  });

  it.each(['state', 'plc.state', STATE])('takes the partner for the typed text %s', async (typed) => {
    const state = openBuilder(api, { ...meters, ...blank });
    await list('While 1 key', 'plc.state');
    await userEvent.keyboard(`${typed}{Enter}`);
    expect(state.query.while[0].key).toBe(STATE);
  });

  it.each([
    [table, 'states.state', 'meters → states.state with the same line', 'states state'],
    [table, 'rated', 'The device’s attribute', 'meters rated'],
    [{ ...narrow, signalTag: 'signal' }, 'state.word', 'word where signal is state', 'readings word signal=state'],
  ])('on %j offers %s, and its values', async (query, key, origin, value) => {
    const state = openBuilder(api, { ...query, ...blank });
    await choose('While 1 key', key);
    await choose('While 1 value', value);
    expect(state.query.while).toEqual([{ key, operator: '=', value }]);
    expect(screen.getByText(origin)).toBeVisible();
  });

  it('turns a line into an expression, which completes attributes and partners but no aggregate', async () => {
    const first = { key: 'kw', operator: '>', value: '5' };
    const state = openBuilder(api, { ...meters, while: [first, ...blank.while] });
    await list('While 2 key', 'plc.state');
    await userEvent.click(await option('Expression'));
    expect(control('While 2 expression')).toHaveFocus();
    await userEvent.keyboard('kw > hi{Tab} or stat{Tab} = av');
    expect(options()).toEqual([]);
    await userEvent.keyboard("{Backspace}{Backspace}'jam'{Enter}");
    const expression = `kw > attribute(kw, 'hi') or ${STATE} = 'jam'`;
    expect(state.query.while).toEqual([first, { expression }]);
    await click('Remove while 1');
    expect(control('While 1 expression')).toHaveValue(expression);
    await click('Remove while 1');
    expect(state.query).toEqual(meters);
  });

  it('marks the backend’s error in an expression', () => {
    const faultAt = { formula: 'kw > limt', line: 1, column: 5, reason: 'There is no such signal.' };
    openBuilder(api, { ...meters, while: [{ expression: 'kw > limt' }] }, { faultAt });
    expect(screen.getByText('limt', { selector: 'mark' })).toBeVisible();
    expect(screen.getByText('There is no such signal.')).toBeVisible();
  });

  it('keeps the device’s own signals when the others cannot be listed, and says why', async () => {
    openBuilder({ ...api, relatedTables: () => Promise.reject(new Error('No right.')) }, { ...table, ...blank });
    await list('While 1 key', 'kw');
    expect(await screen.findByText('No right.')).toBeVisible();
  });
});

describe('Split by value', () => {
  const BINS = 'floor(root.site.*.plc.speed / 0.5) * 0.5';
  const steps = {
    state: () => choose('Split by value', 'plc.state'),
    bins: () => choose('Split by value', 'plc.speed in bins of …'),
    typed: () => type('Split by value', BINS),
    width: async () => {
      await userEvent.clear(control('Bins of plc.speed'));
      await userEvent.keyboard('０。５{Enter}');
    },
  };

  it.each([
    [['bins', 'width'], BINS],
    [['typed'], BINS],
    [
      ['bins', 'width', 'state'],
      [BINS, STATE],
    ],
    [
      ['bins', 'state', 'width'],
      [BINS, STATE],
    ],
    [
      ['state', 'typed'],
      [STATE, BINS],
    ],
    [['state', 'bins', 'state', 'width'], BINS],
  ])('after %j stores %j, and shows it as bins', async (names, byValue) => {
    const state = openBuilder(api, meters);
    await addSplit();
    for (const name of names) {
      await steps[name]();
    }
    expect(state.query).toEqual({ ...meters, byValue });
    expect(await screen.findByLabelText('Remove plc.speed in bins of 0.5')).toBeVisible();
    expect(control('Bins of plc.speed')).toHaveValue('0.5');
  });

  it.each(['0', '-1', '1 + 1'])('refuses the width %s', async (width) => {
    const state = openBuilder(api, { ...meters, byValue: 'floor(kw / 5) * 5' });
    await userEvent.clear(control('Bins of kw'));
    await userEvent.keyboard(`${width}{Enter}`);
    expect(screen.getByText(/Use a width above 0/)).toBeVisible();
    expect(state.query.byValue).toBe('floor(kw / 5) * 5');
  });

  it('takes a number’s exact values for its typed name', async () => {
    const state = openBuilder(api, meters);
    await addSplit();
    await type('Split by value', 'kw');
    expect(state.query.byValue).toBe('kw');
  });

  it('stores an expression once it has a text, and lets it be changed', async () => {
    const state = openBuilder(api, { ...meters, byValue: STATE });
    await choose('Split by value', 'Expression');
    expect(state.query.byValue).toBe(STATE);
    await userEvent.keyboard('kw > 5{Enter}0{Enter}');
    expect(state.query.byValue).toEqual([STATE, 'kw > 50']);
    await choose('Split by value', 'Expression');
    await userEvent.tab();
    expect(screen.getAllByLabelText(/^Split expression/)).toHaveLength(1);
  });

  it('takes no room on a device of numbers until it is added, and can be removed', async () => {
    const state = openBuilder(api, meters);
    await screen.findByLabelText('Add Split by value');
    expect(screen.queryByLabelText('Split by value')).toBeNull();
    await addSplit();
    expect(control('Split by value')).toHaveFocus();
    await click('Remove split by value');
    expect(state.query).toEqual(meters);
  });
});

describe('Signal tag', () => {
  it('is suggested for a narrow table, and goes with that table', async () => {
    const state = openBuilder(api, narrow);
    await userEvent.click(await screen.findByText('Use as Signal tag'));
    expect(state.query).toEqual({ ...narrow, signalTag: 'signal' });
    expect(screen.getByText('Signal tag: signal')).toBeVisible();
    await choose('Table', 'meters');
    await waitFor(() => expect(state.query).toEqual(table));
    await screen.findByLabelText('Add Split by value');
    expect(screen.queryByText('Use as Signal tag')).toBeNull();
  });

  it('can be typed under Options, and its values are then signals', async () => {
    const state = openBuilder(api, { ...narrow, ...blank });
    await userEvent.click(screen.getByText('Options'));
    await type('Signal tag', 'signal');
    expect(state.query.signalTag).toBe('signal');
    await list('While 1 key', 'state');
    expect(options().map(labelOf)).toEqual([
      'kw',
      'line.value',
      'state',
      'kw.word',
      'line.word',
      'state.word',
      'value',
      'word',
      'line',
      'Expression',
    ]);
  });
});

it('completes a partner in a formula, also after the start of its path', async () => {
  const state = openBuilder(api, { ...meters, formulas: [{}] });
  await userEvent.keyboard('avg(spe');
  await userEvent.click(await option('plc.speed'));
  await userEvent.keyboard(') / timeOn(root.site.*.plc.st{Tab}){Enter}');
  expect(state.query.formulas).toEqual([{ expression: `avg(root.site.*.plc.speed) / timeOn(${STATE})` }]);
});

it('combines devices by their median', async () => {
  const state = openBuilder(api, meters);
  await click('Add Combine devices');
  await type('Combine devices', 'Median');
  expect(state.query.combine).toBe('median');
});

it.each([
  ['aggregate', ['fleetAvg', 'fleetMedian', 'fleetSum', 'floor']],
  ['raw', ['floor']],
])('offers the functions of the fleet only where they apply: under %s, %j', async (read, offered) => {
  openBuilder(api, { ...meters, read, formulas: [{}] });
  await userEvent.keyboard('fl');
  expect(options().map(labelOf).sort()).toEqual(offered);
});
