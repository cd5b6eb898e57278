import { errorSpan } from './errorSpan';

function marked(message: string, sql: string) {
  const span = errorSpan(message, sql);
  return span && sql.split('\n')[span.startLineNumber - 1].slice(span.startColumn - 1, span.endColumn - 1);
}

test.each([
  ['line 1:9 mismatched input', 'select v form root.a', 'form'],
  ['IoTDB found a syntax error: line 2:5 x', 'select v\r\nfrom ,root.a', ','],
  ['line 1:11', "select '😀' oops from", 'oops'],
  ["line 1:14 mismatched input '<EOF>'", 'select v from ', 'from'],
  ['line 3:0', 'select v', undefined],
  ['The table does not exist.', 'select v', undefined],
])('%s in %j marks %j', (message, sql, word) => {
  expect(marked(message, sql)).toBe(word);
});
