import { splitName, unquote } from './names';

test.each([
  ['root.a.b', ['root', 'a', 'b']],
  ['root.`a.b`.`c``.d`', ['root', '`a.b`', '`c``.d`']],
  ['root."a.b".c', ['root', '"a.b"', 'c']],
  ['root.{a.b,c}.${v.text}', ['root', '{a.b,c}', '${v.text}']],
  ['root.', ['root', '']],
  ['root.`a.', ['root', '`a.']],
  ['', ['']],
])('%s splits at the dots between its parts', (name, parts) => {
  expect(splitName(name)).toEqual(parts);
});

test.each([
  ['`a``b`', 'a`b'],
  ['"a""b"', 'a"b'],
  ['`half', 'half'],
  ['`', ''],
  ['plain', 'plain'],
])('%s without quotes is %j', (part, name) => {
  expect(unquote(part)).toBe(name);
});
