import type { FilledQuery } from '../../model';

/** The folded options that are set, so that nothing changes an answer unseen. */
export function optionSummary(query: FilledQuery): string[] {
  const { legend, timezone, where, carryIn, level, offset, wholeBuckets, fillFor, restartBelow, limit, order } = query;
  const builder = [
    where && `Condition: ${where}`,
    carryIn && 'Carry in',
    level !== undefined && level !== null && `Level: ${level}`,
    offset && `Offset: ${offset}`,
    wholeBuckets && 'Whole buckets',
    fillFor && `Fill for: ${fillFor}`,
    restartBelow !== undefined && restartBelow !== null && `Restart below: ${restartBelow}`,
    limit && `Limit: ${limit}`,
    order && (order === 'desc' ? 'Newest first' : 'Oldest first'),
  ];
  const all = [query.keepTable && 'Keep table', legend && `Legend: ${legend}`, timezone && `Time zone: ${timezone}`];
  return [...all, ...(query.editor === 'builder' ? builder : [])].filter((line): line is string => Boolean(line));
}
