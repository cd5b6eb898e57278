import type { FilledQuery } from '../../model';

/** The collapsed options that are set, so that nothing changes a result unseen. */
export function optionSummary(query: FilledQuery): string[] {
  const { legend, timezone, where, carryIn, level, offset, wholeBuckets, fillFor, restartBelow, limit, order } = query;
  const { steps, holdFor, per, rollover, timeShift } = query;
  const builder = [
    where && `Condition: ${where}`,
    carryIn && 'Start from last value',
    steps && 'Steps',
    holdFor && `Hold for: ${holdFor}`,
    per && `Per: ${per}`,
    rollover && `Rollover: ${rollover}`,
    level !== undefined && level !== null && `Combine by: ${level}`,
    offset && `Interval starts at: ${offset}`,
    wholeBuckets && 'Whole buckets',
    fillFor && `Fill for: ${fillFor}`,
    restartBelow !== undefined && restartBelow !== null && `Restart below: ${restartBelow}`,
    limit && `Limit: ${limit}`,
    order && (order === 'desc' ? 'Newest first' : 'Oldest first'),
  ];
  const all = [query.keepTable && 'Keep table', legend && `Legend: ${legend}`, timezone && `Time zone: ${timezone}`];
  const sql = [timeShift && `Time shift: ${timeShift}`];
  return [...all, ...(query.editor === 'builder' ? builder : sql)].filter((line): line is string => Boolean(line));
}
