import { errorSpan } from './errorSpan';

function marked(line: number, column: number, sql: string) {
  const span = errorSpan({ line, column }, sql);
  return span && sql.split('\n')[span.startLineNumber - 1].slice(span.startColumn - 1, span.endColumn - 1);
}

test.each([
  [1, 9, 'select v form root.a', 'form'],
  [2, 5, 'select v\r\nfrom ,root.a', ','],
  [1, 11, "select '😀' oops from", 'oops'],
  [1, 14, 'select v from ', 'from'],
  [3, 0, 'select v', undefined],
])('line %d:%d in %j marks %j', (line, column, sql, word) => {
  expect(marked(line, column, sql)).toBe(word);
});
