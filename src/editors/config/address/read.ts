// Reads an address strictly, and writes it anew from the parts that it understood. No other text can be saved.
import { type Nodes, type NodesProblem, readNodes } from './nodes';
import { firstKnown, type Parameters, readParameters } from './parameters';
import { plain, SCHEME, unwrap } from './pasted';

export interface Reading extends Parameters {
  /** What may be saved. It has no login, and is empty if there is a problem. */
  address: string;
  database?: string;
  problem?: NodesProblem | 'value' | 'list';
}

export const NO_ADDRESS: Reading = { address: '', values: {}, unused: [] };

/** A question mark before an @ is a part of the password, unless it follows a port and a slash. */
function parametersStart(text: string): number {
  const front = plain(text.slice(0, firstKnown(text)));
  const mark = front.indexOf('?', /:\d+\/\w*\?/.test(front.split('@')[0]) ? 0 : front.lastIndexOf('@'));
  return mark >= 0 ? mark : front.length;
}

function write({ scheme, nodes, database = '' }: Nodes, values: Record<string, string>): string {
  const query = Object.entries(values)
    .map(([name, value]) => `${name}=${value}`)
    .join('&');
  if (scheme.startsWith('http')) {
    return scheme + nodes.join(',');
  }
  if (!scheme && !database && !query) {
    return nodes.join(',');
  }
  return `jdbc:iotdb://${nodes.join(',')}/${database}${query && '?'}${query}`;
}

export function readAddress(pasted: string, { isStored = false } = {}): Reading {
  if (plain(pasted).trim() === '') {
    return NO_ADDRESS;
  }
  const { text, isCode } = unwrap(pasted);
  const start = parametersStart(text);
  const nodes = readNodes(text.slice(0, start), isStored);
  if (typeof nodes === 'string') {
    return { ...NO_ADDRESS, problem: nodes };
  }
  if (new RegExp(`[,;\\s"']${SCHEME}`, 'i').test(plain(text.slice(start)))) {
    return { ...NO_ADDRESS, problem: 'list' };
  }
  const found = readParameters(text.slice(start));
  if (found.invalid) {
    return { ...NO_ADDRESS, problem: 'value', invalid: found.invalid };
  }
  const differ = nodes.password && found.password && nodes.password !== found.password;
  const leftOut = differ ? 'password' : (found.leftOut ?? (isCode ? undefined : 'text'));
  return {
    ...found,
    address: write(nodes, found.values),
    values: nodes.scheme.startsWith('http') ? {} : found.values,
    database: nodes.database,
    username: found.username || nodes.username || undefined,
    password: leftOut === 'password' ? undefined : found.password || nodes.password || undefined,
    leftOut,
  };
}

/** Whether the text that was read may hold more than can be saved. */
export const holdsMore = ({ username, password, problem, leftOut, unused }: Reading) =>
  Boolean(username || password || problem || leftOut || unused.some((name) => name.endsWith('_pwd')));
