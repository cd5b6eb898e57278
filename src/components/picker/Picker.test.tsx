import { fireEvent, render, screen, waitFor } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import React from 'react';

import { Picker } from './Picker';

const options = ['trucks', 'trips', 'trips_old', '15.2', '1m'].map((value) => ({ value, label: value }));

async function press(keys, props = {}) {
  const calls = [];
  const record = (value) => calls.push(value);
  render(<Picker custom options={options} value="trucks" onChange={record} onClear={() => record(null)} {...props} />);
  await userEvent.keyboard(`{Tab}${keys}`);
  return calls;
}

it.each([
  ['the only match', '_o{Enter}', ['trips_old']],
  ['an exact match before a longer one', 'TRIPS{Enter}', ['trips']],
  ['a text that matches nothing', 'other{Enter}', ['other']],
  ['the text itself, by the arrow keys', 'truc{ArrowDown}{Enter}', ['truc']],
  ['an option by the arrow keys', '{ArrowDown}{ArrowDown}{Enter}', ['trips']],
  ['the only match on leaving', '_o{Tab}', ['trips_old']],
  ['nothing on leaving with several matches', 'tri{Tab}', []],
  ['nothing on Escape, even twice', 'tri{Escape}{Escape}{Tab}', []],
  ['no value when the text is deleted', '{Backspace}{Enter}', [null]],
])('takes %s', async (_, keys, calls) => {
  expect(await press(keys)).toEqual(calls);
});

it.each(['5', '1M'])('prefers the complete value %s to a partial match', async (typed) => {
  expect(await press(`${typed}{Enter}`, { custom: /^\d+[a-z]*$/i })).toEqual([typed]);
});

it('keeps its value if only options can be chosen and none matches', async () => {
  expect(await press('other{Enter}', { custom: false })).toEqual([]);
  expect(screen.getByRole('combobox')).toHaveValue('trucks');
});

it('waits for the server before it takes a typed text', async () => {
  const calls = await press('_o{Enter}', {
    options: () => new Promise((done) => setTimeout(done, 50, { items: options })),
  });
  await waitFor(() => expect(calls).toEqual(['trips_old']));
});

it('shows that there are more as a note, which cannot be chosen', async () => {
  await press('{ArrowDown}', { options: async () => ({ items: options, partial: true }) });
  expect(await screen.findByText(/There are more/)).toHaveAttribute('role', 'status');
  expect(screen.getAllByRole('option')).toHaveLength(options.length);
});

it('adds typed values to several, never removes one by typing, and removes the last on Backspace', async () => {
  expect(
    await press('{Tab}trips{Enter}trucks{Enter}{Backspace}', { multiple: true, value: ['trucks'], onClear: undefined })
  ).toEqual([['trucks', 'trips'], []]);
});

// Safari ends the composition before it sends the key, and marks the key only by its code.
it.each([{ isComposing: true }, { keyCode: 229 }])('leaves the keys to an input method: %j', async (composing) => {
  const calls = await press('tri');
  const box = screen.getByRole('combobox');
  for (const key of ['ArrowDown', 'Enter', 'Escape']) {
    expect(fireEvent.keyDown(box, { key, ...composing })).toBe(true);
  }
  expect([calls, box.value]).toEqual([[], 'tri']);
  await userEvent.keyboard('{Enter}');
  expect(calls).toEqual(['trips']);
});

it('removes a chosen value that is the only match, if an arrow key reaches it', async () => {
  const props = { multiple: true, value: ['trucks'], onClear: undefined };
  expect(await press('{Tab}trucks{ArrowDown}{Enter}', props)).toEqual([[]]);
});

it('leaves Home and End to the text while the list is open', async () => {
  expect(await press('rip{Home}t{End}s_old{Enter}')).toEqual(['trips_old']);
});
