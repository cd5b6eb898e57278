import { errorSpan } from './errorSpan';

function marked(line: number, column: number, sql: string) {
  const span = errorSpan({ line, column }, sql);
  return span && sql.split('\n')[span.startLineNumber - 1].slice(span.startColumn - 1, span.endColumn - 1);
}

test('the table model’s server counts characters from 1', () => {
  const span = (message) => errorSpan({ line: 1, column: 10 }, 'select v form t', message);
  expect(span("line 1:10: mismatched input 'form'")).toMatchObject({ startColumn: 10, endColumn: 14 });
  expect(span('Something is wrong at line 1:10.')).toMatchObject({ startColumn: 11 });
});

test.each([
  [1, 9, 'select v form root.a', 'form'],
  [2, 5, 'select v\r\nfrom ,root.a', ','],
  [1, 11, "select '😀' oops from", 'oops'],
  [1, 14, 'select v from ', 'from'],
  [3, 0, 'select v', undefined],
])('line %d:%d in %j marks %j', (line, column, sql, word) => {
  expect(marked(line, column, sql)).toBe(word);
});
