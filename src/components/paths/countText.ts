import type { MatchSummary } from '../../api';

export function countText({ count, partial }: MatchSummary): string {
  return count === 0 ? 'No series' : `${count.toLocaleString('en')}${partial ? '+' : ''} series`;
}
