import { config, setBackendSrv } from '@grafana/runtime';
import { act, fireEvent, render, screen } from '@testing-library/react';
import React from 'react';

import { Console } from './Console';

// Grafana can let other roles edit a data source.
it.each([
  ['Viewer', false],
  ['Editor', false],
  ['Admin', true],
])('offers %s a script box: %s', (orgRole, keepOffered) => {
  config.bootData.user.orgRole = orgRole;
  render(<Console uid="uid" />);
  expect(screen.queryByRole('textbox') !== null).toBe(keepOffered);
  expect(screen.queryByText(/Only an Admin/) === null).toBe(keepOffered);
});

it.each([
  ['a double click', () => fireEvent.click(screen.getByRole('button', { name: 'Run script' }))],
  ['a repeated Ctrl+Enter', () => fireEvent.keyDown(screen.getByRole('textbox'), { key: 'Enter', ctrlKey: true })],
])('runs a quick script once for %s, and again after a pause or an edit', async (_, press) => {
  jest.useFakeTimers();
  const post = jest.fn().mockResolvedValue({ results: [] });
  setBackendSrv({ post });
  config.bootData.user.orgRole = 'Admin';
  render(<Console uid="uid" />);
  const write = (value) => fireEvent.change(screen.getByRole('textbox'), { target: { value } });
  const pressAfter = async (milliseconds) => {
    await act(() => jest.advanceTimersByTimeAsync(milliseconds));
    await act(async () => press());
    return post.mock.calls.length;
  };

  write('insert 1');
  for (const pause of [0, 200, 500, 500]) {
    expect(await pressAfter(pause)).toBe(1);
  }
  expect(await pressAfter(2000)).toBe(2);
  write('insert 2');
  expect(await pressAfter(100)).toBe(3);
  jest.useRealTimers();
});
