import { isNil } from 'lodash';

import { type FilledQuery, type Filter, hasTop, type IoTDBQuery, isComplete, readsAggregates } from '../../../model';
import { applies } from './applies';
import { isContinuous } from './offers';
import type { Signal } from './signals/signal';

const PARTS = [
  'filters',
  'while',
  'byValue',
  'formulas',
  'combine',
  'top',
  'having',
  'timeShift',
  'window',
  'cumulative',
] as const;

/** What takes room in the form only once it is added. */
export type Part = (typeof PARTS)[number];

/** What a new line of each list starts as. */
export type FirstLines = Record<'filters' | 'having', Filter>;

/** Whether the query puts several devices into one series, by pooling their points or in another way. */
export function combinesDevices(query: FilledQuery): boolean {
  const pools = query.model === 'tree' ? query.level !== undefined : query.splitBy && applies('combine', query);
  return Boolean(query.combine || pools);
}

/** Split by value has a place of its own where the devices have a state or an id. Elsewhere it is a part to add. */
export function showsSplit(query: FilledQuery, signals: Signal[]): boolean {
  const hasStates = signals.some(({ type, origin }) => !origin && !isContinuous(type));
  return !isNil(query.byValue) || (isComplete(query) && readsAggregates(query) && hasStates);
}

/** The parts that can be added to a query, and have a meaning there. */
export function partsFor(query: FilledQuery, signals: Signal[], inRule?: boolean): Part[] {
  const slides = query.window !== undefined || query.cumulative;
  const offered: Record<Part, boolean> = {
    filters: true,
    while: true,
    byValue: readsAggregates(query) && signals.length > 0 && !showsSplit(query, signals),
    formulas: !query.expr,
    combine: applies('combine', query) && !combinesDevices(query),
    top: !hasTop(query),
    having: true,
    timeShift: query.timeShift === undefined,
    window: applies('window', query, inRule) && !slides,
    cumulative: applies('cumulative', query, inRule) && !slides,
  };
  return isComplete(query) ? PARTS.filter((part) => offered[part]) : ['filters'];
}

/** The edit that adds a part, or one more line of it. */
export function added(query: FilledQuery, part: Part, firstLines: FirstLines): Partial<IoTDBQuery> {
  const edits: Record<Part, Partial<IoTDBQuery>> = {
    filters: { filters: [...(query.filters ?? []), firstLines.filters] },
    while: { while: [...(query.while ?? []), { key: '', operator: '=' }] },
    byValue: { byValue: '' },
    formulas: { formulas: [...(query.formulas ?? []), {}] },
    combine: { combine: 'sum', level: undefined },
    top: { top: { count: 10 } },
    having: { having: [...(query.having ?? []), firstLines.having] },
    timeShift: { timeShift: '' },
    window: { window: '', cumulative: undefined },
    cumulative: { cumulative: true, window: undefined },
  };
  return edits[part];
}
