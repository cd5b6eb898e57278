import { splitName } from '../../language';
import { plainPath } from '../../model';

/** Patterns that take in a series' neighbours, from the narrowest to the widest. */
export function widerPatterns(pattern: string): string[] {
  const parts = splitName(plainPath(pattern));
  const last = parts.length - 1;
  if (last < 2) {
    return [];
  }
  const starred = (from: number, to: number) =>
    parts.map((part, i) => (i >= from && i < to && part !== '**' ? '*' : part));
  const wider = [starred(last, last + 1)];
  for (let level = last - 1; level >= 2; level--) {
    wider.push(starred(level, last));
  }
  for (let level = last - 2; level >= 2; level--) {
    wider.push(starred(level, level + 1));
  }
  wider.push([parts[0], '**', parts[last]]);
  return [...new Set(wider.map((path) => path.join('.')))].filter((path) => path !== pattern && path !== 'root.**.**');
}
