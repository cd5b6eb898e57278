import { rewrite } from './rewrite';

const ours = 'native-iotdb-datasource';
const file = (entry) => `datasources:\n  - type: ${ours}\n${entry.replace(/^(?=.)/gm, '    ')}`;

const moves = [
  [
    'jsonData.password, beside signals',
    "jsonData:\n  password: s3\n  signals:\n    - { match: 'root.**.state', holdFor: forever }\n",
    "jsonData:\n  signals:\n    - { match: 'root.**.state', holdFor: forever }\nsecureJsonData:\n  password: s3\n",
  ],
  [
    'jsonData.password, with its quotes and its comment',
    "jsonData:\n  # the plant\n  address: h\n  password: 's3:cret' # rotate\n  timeout: 5\neditable: true\n",
    "jsonData:\n  # the plant\n  address: h\n  timeout: 5\nsecureJsonData:\n  password: 's3:cret' # rotate\neditable: true\n",
  ],
  [
    'a variable on the last line',
    'jsonData:\n    address: h\n    password: ${PW}',
    'jsonData:\n    address: h\nsecureJsonData:\n    password: ${PW}',
  ],
  [
    'a number, to other secrets',
    'secureJsonData:\n  tlsCACert: |\n    pem\njsonData:\n  password: 0123\n  address: h\n',
    'secureJsonData:\n  tlsCACert: |\n    pem\n  password: 0123\njsonData:\n  address: h\n',
  ],
  [
    'a password in braces',
    'jsonData: { address: h, password: s3 }\n',
    'jsonData: { address: h }\nsecureJsonData:\n  password: s3\n',
  ],
  [
    'a password, to an empty secureJsonData',
    'jsonData: { password: s3, address: h }\nsecureJsonData:\n',
    'jsonData: { address: h }\nsecureJsonData: { "password": "s3" }\n',
  ],
  [
    'a password, to an empty one',
    "jsonData: { password: s3 }\nsecureJsonData:\n  password: ''\n",
    'jsonData: { }\nsecureJsonData:\n  password: s3\n',
  ],
  [
    'the login of a URL',
    'jsonData:\n  address: jdbc:iotdb://h/?user=ana&password=s3%24%26&use_ssl=true # plant\n',
    'jsonData:\n  address: jdbc:iotdb://h/?use_ssl=true # plant\n  username: "ana"\nsecureJsonData:\n  password: "s3$$&"\n',
  ],
  [
    'a login of variables',
    'url: "http://$U:$__file{/run/pw}@${HOST}:$PORT"\n',
    'url: "http://${HOST}:$PORT"\nuser: "$U"\nsecureJsonData:\n  password: "$__file{/run/pw}"\n',
  ],
  [
    'only the password in use',
    'url: http://bo:old@rest\njsonData:\n  username: cy\n  rpcAddress: ana:s3$$@a,b\n',
    'url: http://rest\njsonData:\n  username: cy\n  rpcAddress: "a,b"\nsecureJsonData:\n  password: "s3$$"\n',
  ],
  [
    'nothing over a secure password',
    'jsonData:\n  address: h\n  password: old\nsecureJsonData:\n  password: $PW\n',
    'jsonData:\n  address: h\nsecureJsonData:\n  password: $PW\n',
  ],
];

describe.each([
  ['a file', (text) => text],
  ['a file with CRLF', (text) => text.replaceAll('\n', '\r\n')],
  ['a ConfigMap', (text) => `data:\n  sources.yaml: |\n${text.replace(/^(?=.)/gm, '    ')}\n  other: x\n`],
])('in %s', (_, wrap) => {
  test.each(moves)('it moves %s, once', (_name, before, after) => {
    const moved = wrap(file(after));
    expect(rewrite(wrap(file(before)), 'yaml', ours)).toEqual({ text: moved, changes: ['password'], warnings: [] });
    expect(rewrite(moved, 'yaml', ours)).toEqual({ text: moved, changes: [], warnings: [] });
  });
});

describe.each([undefined, 2])('in JSON from the HTTP API, indented by %s', (indent) => {
  const address = 'h:6667';
  test.each([
    [{ jsonData: { address, password: 'a"$b' } }, { jsonData: { address }, secureJsonData: { password: 'a"$b' } }],
    [{ jsonData: { password: 1234, address } }, { jsonData: { address }, secureJsonData: { password: '1234' } }],
    [
      { jsonData: { rpcAddress: `ana:s3%24@${address}`, password: 'first' } },
      { jsonData: { rpcAddress: address, username: 'ana' }, secureJsonData: { password: 'first' } },
    ],
    [
      { url: 'http://ana:s3%24@h', user: '', jsonData: {} },
      { url: 'http://h', user: 'ana', jsonData: {}, secureJsonData: { password: 's3$' } },
    ],
    [
      { jsonData: { address, password: 'old' }, secureJsonFields: { password: true } },
      { jsonData: { address }, secureJsonFields: { password: true } },
    ],
  ])('%j is secured while its type changes', (before, after) => {
    const text = JSON.stringify({ type: 'apache-iotdb-datasource', ...before }, null, indent);
    expect(JSON.parse(rewrite(text, 'json', ours).text)).toEqual({ type: ours, ...after });
  });
});

test.each([
  ['an unclear end', 'jsonData:\n  address: h?password=s3&cret=1\n'],
  ['a list', 'jsonData:\n  address: [a, "ana:s3cret@b"]\n'],
  ['the user', 'jsonData:\n  username: ana；password=s3cret\n'],
  ['settings that others repeat', 'jsonData: &all\n  password: s3cret\nother: *all\n'],
  ['settings that it repeats', 'other: &all\n  password: s3cret\njsonData:\n  <<: *all\n'],
])('a password with %s stays, with a warning that does not show it', (_, entry) => {
  const { text, changes, warnings } = rewrite(file(entry), 'yaml', ours);
  expect([text, changes]).toEqual([file(entry), []]);
  expect(warnings).toEqual([{ line: 2, message: expect.stringContaining('by hand') }]);
  expect(warnings[0].message).not.toContain('s3');
});

test('the password of another plugin stays', () => {
  const text = 'datasources:\n  - type: mysql\n    jsonData: { password: s3, database: iotdb }\n';
  expect(rewrite(text, 'yaml', ours).text).toBe(text);
});

test.each(['|s3cret', '"\\Us3cret"'])('the error for the password %s does not show it', (password) => {
  expect(() => rewrite(file(`jsonData:\n  password: ${password}\n`), 'yaml', ours)).toThrow(/^Line 4(?!.*s3)/);
});
