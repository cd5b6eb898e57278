import { plainPath } from './fullWidth';
import { minimumInterval } from './settings';

test.each([
  ['root。一厂。＊。｛a，b｝', 'root.一厂.*.{a,b}'],
  ['root.甲。乙.＊', 'root.甲。乙.*'],
  ['root。`a，b。`。甲、乙', 'root.`a，b。`.甲、乙'],
])('the path %s is %s', (typed, path) => {
  expect(plainPath(typed)).toBe(path);
});

test.each([
  ['>10s', '10s'],
  ['10', '10'],
  ['1M', '1M'],
  ['8 hours', '8h'],
  ['15分钟', '15m'],
  ['５００ｍｓ', '500ms'],
  ['1mo', '1M'],
  ['8 hunter', undefined],
])('the minimum interval %s is %s to Grafana', (typed, interval) => {
  expect(minimumInterval(typed)).toBe(interval);
});
