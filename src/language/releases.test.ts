import { vocabularyOf } from './releases';

it.each([
  ['table', '2.0.1-beta', 'TUMBLE', false],
  ['table', '2.0.4', 'TUMBLE', true],
  ['table', '2.0.5.1', 'MATCH_RECOGNIZE', true],
  ['table', '2.0.8', 'UNION', false],
  ['table', '2.0.10', 'UNION', true],
  ['table', 'UNKNOWN', 'approx_percentile', true],
  ['tree', '1.3.1', 'max_by', false],
  ['tree', '1.3.2', 'max_by', true],
  ['tree', '0.12.0', 'avg', true],
])('the %s model of %s has %s: %s', (model, version, word, has) => {
  const { keywords, functions } = vocabularyOf(model, version);
  expect([...keywords, ...Object.keys(functions)].includes(word)).toBe(has);
});
