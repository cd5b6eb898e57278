// The little that the editor knows of a formula's text. The backend parses it.
import { type Position, translateMessage } from '../../../../api';
import { unquote } from '../../../../language';
import type { Formula } from '../../../../model';
import type { Signal } from '../signals/signal';

/** A path that needs no backticks around it. After the letters of its last node, a `*` would be a product. */
const BARE_PATH = /root(?:\.(?:`(?:``|[^`])+`|\*?[\p{L}\p{N}_$]+(?:\*(?=\.))?|\*))+/u;
const TOKEN = new RegExp(
  `${BARE_PATH.source}\\.?|${/'(?:''|[^'])*'?|`(?:``|[^`])*`?|[\p{L}\p{N}_$.]+|\S/u.source}`,
  'gu'
);
const PLAIN_NAME = /^(?!(?:and|or|not|true|false)$)[\p{L}_][\p{L}\p{N}_]*$/iu;

export const backticked = (name: string) => `\`${name.replaceAll('`', '``')}\``;

/** A name as a formula takes it. */
export function formulaName(name: string): string {
  return PLAIN_NAME.test(name) ? name : backticked(name);
}

/** A path or a pattern as a formula takes it. */
export function pathCode(path: string): string {
  return BARE_PATH.exec(path)?.[0] === path ? path : backticked(path);
}

/** A field of another table, or of a narrow table's signal, as a formula takes it. */
export function dottedCode(owner: string, field: string): string {
  return PLAIN_NAME.test(owner) && PLAIN_NAME.test(field) ? `${owner}.${field}` : backticked(`${owner}.${field}`);
}

export const codeOf = ({ name, code }: Signal) => code ?? formulaName(name);

/** The name that a formula's token stands for. */
export const nameIn = (code: string) => (/^`(?:``|[^`])+`$/.test(code) ? unquote(code) : code);

/** Whether a text is more than one name. A measurement can have such a name too. */
export const looksLikeExpression = (text: string) =>
  !/^(root\.\S+|\$\{.*\}|\[\[.*\]\])$/.test(text) && formulaWords(text).length > 1;

/** The tokens of an expression, with names out of their backticks. */
export function formulaWords(expression: string): string[] {
  return (expression.match(TOKEN) ?? []).map(unquote);
}

/** The name that is being typed at the caret. It is empty where one may begin, and undefined in a text or a number. */
export function wordBefore(expression: string, caret: number): string | undefined {
  const head = expression.slice(0, caret);
  const last = head.match(TOKEN)?.at(-1) ?? '';
  if (!head.endsWith(last)) {
    return '';
  }
  if (/^['\d.]/.test(last)) {
    return undefined;
  }
  return /^[`$_\p{L}]/u.test(last) ? last : '';
}

/** An error of a formula, and its expression in three parts around the place. */
export interface Fault {
  reason: string;
  before: string;
  marked: string;
  after: string;
}

/** The backend's error, if it is about this formula. */
export function faultIn({ name, expression = '' }: Formula, position?: Position): Fault | undefined {
  const { formula: named, column, reason = '', reasonCode } = position ?? {};
  const own = String(name || expression).trim();
  // The backend shortens a long name.
  if (named === undefined || (named !== own && !(named.endsWith('…') && own.startsWith(named.slice(0, -1))))) {
    return undefined;
  }
  const text = expression.trim();
  const before = [...text].slice(0, column).join('');
  const marked = text.slice(before.length).match(TOKEN)?.[0] ?? ' ';
  return {
    reason: translateMessage(reason, reasonCode),
    before,
    marked,
    after: text.slice(before.length + marked.length),
  };
}
