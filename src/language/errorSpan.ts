/** Lines and columns count from 1, as Monaco's do; the end column is exclusive. */
export interface Span {
  startLineNumber: number;
  endLineNumber: number;
  startColumn: number;
  endColumn: number;
}

// The table model's server counts characters from 1. Its messages alone have a colon after the place.
const COUNTED_FROM_ONE = /(?<!at )\bline \d+:\d+: /;

/** The word at an error's place, where lines count from 1 and characters from 0. */
export function errorSpan(place: { line: number; column: number }, sql: string, message = ''): Span | undefined {
  const lineNumber = place.line;
  const line = sql.split(/\r?\n/)[lineNumber - 1];
  if (line === undefined) {
    return undefined;
  }
  const column = COUNTED_FROM_ONE.test(message) ? Math.max(0, place.column - 1) : place.column;
  const start = [...line].slice(0, column).join('').length;
  const word = /^\s*(?:[\p{L}\p{N}_$]+|\S)/u.exec(line.slice(start))?.[0];
  // Past the end, the statement is unfinished: mark its last word.
  const end = word ? start + word.length : line.trimEnd().length;
  const length = word ? word.trimStart().length : (/\S*$/.exec(line.slice(0, end))?.[0].length ?? 0);
  return { startLineNumber: lineNumber, endLineNumber: lineNumber, startColumn: end - length + 1, endColumn: end + 1 };
}
