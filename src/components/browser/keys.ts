import type { Row } from './rows';

/** What a key does in the tree: move to a row, or act on the current one. */
export type KeyEffect = { move: number } | 'activate';

const PAGE = 10;

/** The keys of the ARIA tree pattern. Undefined for a key that the tree leaves alone. */
export function keyEffect(key: string, rows: Row[], index: number): KeyEffect | undefined {
  const row = rows[index];
  if (!row) {
    return undefined;
  }
  const to = (target: number) => ({ move: Math.min(Math.max(target, 0), rows.length - 1) });
  switch (key) {
    case 'ArrowDown':
      return to(index + 1);
    case 'ArrowUp':
      return to(index - 1);
    case 'PageDown':
      return to(index + PAGE);
    case 'PageUp':
      return to(index - PAGE);
    case 'Home':
      return to(0);
    case 'End':
      return to(rows.length);
    case 'ArrowRight':
      return row.role === 'branch' && !row.open ? 'activate' : to(row.open ? index + 1 : index);
    case 'ArrowLeft': {
      const parent = rows.findLastIndex(({ level }, i) => i < index && level < row.level);
      return row.open ? 'activate' : to(parent < 0 ? index : parent);
    }
    case 'Enter':
    case ' ':
      return 'activate';
    default:
      return key.length === 1 ? to(nextStartingWith(key, rows, index)) : undefined;
  }
}

function nextStartingWith(letter: string, rows: Row[], index: number): number {
  const starts = ({ label }: Row) => label.toLowerCase().startsWith(letter.toLowerCase());
  const after = rows.findIndex((row, i) => i > index && starts(row));
  const found = after < 0 ? rows.findIndex(starts) : after;
  return found < 0 ? index : found;
}
