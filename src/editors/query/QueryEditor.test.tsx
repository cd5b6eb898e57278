import { setTemplateSrv } from '@grafana/runtime';
import { render, screen, waitFor, within } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import React, { useState } from 'react';

import { IoTDBDataSource } from '../../datasource/DataSource';
import { AnnotationEditor } from '../annotation/AnnotationEditor';
import { VariableEditor } from '../variable/VariableEditor';
import { QueryEditor } from './QueryEditor';

const resources = {
  server: { models: ['tree', 'table'], database: 'fleet' },
  'table/databases': { items: ['fleet', 'lab'] },
  'table/tables': { items: ['trucks'] },
  'table/columns': {
    items: [
      { name: 'depot', category: 'tag', type: 'STRING' },
      { name: 'speed', category: 'field', type: 'DOUBLE' },
      { name: 'gear', category: 'field', type: 'STRING' },
    ],
  },
  'tree/match': { count: 1, types: [] },
  'signals/applied': { entries: [{ match: 'fleet.*.speed', holdFor: 'forever', restartBelow: '0' }] },
  preview: { statements: [], sql: '' },
};

const trucks = { refId: 'A', model: 'table', table: 'trucks', columns: ['speed'] };

async function open(query, { Editor = QueryEditor, jsonData = {}, ...props } = {}) {
  setTemplateSrv({ getVariables: () => [], replace: (text) => (text === '${__timezone}' ? 'Asia/Tokyo' : text) });
  const datasource = new IoTDBDataSource({ uid: 'iotdb', jsonData, meta: {} });
  datasource.getResource = datasource.postResource = async (route) => resources[route] ?? { items: [] };
  const state = { query, runs: 0 };
  function Host() {
    const [current, setCurrent] = useState(query);
    const onChange = (next) => {
      Object.assign(state, { query: next });
      setCurrent(next);
    };
    return (
      <Editor
        {...props}
        datasource={datasource}
        query={current}
        onChange={onChange}
        onRunQuery={() => Object.assign(state, { runs: state.runs + 1 })}
      />
    );
  }
  render(<Host />);
  await screen.findByPlaceholderText('fleet (default)');
  return state;
}

const type = async (name, text) => {
  await userEvent.click(screen.getByRole('combobox', { name }));
  await userEvent.keyboard(`${text}{Enter}`);
};

const click = (role, name) => userEvent.click(screen.getByRole(role, { name }));

it('keeps the table when the default database is chosen by name', async () => {
  const state = await open(trucks);
  await type('Database', 'fleet');
  await waitFor(() => expect(state.query).toMatchObject({ database: 'fleet', table: 'trucks' }));
  await type('Database', 'lab');
  await waitFor(() => expect(state.query).not.toHaveProperty('table'));
});

it('leaves a model’s filters with that model', async () => {
  const filters = [{ key: 'depot', operator: '=', value: 'north' }];
  const state = await open({ ...trucks, filters, series: ['root.a.v'] });
  await userEvent.click(screen.getByRole('radio', { name: 'Tree' }));
  expect(state.query).not.toHaveProperty('filters');
  await userEvent.click(screen.getAllByRole('radio', { name: 'Table' })[0]);
  expect(state.query.filters).toEqual(filters);
});

it.each([
  ['panel-editor', 'Asia/Tokyo'],
  ['explore', undefined],
])('an edit in the %s stores %s as the zone for a public dashboard', async (app, zone) => {
  const state = await open(trucks, { app });
  await userEvent.click(screen.getByRole('radio', { name: 'Raw' }));
  expect([state.query.read, state.query.dashboardTimezone]).toEqual(['raw', zone]);
});

it('shows the keys to group by that came from a dashboard, and removes them', async () => {
  const state = await open({ ...trucks, groupByKeys: ['depot'] });
  await userEvent.click(within(screen.getByRole('group', { name: 'Group by' })).getByRole('button'));
  expect(state.query).not.toHaveProperty('groupByKeys');
});

it('can keep the table in a rule, which has no choice of format', async () => {
  const state = await open(trucks, { app: 'unified-alerting' });
  await userEvent.click(screen.getByRole('button', { name: /^Options/ }));
  await userEvent.click(screen.getByRole('switch', { name: 'Keep table' }));
  expect(state.query).toMatchObject({ keepTable: true, format: 'table' });
});

it('runs a variable on each change, and gives it a definition', async () => {
  const state = await open({ ...trucks, lookup: { kind: 'tagValues' } }, { Editor: VariableEditor });
  await type('Tag', 'dep');
  await waitFor(() => expect(state).toMatchObject({ runs: 1, query: { query: 'Tag values of depot in trucks' } }));
});

it.each([
  ['query', QueryEditor, {}, () => userEvent.click(screen.getByRole('radio', { name: 'Raw' }))],
  ['variable', VariableEditor, { lookup: { kind: 'tagValues' } }, () => type('Tag', 'dep')],
  ['annotation', AnnotationEditor, {}, () => userEvent.click(screen.getByRole('radio', { name: 'States' }))],
])('the %s editor renames sql and where on the next edit', async (_, Editor, more, edit) => {
  const stored = { ...trucks, ...more, editor: 'builder', sql: 'select 1', where: 'speed > 0' };
  const state = await open(stored, { Editor });
  expect(state.query).toBe(stored);
  await edit();
  await waitFor(() => expect(state.query).toMatchObject({ rawSql: 'select 1', expr: 'speed > 0' }));
  expect(Object.keys(state.query).filter((key) => key === 'sql' || key === 'where')).toEqual([]);
});

describe('aggregates that are stored in another letter case', () => {
  const stored = { ...trucks, read: 'aggregate', aggregates: ['SUM', 'TimeOn', 'sum', 'P95'] };

  it('show under their labels, once each, and are not added twice', async () => {
    const state = await open(stored);
    const pills = within(screen.getByRole('combobox', { name: 'Aggregates' }).parentElement).getAllByRole('button');
    expect(pills.map((pill) => pill.getAttribute('aria-label'))).toEqual([
      'Remove Sum',
      'Remove Time on',
      'Remove 95th percentile',
    ]);
    await type('Aggregates', 'sum');
    expect(state.query).toBe(stored);
  });

  it('can have a running total', async () => {
    await open({ ...stored, aggregates: ['SUM'] });
    expect(screen.getByRole('button', { name: 'Add Running total' })).toBeVisible();
  });

  it.each([
    [[], 'Maximum'],
    [[{ name: 'MAX', expression: 'max(speed)' }], 'MAX'],
  ])('show in Top and Having, unless a formula has the name: %j', async (formulas, label) => {
    await open({ ...stored, formulas, top: { by: 'MAX' }, having: [{ key: 'MAX', operator: '>', value: '1' }] });
    expect(screen.getAllByRole('combobox').filter((box) => box.value === label)).toHaveLength(2);
  });
});

describe('Start from last value', () => {
  const aggregate = { ...trucks, read: 'aggregate' };
  const choice = (name) =>
    within(screen.getByRole('radiogroup', { name: 'Start from last value' })).getByRole('radio', { name });

  it('is not stored when an aggregate that looks back is chosen', async () => {
    const state = await open(aggregate);
    await type('Aggregates', 'Increase');
    expect(state.query).toEqual({ ...aggregate, aggregates: ['increase'] });
  });

  it('stores each of its three states, and the summary lists On and Off', async () => {
    const state = await open(aggregate);
    for (const [name, stored, summary] of [
      ['Off', false, 'Start from last value: Off'],
      ['On', true, 'Start from last value: On'],
      ['Auto', undefined, 'None set'],
    ]) {
      await click('button', /^Options/);
      await userEvent.click(choice(name));
      expect(state.query.carryIn).toBe(stored);
      await click('button', /^Options/);
      expect(screen.getByText(summary)).toBeVisible();
    }
  });

  it.each([
    [{}, 'Off for this query'],
    [{ aggregates: ['avg', 'DELTA', 'rate'] }, 'On for: Counter rate, Delta'],
    [{ formulas: [{ expression: 'timeOn(speed > 0)' }] }, 'On for: Time on'],
    [{ formulas: [{ name: 'rate', expression: 'max(speed)' }], top: { by: 'rate' } }, 'Off for this query'],
    [{ read: 'latest', top: { by: 'increase' } }, 'On for: Increase'],
    [{ combine: 'sum', aggregates: ['p99'] }, 'On for: Combine devices'],
    [{ combine: 'sum', aggregates: ['sum'] }, 'Off for this query'],
    [{ combine: 'count' }, 'Off for this query'],
    [{ read: 'raw', steps: true, carryIn: false }, 'On for: Steps'],
  ])('with %j says "%s"', async (fields, note) => {
    await open({ ...aggregate, ...fields });
    await click('button', /^Options/);
    expect(screen.getByText(note)).toBeVisible();
  });

  it('is on for an annotation of states without being stored, and a choice outlasts the kind', async () => {
    const state = await open(trucks, { Editor: AnnotationEditor });
    await click('radio', 'States');
    await click('radio', 'Raw');
    await click('button', /^Options/);
    expect(screen.getByText('On for: States')).toBeVisible();
    expect(state.query).not.toHaveProperty('carryIn');
    await userEvent.click(choice('Off'));
    await click('radio', 'Events');
    expect(state.query.carryIn).toBe(false);
  });
});

it('stores Between points unless it is the default, and lists it in the summary', async () => {
  const state = await open({ ...trucks, read: 'sampled' });
  await click('button', /^Options/);
  await type('Between points', 'Next');
  expect(state.query.between).toBe('next');
  await click('button', /^Options/);
  expect(screen.getByText('Between points: Next value')).toBeVisible();
  await click('button', /^Options/);
  await type('Between points', 'Previous');
  expect(state.query).not.toHaveProperty('between');
});

it.each([
  [{ read: 'raw' }, 'No limit'],
  [{ read: 'raw', steps: true }, 'Until an outage'],
  [{ read: 'aggregate', aggregates: ['increase'] }, 'Until an outage'],
])('with %j, an empty Hold for means: %s', async (fields, meaning) => {
  await open({ ...trucks, ...fields });
  await click('button', /^Options/);
  expect(screen.getByRole('textbox', { name: 'Hold for' })).toHaveAttribute('placeholder', meaning);
});

it.each([
  [[{ match: 'fleet.*.speed' }], 'fleet.*.speed holds for ever, restarts below 0.'],
  [undefined, undefined],
])('asks which signals apply only if the data source has some: %j', async (signals, said) => {
  await open(trucks, { jsonData: { signals } });
  await screen.findByText(/^Nothing runs/);
  await waitFor(() =>
    expect(screen.queryByText(/^From the data source/)?.textContent).toEqual(said && expect.stringContaining(said))
  );
});

const listed = async (name) => {
  await click('combobox', name);
  return screen.getAllByRole('option').map((option) => option.firstChild.textContent.trim());
};

describe('Top', () => {
  const formulas = [
    { name: 'low', expression: 'min(speed)' },
    { name: 'high', expression: 'max(speed)' },
  ];

  it('still sorts once its count is cleared', async () => {
    const state = await open({ ...trucks, top: { count: 5 } });
    await userEvent.clear(screen.getByRole('textbox', { name: 'Top' }));
    await userEvent.keyboard('{Enter}');
    expect(state.query.top).toEqual({ order: 'desc' });
    expect(screen.getByPlaceholderText('All, sorted')).toBeVisible();
    expect(screen.getByRole('radiogroup', { name: 'Start with' })).toBeVisible();
  });

  it.each([
    [{ read: 'aggregate', aggregates: ['sum'] }, 'Average of points'],
    [{ read: 'latest' }, 'Last'],
    [{ read: 'latest', formulas: [{ expression: 'speed * 2' }] }, 'Last'],
    [{ read: 'episodes', aggregates: ['max'] }, 'Duration'],
    [{ read: 'episodes', formulas }, 'high'],
  ])('with %j ranks by %s unless told otherwise', async (fields, label) => {
    await open({ ...trucks, ...fields, top: { count: 3 } });
    expect(screen.getByRole('combobox', { name: 'Rank by' })).toHaveAttribute('placeholder', label);
  });

  it('and Having start with the duration of an episode, and offer other aggregates', async () => {
    const state = await open({ ...trucks, read: 'episodes', aggregates: ['max'] });
    await click('button', 'Add Top');
    await click('button', 'Add Having');
    expect(state.query).toMatchObject({ top: { by: 'duration' }, having: [{ key: 'duration' }] });
    expect(await listed('Rank by')).toContain('Minimum');
  });

  it.each([
    ['panel-editor', ['high', 'low', 'Duration']],
    ['unified-alerting', ['high', 'low']],
  ])('of episodes with formulas, in %s, offers %j', async (app, keys) => {
    await open({ ...trucks, read: 'episodes', formulas, top: { count: 3 } }, { app });
    expect(await listed('Rank by')).toEqual(keys);
  });
});

it.each([
  [{ aggregates: ['starts'] }, '30s'],
  [{ formulas: [{ expression: 'duration(speed) / starts(speed)' }] }, '30s'],
  [{ top: { by: 'starts' } }, '30s'],
  [{ aggregates: ['max'] }, undefined],
])('from Episodes to Aggregate with %j, Merge within is %s', async (fields, kept) => {
  const state = await open({ ...trucks, read: 'episodes', byValue: 'gear', mergeWithin: '30s', ...fields });
  await click('radio', 'Aggregate');
  expect(state.query.mergeWithin).toBe(kept);
  expect(screen.queryByRole('textbox', { name: 'Merge within' })?.value).toBe(kept);
});

it('asks for a minimum duration once Starts is chosen', async () => {
  const state = await open({ ...trucks, read: 'aggregate', byValue: 'gear' });
  await type('Aggregates', 'Starts');
  await userEvent.type(screen.getByRole('textbox', { name: 'Minimum duration' }), '5m{Enter}');
  expect(state.query.minDuration).toBe('5m');
});

it.each(['increase', 'rate'])('shows that %s takes a weight', async (name) => {
  await open({ ...trucks, read: 'aggregate', formulas: [{}] });
  await userEvent.type(screen.getByRole('combobox', { name: 'Formula 1' }), name.slice(0, 3));
  expect(screen.getByRole('option')).toHaveTextContent(`${name}(counter, weight)`);
});

it('compares text with a number in While, and not in Filters', async () => {
  await open({ ...trucks, filters: [{ key: 'gear' }], while: [{ key: 'gear' }] });
  expect(await listed('While 1 operator')).toEqual(expect.arrayContaining(['matches', '<', '≤', '>', '≥']));
  expect(await listed('Filter 1 operator')).not.toContain('<');
});
