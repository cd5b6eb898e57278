// Tree model: which series beside a device can be its partners, and the pattern that names each for all devices.
import { uniqBy } from 'lodash';

import type { TreeNode } from '../../../../api';
import { splitName, unquote } from '../../../../language';

/** A selected series, and the nodes of the pattern that selects it. */
interface Example {
  nodes: string[];
  /** As long as `nodes`. A node that can differ between the selected series is `*`, or one such as `*_kw`. */
  pattern: string[];
}

export interface Partner {
  pattern: string;
  series: TreeNode;
  /** One device and its partner, such as `l1.meter → l1.plc.state`. */
  pairing: string;
}

const MOST_EXAMPLES = 3;
/** The level of a database's name in most trees. Other databases are no siblings. */
const TOP = 1;

const isQuoted = (node: string) => /^[`"]/.test(node);
const isFixed = (node: string) => isQuoted(node) || !/[*{$[]/.test(node);
/** A node with one `*` at its start or its end, and a fixed rest. */
const isPartial = (node: string) => /^(\*[^*{$[]+|[^*{$[`"]+\*)$/.test(node);
const isSame = (a: string, b = '') => unquote(a) === unquote(b);

function fits(typed: string, node: string): boolean {
  if (isPartial(typed)) {
    const [start, end] = typed.split('*');
    return unquote(node).startsWith(start) && unquote(node).endsWith(end);
  }
  return typed !== '**' && (!isFixed(typed) || isSame(typed, node));
}

function patternOf(nodes: string[], patterns: string[][], selected: string[][]): string[] {
  // The last node may be an alias.
  const typed = patterns.find(
    (one) => one.length === nodes.length && one.slice(0, -1).every((node, level) => fits(node, nodes[level]))
  );
  const device = nodes.length - 2;
  // With `**`, or a variable of several nodes, only the pattern's start tells which levels are fixed.
  const firstFree = Math.min(...patterns.map((one) => one.findIndex((node) => !isFixed(node))).filter((at) => at >= 0));
  return nodes.map((node, level) => {
    if (typed && isPartial(typed[level]) && fits(typed[level], node)) {
      return typed[level];
    }
    const isFree = typed ? !isFixed(typed[level]) : level >= firstFree && level < device;
    const differs = level < device && selected.some((other) => !isSame(node, other[level]));
    return level > 0 && (isFree || differs) ? '*' : node;
  });
}

/** A few of the selected series, from different places. `paths` are some of those that the patterns match. */
export function examplesOf(patterns: string[], paths: string[]): Example[] {
  const selected = paths.map(splitName);
  return uniqBy(selected, (nodes) => nodes.slice(0, -2).join('.'))
    .slice(0, MOST_EXAMPLES)
    .map((nodes) => ({ nodes, pattern: patternOf(nodes, patterns.map(splitName), selected) }));
}

/** What the `*` of a node such as `*_kw` has matched. */
function starOf(typed: string, node: string): string {
  const [start, end] = typed.split('*');
  return unquote(node).slice(start.length, unquote(node).length - end.length);
}

/** The patterns of the series that lie around an example: on its siblings, on its parent and on its children. */
export function surroundings({ nodes, pattern }: Example): string[] {
  const level = nodes.length - 2;
  const [parent, device] = [nodes.slice(0, level), nodes.slice(0, level + 1)];
  // A list of thousands of tags is cut short, so the server looks for the example's own.
  const akin = (at: number) => {
    const narrowed = pattern[at].startsWith('*')
      ? `${starOf(pattern[at], nodes[at])}*`
      : `*${starOf(pattern[at], nodes[at])}`;
    return /^[\w*]+$/.test(narrowed) ? narrowed : '*';
  };
  // Where the query takes every device, its siblings are its peers, and no partners.
  const siblings = level > TOP && pattern[level] !== '*';
  return [
    ...(isPartial(pattern[level + 1]) ? [[...device, akin(level + 1)]] : []),
    ...(siblings ? [[...parent, isPartial(pattern[level]) ? akin(level) : '*', '*']] : []),
    ...(level > TOP ? [[...parent, '*']] : []),
    [...device, '*', '*'],
  ].map((one) => one.join('.'));
}

const kindOf = (character = '') => [/\p{N}/u, /\p{L}/u].findIndex((kind) => kind.test(character));

/** A node with `*` in place of what `typed` has matched in the example's own. Undefined if it does not hold that. */
function withStar(node: string, typed: string, own: string): string | undefined {
  const [name, star] = [unquote(node), starOf(typed, own)];
  const leads = typed.startsWith('*');
  const rest = leads ? name.slice(star.length) : name.slice(0, name.length - star.length);
  const [inner, outer] = leads ? [star.at(-1), rest.at(0)] : [star.at(0), rest.at(-1)];
  // l10_state is not l1's.
  const runsOn = kindOf(inner) >= 0 && kindOf(inner) === kindOf(outer);
  const holds = star !== '' && (leads ? name.startsWith(star) : name.endsWith(star));
  if (!holds || runsOn || !/^[\p{L}\p{N}_]+$/u.test(rest)) {
    return undefined;
  }
  return leads ? `*${rest}` : `${rest}*`;
}

function partnerOf({ nodes, pattern }: Example, series: TreeNode, devices: Set<string>): Partner | undefined {
  const other = splitName(series.path);
  const device = nodes.length - 2;
  const shared = Math.min(
    other.length - 1,
    other.findIndex((node, level) => !isSame(node, nodes[level]))
  );
  const isOwn = shared === device + 1 && other.length === nodes.length;
  const isSibling = shared === device && other.length === nodes.length;
  if (shared < device || (isSibling && devices.has(other.slice(0, -1).join('.')))) {
    return undefined;
  }
  const isAkin = (isOwn || isSibling) && isPartial(pattern[shared]);
  const parting = isAkin ? withStar(other[shared], pattern[shared], nodes[shared]) : other[shared];
  if (!parting || (isOwn && !isAkin) || (isSibling && pattern[device] === '*')) {
    return undefined;
  }
  // A plain `*` takes the whole node, whatever picked it. The device and its parent are free in any case, so that the
  // pairing stays right when a query of one device is widened.
  const isFree = (level: number) => isPartial(pattern[level]) || (level > TOP && level >= device - 1 && !isAkin);
  const start = pattern.slice(0, shared).map((node, level) => (isFree(level) ? '*' : node));
  const free = start.indexOf('*');
  const from = free < 0 ? shared : free;
  const own = nodes.slice(from, isOwn ? undefined : -1).join('.') || nodes[device];
  return {
    pattern: [...start, parting, ...other.slice(shared + 1)].join('.'),
    series,
    pairing: `${own} → ${other.slice(from).join('.')}`,
  };
}

/** The partners among the series around the examples, each pattern once. */
export function partnersAmong(found: TreeNode[], examples: Example[], paths: string[]): Partner[] {
  const devices = new Set(paths.map((path) => splitName(path).slice(0, -1).join('.')));
  const all = examples.flatMap((example) => found.flatMap((series) => partnerOf(example, series, devices) ?? []));
  return uniqBy(all, 'pattern');
}
