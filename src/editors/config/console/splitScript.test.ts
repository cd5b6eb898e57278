import { splitScript } from './splitScript';

const tree = { model: 'tree', backslashEscapes: false };
const table = { model: 'table', backslashEscapes: false };
const old = { model: 'tree', backslashEscapes: true };

it.each([
  [tree, '\ufeffa;\r\n\r\n b\r\nc ;;', ['a', 'b\r\nc']],
  [tree, `a 'x;''y' "p;q" \`m;\`\`n\`; b`, [`a 'x;''y' "p;q" \`m;\`\`n\``, 'b']],
  [tree, "-- it's; off\na /* x; 'y */ b; -- end", ['a   b']],
  [tree, 'select v--1, v/*2 from root.a; b', ['select v--1, v/*2 from root.a', 'b']],
  [tree, "a '-- x' '/* y'; b", ["a '-- x' '/* y'", 'b']],
  [tree, "a 'c:\\'; b", ["a 'c:\\'", 'b']],
  [old, "a 'it\\'s; so'; b", ["a 'it\\'s; so'", 'b']],
  [table, 'a --x; y\rb/*;*/c; d', ['a  \rb c', 'd']],
  [table, ' \n-- nothing', []],
])('splits a script: %j, %j', (dialect, script, statements) => {
  expect(splitScript(script, dialect)).toEqual(statements);
});

it.each([
  ["a;\r\nb 'x; delete y", "The quote (') on line 2 is never closed. Nothing was run."],
  ['a;\n\n/* b; c', 'The comment on line 3 is never closed. Nothing was run.'],
])('refuses all of %j', (script, message) => {
  expect(() => splitScript(script, tree)).toThrow(message);
});
