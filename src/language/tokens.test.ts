import { tokenize } from './tokens';

it.each([
  ['--note\nselect v', ['--note']],
  ['select v\n  --, w\nfrom root.a', ['--, w']],
  ['/**a*//*b*/ select v;--c', ['/**a*/', '/*b*/', '--c']],
  ['select v --- note', ['--- note']],
  ['select v--1, v/*2 from root.a', []],
])('finds the comments of the tree model in %j', (sql, comments) => {
  const found = tokenize(sql, 'tree').filter(({ kind }) => kind === 'comment');
  expect(found.map(({ text }) => text)).toEqual(comments);
});
