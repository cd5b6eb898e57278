import { rewrite } from './rewrite';

const official = 'apache-iotdb-datasource';
const ours = 'native-iotdb-datasource';

describe('PLUGIN becomes our id, and nothing else moves', () => {
  test.each([
    ["the API's wrapper", 'json', '{"meta":{"slug":"a"},"dashboard":{"panels":[{"datasource":{"type":"PLUGIN"}}]}}'],
    ['rows of old dashboards', 'json', '{"rows":[{"panels":[{"targets":[{"datasource":{"type":"PLUGIN"}}]}]}]}'],
    ['a library panel from the API', 'json', '{"result":{"kind":1,"model":{"datasource":{"type":"PLUGIN"}}}}'],
    ['data sources from the API', 'json', `[{"name":"${official}","uid":"${official}","type":"PLUGIN"}]`],
    ['a v2 query', 'json', '{"query":{"kind":"DataQuery","group":"PLUGIN","spec":{}}}'],
    ['a v2 draft query', 'json', '{"query":{"kind":"PLUGIN","spec":{}}}'],
    ['a v2 variable', 'json', '{"kind":"DatasourceVariable","spec":{"pluginId":"PLUGIN"}}'],
    ['a rule group of that name', 'json', `{"group":"${official}","datasource":{"type":"PLUGIN"}}`],
    ['a longer id', 'json', `[{"type":"${official}-2"},{"type":"PLUGIN"}]`],
    ['comments and a last comma', 'json', `{\n// "type": "${official}"\n"type": "PLUGIN",\n}`],
    ['a ConfigMap', 'yaml', 'data:\n  a.json: |-\n    {\n      "datasource": {"type": "PLUGIN"}\n    }\n  b: c\n'],
    [
      'a data source file in a ConfigMap',
      'yaml',
      'data:\n  sources.yaml: |\n    datasources:\n      - type: &t PLUGIN\n      - type: *t\n  b: c\n',
    ],
    ['a merged anchor', 'yaml', 'base: &base\n  type: PLUGIN\nlist:\n  - <<: *base\n'],
    ['an alias of a type', 'yaml', '- type: &t PLUGIN\n- type: *t\n'],
  ])('in %s', (_, syntax, template) => {
    const result = rewrite(template.replaceAll('PLUGIN', official), syntax, ours);
    expect(result.text).toBe(template.replaceAll('PLUGIN', ours));
    expect(result.warnings).toEqual([]);
  });
});

test.each([
  [
    'yaml',
    `datasources:\n  - name: a\n    type:\u00a0${official}\n    uid: b\n`,
    'Line 3 has a no-break space (U+00A0)',
  ],
  ['json', `{\n"type":\u3000"${official}"}`, 'Line 2 has an unusual space (U+3000)'],
])('pasted white space in %s is named', (syntax, text, message) => {
  expect(() => rewrite(text, syntax, ours)).toThrow(message);
});

test.each([
  [`name: &n ${official}\ntype: *n\n`, `name: &n ${official}\ntype: ${ours}\n`],
  [`type: &t ${official}\nname: *t\n`, `type: &t ${ours}\nname: ${official}\n`],
])('a name and a type that share an anchor part ways', (before, after) => {
  expect(rewrite(before, 'yaml', ours).text).toBe(after);
});

test('an id written with escapes is found', () => {
  expect(rewrite('{"type":"apache\\u002diotdb-datasource"}', 'json', ours).text).toBe(`{"type":"${ours}"}`);
});

test('a dashboard inside a quoted string is reported, not passed over', () => {
  const text = JSON.stringify({ config_json: JSON.stringify({ datasource: { type: official } }) });
  const result = rewrite(text, 'json', ours);
  expect(result.text).toBe(text);
  expect(result.warnings).toEqual([{ line: 1, message: expect.stringContaining('change it by hand') }]);
});

describe('frozen times', () => {
  const warnings = (query) => rewrite(JSON.stringify(query), 'json', ours).warnings.map(({ message }) => message);
  const custom = { sqlType: 'SQL: Full Customized', expression: ['v'], prefixPath: ['root.a'] };

  test.each([
    [{ ...custom, control: 'group by([1700000000000000,1700003600000000),1m)' }, '1700000000000000, 1700003600000000'],
    [{ ...custom, control: 'group by([2023-11-14T22:13:20.000Z,$__to),1m)' }, '2023-11-14T22:13:20.000'],
    [{ ...custom, expression: ["M4(v,'displayWindowBegin'='1700000000000')"] }, '1700000000000'],
    [{ expression: ['v'], prefixPath: ['root.a'], condition: 'time>1700000000000' }, '1700000000000'],
    [{ sqlType: 'SQL: Table Model', sql: 'select * from t where time > 1700000000000' }, '1700000000000'],
  ])('are named in %j', (query, times) => {
    expect(warnings(query)).toEqual([expect.stringContaining(`(${times})`)]);
  });

  test.each([
    { ...custom, control: 'group by([$__from,$__to),1m)', startTime: 1700000000000 },
    { ...custom, condition: 'bytes > 1700000000000' },
    { sqlType: 'SQL: Drop-down List', control: 'group by([1700000000000,1700003600000),1m)' },
    { type: 'math', expression: 'time > 1700000000000' },
  ])('are not seen in %j', (query) => {
    expect(warnings(query)).toEqual([]);
  });
});
