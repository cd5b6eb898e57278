import type { Model } from '../model';

export interface Token {
  kind: 'comment' | 'string' | 'name' | 'mark';
  text: string;
  start: number;
  end: number;
}

const NAME_PIECE = String.raw`\$\{[^}\s]*\}?|[\p{L}\p{N}_$.]`;
const STRING = `'(?:''|[^'])*'?`;
// In the tree model `v--1` is arithmetic, so after code on its line a comment opens only before white space.
const NOT_AFTER_CODE = String.raw`(?=--|/\*)(?<=(?:^|[\r\n;]|\*/)\s*)`;
const TREE_COMMENT =
  String.raw`(?:${NOT_AFTER_CODE}--|(?<!-)--+(?=\s))[^\n]*|` + String.raw`(?:${NOT_AFTER_CODE}/\*|/\*\s)[^]*?(?:\*/|$)`;

// The groups are a comment, a string and a name. A name runs across its dots, and anything may be unfinished.
const PATTERNS: Record<Model, RegExp> = {
  tree: new RegExp(
    String.raw`(${TREE_COMMENT})|(${STRING}|"(?:""|[^"])*"?)|` +
      String.raw`((?:${NAME_PIECE}|\x60(?:\x60\x60|[^\x60])*\x60?|(?<=\.)(?:\{[^}]*\}|"[^"]*"|[\p{L}\p{N}_]*\*+)|\*+(?=\.))+)|\S`,
    'gu'
  ),
  table: new RegExp(String.raw`(--[^\n]*|/\*[^]*?(?:\*/|$))|(${STRING})|((?:${NAME_PIECE}|"(?:""|[^"])*"?)+)|\S`, 'gu'),
};

/** Splits SQL that is being typed, well enough to tell what belongs at the cursor. The backend has the real lexer. */
export function tokenize(sql: string, model: Model): Token[] {
  return [...sql.matchAll(PATTERNS[model])].map((match) => {
    const [text, comment, string, name] = match;
    const kind = comment ? 'comment' : string ? 'string' : name ? 'name' : 'mark';
    return { kind, text, start: match.index, end: match.index + text.length };
  });
}
