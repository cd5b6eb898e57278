import { editAddress } from './address/edit';
import { withPasswordsSecured } from './settings';

let seed = 1;
const below = (count) => (seed = (seed * 48271) % 2147483647) % count;
const pick = (...choices) => choices[below(choices.length)];

// Only secrets hold these letters, so any one of them in the settings is a part of a secret.
const SECRET_LETTERS = /[kqxz]/i;
const letters = () => pick('k', 'Q', 'x', 'Z') + pick('', 'qx', 'Zk', '7x');
const secret = () =>
  letters() + Array.from({ length: below(4) }, () => pick(...'@:/?&;,= #%.-_"；，＝＠') + letters()).join('');

const separator = () =>
  pick('&', '&amp;', ';', ',', ', ', ' ', '\n', '\r\n', '\t', '；', '，', '＆', '、', '\u3000', '|');
const equals = () => pick('=', ' = ', ': ', ':', '＝', '：', ' ');
const scheme = () => pick('', 'jdbc:iotdb://', 'JDBC:IoTDB://', 'iotdb://', 'http://');
const nodes = () => pick('plant', 'plant:6667', '10.0.0.7:6667', '[::1]:6667', 'a:6667,b:6667', 'plant：6667');
const path = () => pick('', '/', '/fleet');
const name = () =>
  pick('password', 'PASSWORD', 'pwd', 'pw', 'db.password', 'ｐａｓｓｗｏｒｄ', '密码', 'secret', 'trust_store_pwd');

function surrounded(password) {
  const url = scheme() + nodes() + path();
  const user = `user${equals()}ana${separator()}`;
  const text = pick(
    `${url}${pick('?', '？', separator())}${pick('', user, `use_ssl=true${separator()}`)}${name()}${equals()}${password}`,
    `${url}?${name()}=${password}${separator()}rpc_compress=true`,
    `${url}${separator()}ana${separator()}${password}`,
    `${url}?user=ana${separator()}${password}`,
    `${scheme()}ana:${password}@${nodes()}${path()}`,
    `${name()}${equals()}${password}${separator()}${url}`,
    `ana${pick(':', '/', separator())}${password}`
  );
  return pick(text, text, `"${text}"`, `url = "${text}";`, `<url>${text}</url>`);
}

const texts = Array.from({ length: 2000 }, () => surrounded(secret()));
const shows = ({ secureJsonData: _secure, secureJsonFields: _fields, ...open }) =>
  SECRET_LETTERS.test(JSON.stringify(open));

it('saves no part of a secret, whatever surrounds it and after whichever key', () => {
  const leaks = texts.flatMap((text) => {
    let state = { settings: { jsonData: {} } };
    const prefixes = [...text].map((_, end) => text.slice(0, end + 1));
    const leak = prefixes.find((prefix) => {
      state = editAddress(state.settings, { text: prefix, isDeletion: false }, state.edit);
      return (
        shows(state.settings) || shows(editAddress({ jsonData: {} }, { text: prefix, isDeletion: false }).settings)
      );
    });
    return leak ?? [];
  });
  expect(leaks.slice(0, 15)).toEqual([]);
});

it('leaves no part of a named password in any stored field', () => {
  const leaks = Array.from({ length: 500 }, () => {
    const text = `${scheme()}${nodes()}${path()}?user=ana${separator()}password${pick('=', '＝')}${secret()}`;
    const stored = pick(
      ...['address', 'rpcAddress', 'url', 'username', 'database'].map((key) => ({ jsonData: { [key]: text } })),
      ...['url', 'user', 'database'].map((key) => ({ jsonData: {}, [key]: text })),
      { jsonData: { address: ['a:6667', text] } }
    );
    return withPasswordsSecured(stored) ?? stored;
  }).filter(shows);
  expect(leaks.slice(0, 15)).toEqual([]);
});
