import { binsExpression, binsOf, splitsOf } from './splits';

test.each([
  ['wind', '0.5'],
  ['`wind speed`', '10'],
  ['root.site.*.plc.speed', '2'],
  ['root.site.tags.*_kw', '$width'],
  ['`root.site.kw_*`', '.25'],
  ['states.speed', '5'],
])('bins of %s that are %s wide are read back', (code, width) => {
  expect(binsOf(binsExpression({ code, width }))).toEqual({ code, width });
});

test.each([
  'floor(a + b / 2) * 2',
  'floor(a*b / 2) * 2',
  'floor(a / 2) * 20',
  'floor(a / 2) * 2 + 1',
  'floor(a / 0) * 0',
  'floor(a / b) * b',
])('%s is an expression, and no bins', (split) => expect(binsOf(split)).toBeUndefined());

test('a stored split is a text or a list, in which blanks do not count', () => {
  const stored = [undefined, null, '', [], 'a', ['a', '', ' b ', 'a']];
  expect(stored.map((byValue) => splitsOf({ byValue }))).toEqual([[], [], [], [], ['a'], ['a', 'b']]);
});
