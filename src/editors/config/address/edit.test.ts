import { withPasswordsSecured } from '../settings';
import { editAddress } from './edit';
import pasted from './testdata/pasted.json';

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
  it.each(pasted)('gives the login in $address', ({ address, user, password, problem, leftOut }) => {
    const state = enter(blank, address);
    expect(JSON.stringify(state.settings.jsonData)).not.toMatch(/s3|cret|d9/);
    expect([state.edit.found.problem, state.edit.found.leftOut]).toEqual([problem, leftOut]);
    expect(login(state)).toEqual([user, password]);
    expect(withPasswordsSecured(state.settings)).toBeUndefined();
  });

  it.each([
    ['plant', 'plant'],
    [' a:6667; 10.0.0.7  [::1]', 'a:6667,10.0.0.7,[::1]'],
    ['127。0。0。1：６６６８', '127.0.0.1:6668'],
    ['plant:6667/fleet', 'jdbc:iotdb://plant:6667/fleet'],
    ['"JDBC:IoTDB://plant?USE_SSL = true&amp;time_zone=+08:00";', 'jdbc:iotdb://plant/?use_ssl=true&time_zone=+08:00'],
    ['jdbc:iotdb://plant/?note=x&use_ssl=true&trust_store_pwd=s3', 'jdbc:iotdb://plant/?use_ssl=true'],
    ['https://plant:18080/rest?x=1', 'https://plant:18080'],
  ])('is written anew, and leaves the login alone: %s', (text, address) => {
    expect(enter(saved, text).settings).toEqual({ ...saved.settings, jsonData: { username: 'bo', address } });
  });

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

it.each([
  ['jdbc:iotdb://h/?password=secret', 'jdbc:iotdb://h/?passwordsecret', 'jdbc:iotdb://h/secret'],
  ['ana:secret@h:6667', 'anasecret@h:6667'],
])('does not store a password whose surroundings are deleted from %s', (whole, ...shorter) => {
  let state = change(blank, whole);
  for (const text of shorter) {
    state = change(state, text, true);
    expect(JSON.stringify(state.settings.jsonData)).not.toContain('secret');
  }
  expect(JSON.stringify(change(state, `${state.edit.text} `).settings.jsonData)).not.toContain('secret');
});
