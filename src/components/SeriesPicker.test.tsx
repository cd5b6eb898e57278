import { setTemplateSrv } from '@grafana/runtime';
import { fireEvent, render, screen } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import React, { useState } from 'react';

import { SeriesPicker } from './SeriesPicker';

const page = (...paths) => ({ items: paths.map((path) => ({ path, name: path, kind: 'series' })), partial: false });

function open(initial = []) {
  setTemplateSrv({ getVariables: () => [] });
  const api = {
    server: async () => ({}),
    variablesIn: () => ({}),
    latest: async () => ({ items: [] }),
    match: async () => ({ count: 1, types: [] }),
    series: async () => page(),
    children: async ({ path }) => (path === 'root.a' ? page('root.a.temp') : page()),
    search: ({ text }) => (text === 'temp' ? Promise.resolve(page('root.a.temp')) : new Promise(() => {})),
  };
  const state = { value: initial };
  function Host() {
    const [value, setValue] = useState(initial);
    const onChange = (next) => {
      Object.assign(state, { value: next });
      setValue(next);
    };
    return <SeriesPicker api={api} value={value} onChange={onChange} />;
  }
  render(<Host />);
  return state;
}

const search = () => screen.getByLabelText('Search series');
const path = () => screen.getByRole('combobox', { name: 'Path 1' });

it('never ticks a series of the search before', async () => {
  const state = open();
  await userEvent.type(search(), 'temp');
  await screen.findByText('root.a.temp');
  await userEvent.keyboard('x{ArrowDown}{Enter}');
  expect(state.value).toEqual([]);
});

it('leaves the keys that confirm a candidate to the input method', async () => {
  const state = open();
  await userEvent.click(search());
  fireEvent.keyDown(search(), { key: 'ArrowDown', isComposing: true });
  expect(search()).toHaveFocus();
  await userEvent.click(screen.getByRole('button', { name: 'Type a path' }));
  await userEvent.keyboard('root.wen');
  fireEvent.keyDown(path(), { key: 'Enter', isComposing: true });
  expect(state.value).toEqual([]);
});

it('completes, stores and searches for a path with full-width marks', async () => {
  const state = open();
  await userEvent.click(screen.getByRole('button', { name: 'Type a path' }));
  await userEvent.keyboard('root。a。');
  await screen.findByRole('option', { name: /temp/ });
  await userEvent.keyboard('＊{Enter}');
  expect(state.value).toEqual(['root.a.*']);
  await userEvent.type(search(), 'root。＊＊');
  await screen.findByText(/Use the pattern root\.\*\*/);
});

it('keeps the focus when the last path is removed', async () => {
  open(['root.a.temp']);
  await userEvent.click(screen.getByRole('button', { name: 'Remove path 1' }));
  expect(screen.getByRole('button', { name: 'Type a path' })).toHaveFocus();
});
