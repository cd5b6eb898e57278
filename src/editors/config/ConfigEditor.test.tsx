import { fireEvent, render, screen } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import React, { useState } from 'react';

import { ConfigEditor } from './ConfigEditor';

/** Gives every state of the settings, since Save can come after any of them. */
function open(jsonData) {
  const states = [];
  function Page() {
    const [options, setOptions] = useState({ jsonData });
    states.push(options);
    return <ConfigEditor options={options} onOptionsChange={setOptions} />;
  }
  render(<Page />);
  return states;
}

const field = (label) => screen.getByLabelText(new RegExp(`^${label}`));

it.each([
  ['User', 'username', 'ana'],
  ['Default database', 'database', 'fleet'],
  ['Server name', 'serverName', 'plant.example.com'],
  ['Minimum interval', 'timeInterval', '10s'],
  ['Timeout', 'timeout', 30],
])('%s takes a valid value, and no pasted login', (label, name, valid) => {
  const states = open({ tls: true });
  const input = field(label);
  for (const value of [
    'jdbc:iotdb://h/?password=s3cret',
    'ana:s3cret',
    'ana s3cret',
    'ana/s3cret',
    'ana＆pw＝s3cret',
  ]) {
    fireEvent.change(input, { target: { value } });
    fireEvent.blur(input);
    expect(JSON.stringify(states)).not.toContain('s3cret');
    expect(input).toHaveValue(value);
    expect(screen.getByRole('alert')).toHaveTextContent('Not saved');
  }
  fireEvent.change(input, { target: { value: ` ${valid} ` } });
  expect(states.at(-1).jsonData).toEqual({ tls: true, [name]: valid });
  expect(screen.queryByRole('alert')).toBeNull();
});

it('takes only a time zone as the time zone', async () => {
  const states = open({});
  await userEvent.click(field('Time zone'));
  await userEvent.paste('ana:s3cret');
  await userEvent.keyboard('{Enter}');
  expect(JSON.stringify(states)).not.toContain('s3cret');
  expect(screen.getByRole('alert')).toHaveTextContent('Not saved');
});

it.each([
  ['jdbc:iotdb://h/?password=', 's3cret'],
  ['jdbc:iotdb://h/?password=s', '3cret'],
])('keeps the rest of a password out of the address, when the focus leaves after %s', async (first, rest) => {
  const states = open({});
  const input = field('Address');
  await userEvent.click(input);
  await userEvent.paste(first.slice(0, -1));
  await userEvent.keyboard(first.slice(-1));
  await userEvent.tab();
  await userEvent.click(input);
  await userEvent.paste(rest);
  expect(states.at(-1)).toMatchObject({
    jsonData: { address: 'jdbc:iotdb://h/' },
    secureJsonData: { password: 's3cret' },
  });
});
