/** Lines and columns count from 1, as Monaco's do; the end column is exclusive. */
export interface Span {
  startLineNumber: number;
  endLineNumber: number;
  startColumn: number;
  endColumn: number;
}

/** The word that a syntax error's `line L:C` points at. The server counts characters from 0. */
export function errorSpan(message: string, sql: string): Span | undefined {
  const place = /\bline (\d+):(\d+)/i.exec(message);
  const lineNumber = Number(place?.[1]);
  const line = sql.split(/\r?\n/)[lineNumber - 1];
  if (!place || line === undefined) {
    return undefined;
  }
  const start = [...line].slice(0, Number(place[2])).join('').length;
  const word = /^\s*(?:[\p{L}\p{N}_$]+|\S)/u.exec(line.slice(start))?.[0];
  // Past the end, the statement is unfinished: mark its last word.
  const end = word ? start + word.length : line.trimEnd().length;
  const length = word ? word.trimStart().length : (/\S*$/.exec(line.slice(0, end))?.[0].length ?? 0);
  return { startLineNumber: lineNumber, endLineNumber: lineNumber, startColumn: end - length + 1, endColumn: end + 1 };
}
