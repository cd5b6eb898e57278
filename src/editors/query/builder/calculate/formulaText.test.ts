import { faultIn, formulaName, wordBefore } from './formulaText';

test.each([
  ['温度', '温度'],
  ['flow-1', '`flow-1`'],
  ['NOT', '`NOT`'],
  ['a`b', '`a``b`'],
])('the name %s is written %s', (name, written) => expect(formulaName(name)).toBe(written));

test.each([
  ['avg(te', 'te'],
  ['a + ', ''],
  ['a * `flow-', '`flow-'],
  ["state = 'ru", undefined],
  ['a * 1', undefined],
  ['2 * root.site.*.pl', 'root.site.*.pl'],
  ['root.site.*.', 'root.site.*.'],
  ['root.a.kw*pr', 'pr'],
])('after %s, the word to complete is %s', (text, word) => expect(wordBefore(text, text.length)).toBe(word));

test('an error is marked in the formula that it names, counting characters', () => {
  const position = { formula: 'f', line: 1, column: 6, reason: 'There is no signal "spp".' };
  expect(faultIn({ name: 'f', expression: '`𠮷` - spp + 1' }, position)).toEqual({
    reason: 'There is no signal "spp".',
    before: '`𠮷` - ',
    marked: 'spp',
    after: ' + 1',
  });
  expect(faultIn({ name: 'g', expression: 'a' }, position)).toBeUndefined();
});
