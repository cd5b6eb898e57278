import { setBackendSrv } from '@grafana/runtime';
import { fireEvent, render, screen, within } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import React, { useState } from 'react';

import { Signals } from './Signals';

async function count(_, { match }) {
  if (match === 'plant') {
    throw { data: { message: 'A match is a path from root.' } };
  }
  return { count: 1000, more: true };
}

function open(signals, { server = async () => ({}), readOnly = false } = {}) {
  setBackendSrv({ get: server, post: count });
  const states = [];
  function Page() {
    const [options, setOptions] = useState({ uid: 'iotdb', readOnly, jsonData: { signals } });
    states.push(options.jsonData.signals);
    return <Signals options={options} onOptionsChange={setOptions} />;
  }
  render(<Page />);
  return states;
}

const entry = (number) => within(screen.getByRole('rowgroup', { name: `Entry ${number}` }));
const box = (number, name) => entry(number).getByRole('textbox', { name });
const enter = (number, name, value) => fireEvent.change(box(number, name), { target: { value } });
const press = (number, name) => userEvent.click(entry(number).getByRole('button', { name }));

it('stores only the fields that are filled in, and keeps those that it does not know', async () => {
  const states = open([{ match: 'root.a.v', rollover: '65536', restartBelow: 0, note: 'mine' }]);
  expect([box(1, 'Rollover').value, box(1, 'Restart below').value]).toEqual(['65536', '0']);
  enter(1, 'Rollover', '');
  enter(1, 'Restart below', '0.5');
  enter(1, 'Hold for', ' forever ');
  enter(1, 'Unit', 'm³/h');
  await userEvent.type(entry(1).getByRole('combobox', { name: 'Between points' }), 'Next{Enter}');
  expect(states.at(-1)).toStrictEqual([
    { match: 'root.a.v', between: 'next', holdFor: 'forever', restartBelow: 0.5, unit: 'm³/h', note: 'mine' },
  ]);
});

it('adds, moves and removes entries, with the text that is not saved', async () => {
  const states = open({ match: 'root.a.v' });
  await userEvent.click(screen.getByRole('button', { name: 'Add entry' }));
  enter(2, 'Match', 'fleet.*.odometer');
  enter(2, 'Hold for', 'long');
  await press(2, 'Move up');
  expect(states.at(-1)).toEqual([{ match: 'fleet.*.odometer' }, { match: 'root.a.v' }]);
  expect([box(1, 'Hold for').value, box(2, 'Hold for').value]).toEqual(['long', '']);
  await press(1, 'Remove entry');
  await press(1, 'Remove entry');
  expect(states.at(-1)).toBeUndefined();
});

it.each(['Match', 'Hold for', 'Rollover', 'Restart below', 'Unit'])('%s takes no pasted login', async (name) => {
  const states = open([null]);
  for (const login of ['jdbc:iotdb://h/?password=s3cret', 'root:s3cret', 'ana s3cret', 'ana＆pw＝s3cret']) {
    enter(1, name, login);
    expect(await screen.findByRole('alert')).toHaveTextContent('Not saved');
  }
  expect(JSON.stringify(states)).not.toContain('s3cret');
});

it('counts the series of each entry, or says why it cannot', async () => {
  open([{ match: 'root.**' }, 'plant']);
  expect(await entry(1).findByText('1,000+ series', {}, { timeout: 5000 })).toBeVisible();
  expect(await entry(2).findByRole('alert')).toHaveTextContent('A match is a path from root.');
});

it('says once that the saved settings do not connect', async () => {
  open([{ match: 'root.a.v' }, { match: 'root.b.v' }], { server: () => Promise.reject(new Error('Refused.')) });
  expect(await screen.findByText(/^The series are counted once/)).toBeVisible();
  expect(screen.queryByRole('alert')).toBeNull();
});

it('cannot be changed in a provisioned data source', () => {
  open([{ match: 'root.a.v', between: 'next' }], { readOnly: true });
  expect(box(1, 'Match')).toBeDisabled();
  expect(entry(1).queryByRole('button')).toBeNull();
});
