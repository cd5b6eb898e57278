import { escapeRegExp } from 'lodash';

import { splitName, unquote } from '../../language';
import { plainPath } from '../../model';

function matchesNode(pattern: string, node: string): boolean {
  if (/^[`"]/.test(pattern)) {
    return unquote(pattern) === unquote(node);
  }
  const choices = /^\{.*\}$/.test(pattern) ? pattern.slice(1, -1).split(',') : [pattern];
  return choices.some((choice) => {
    const pieces = unquote(choice.trim()).split('*');
    return new RegExp(`^${pieces.map(escapeRegExp).join('.*')}$`).test(unquote(node));
  });
}

/** Whether a pattern with wildcards and {a,b} lists matches a series. A variable matches nothing. */
export function covers(pattern: string, path: string): boolean {
  const nodes = splitName(path);
  // The numbers of nodes that the pattern's parts so far can take.
  let taken = [0];
  for (const part of splitName(plainPath(pattern))) {
    if (part === '**') {
      taken = nodes.map((_, index) => index + 1).filter((count) => count > taken[0]);
    } else {
      taken = taken
        .filter((count) => count < nodes.length && matchesNode(part, nodes[count]))
        .map((count) => count + 1);
    }
  }
  return taken.includes(nodes.length);
}
