// The little that the editor knows of a formula's text. The backend parses it.
import { type Position, translateMessage } from '../../../../api';
import { unquote } from '../../../../language';
import type { Formula } from '../../../../model';

const TOKEN = /'(?:''|[^'])*'?|`(?:``|[^`])*`?|[\p{L}\p{N}_$.]+|\S/gu;
const PLAIN_NAME = /^(?!(?:and|or|not|true|false)$)[\p{L}_][\p{L}\p{N}_]*$/iu;

/** A name as a formula takes it. */
export function formulaName(name: string): string {
  return PLAIN_NAME.test(name) ? name : `\`${name.replaceAll('`', '``')}\``;
}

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
