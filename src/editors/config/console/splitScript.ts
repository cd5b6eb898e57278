import type { Model } from '../../../model';

export interface Dialect {
  model: Model;
  /** Before 1.0, a backslash keeps a quote from ending its string. */
  backslashEscapes: boolean;
}

function tokens({ model, backslashEscapes }: Dialect): RegExp {
  const quoted = (mark: string) =>
    backslashEscapes ? `${mark}(?:[^${mark}\\\\]|\\\\[^])*${mark}` : `${mark}[^${mark}]*${mark}`;
  // In the tree model `v--1` and `v/*2` are arithmetic.
  const opens = model === 'tree' ? '(?=\\s|$)' : '';
  const comment = `--${opens}[^\\r\\n]*|/\\*${opens}[^]*?\\*/`;
  return new RegExp(`${quoted("'")}|${quoted('"')}|\`[^\`]*\`|(${comment})|(;)|(['"\`]|/\\*${opens})`, 'g');
}

/** The statements of a script, without comments and semicolons. Throws if a quote or a comment is never closed. */
export function splitScript(script: string, dialect: Dialect): string[] {
  const statements = [''];
  let end = 0;
  for (const match of script.matchAll(tokens(dialect))) {
    const [text, comment, semicolon, unclosed] = match;
    if (unclosed) {
      const line = script.slice(0, match.index).split(/\r\n?|\n/).length;
      const what = unclosed === '/*' ? 'comment' : `quote (${unclosed})`;
      throw new Error(`The ${what} on line ${line} is never closed. Nothing was run.`);
    }
    statements[statements.length - 1] += script.slice(end, match.index) + (comment || semicolon ? ' ' : text);
    end = match.index + text.length;
    if (semicolon) {
      statements.push('');
    }
  }
  statements[statements.length - 1] += script.slice(end);
  return statements.map((statement) => statement.trim()).filter(Boolean);
}
