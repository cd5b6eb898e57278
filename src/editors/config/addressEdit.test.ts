import { uniqBy } from 'lodash';

import stored from '../../../pkg/settings/testdata/addresses.json';
import { editAddress } from './addressEdit';
import { withPasswordsSecured } from './settings';
import pasted from './testdata/pasted.json';

// The page finds the login that the backend does, except in the forms that have a case of their own.
const addresses = uniqBy([...pasted, ...stored], 'address');

const blank = { settings: { jsonData: {} } };
const saved = { settings: { jsonData: { username: 'bo' }, secureJsonFields: { password: true } } };

const change = ({ settings, edit }, text, isDeletion = false) => editAddress(settings, { text, isDeletion }, edit);
const type = (state, text) => [...text].reduce((next, _, i) => change(next, text.slice(0, i + 1)), state);
const backspace = (state, count) =>
  Array.from({ length: count }).reduce((next) => change(next, next.edit.text.slice(0, -1), true), state);
const login = ({ settings }) => [settings.jsonData.username, settings.secureJsonData?.password];

describe.each([
  ['pasted', change],
  ['typed', type],
])('an address that is %s', (_, enter) => {
  it.each(addresses.filter(({ address }) => /s3/.test(address)))(
    'gives the login in $address',
    ({ address, user, password, unclear }) => {
      const state = enter(blank, address);
      expect(JSON.stringify(state.settings.jsonData)).not.toMatch(/s3|cret|d9/);
      expect(state.edit.found.unclear).toBe(unclear);
      expect(login(state)).toEqual([user, unclear ? undefined : password]);
      expect(withPasswordsSecured(state.settings)).toBeUndefined();
    }
  );

  it.each(addresses.filter(({ address, error }) => !error && !/s3/.test(address)))(
    'is stored as it is without a login: $address',
    ({ address }) => {
      expect(enter(saved, address).settings).toEqual({ ...saved.settings, jsonData: { username: 'bo', address } });
    }
  );

  it('replaces the stored password', () => {
    expect(enter(saved, 'jdbc:iotdb://h/?password=s3').settings).toEqual({
      jsonData: { username: 'bo', address: 'jdbc:iotdb://h/' },
      secureJsonData: { password: 's3' },
      secureJsonFields: { password: false },
    });
  });

  it('leaves the stored password if its own is unclear', () => {
    expect(enter(saved, 'h?password=ab&c=d9').settings).toEqual({
      jsonData: { username: 'bo', address: 'h' },
      secureJsonFields: { password: true },
    });
  });

  it('keeps its whole login through any number of Backspaces', () => {
    const text = 'jdbc:iotdb://h/?user=ada&password=secret';
    for (let count = 1; count <= text.length; count++) {
      expect(login(backspace(enter(blank, text), count))).toEqual(['ada', 'secret']);
    }
  });
});

it('takes a password that was corrected while it was typed', () => {
  const mistyped = backspace(type(blank, 'h?password=secrwt'), 2);
  expect(login(change(change(mistyped, 'h?password=secre'), 'h?password=secret'))).toEqual([undefined, 'secret']);
});

it('does not store a password whose name is being deleted', () => {
  let state = change(blank, 'h?password=secret');
  for (const text of ['h?passwordsecret', 'h?passworsecret', 'h?secret']) {
    state = change(state, text, true);
    expect(state.settings.jsonData).toEqual({ address: '' });
  }
});
