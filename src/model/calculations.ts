import { compact, difference } from 'lodash';

import { usualSpelling } from './aggregates';
import { conditionTexts, filterText, isFilledIn } from './filter';
import type { Aggregate } from './functions.generated';
import { type IoTDBQuery, QUERY_DEFAULTS, type Read, withDefaults } from './query';
import { isForever } from './recording';
import { splitsOf } from './splits';

/** The query's While conditions in words, or an empty string. */
export function conditionsText(query: IoTDBQuery): string {
  return conditionTexts(withDefaults(query).while ?? [], filterText).join(' and ');
}

export function hasConditions(query: IoTDBQuery): boolean {
  return splitsOf(query).length > 0 || conditionsText(query) !== '';
}

export function hasFormulas(query: IoTDBQuery): boolean {
  return (withDefaults(query).formulas ?? []).some(({ expression }) => expression);
}

/** Whether the query's values are aggregates, so that the signals of its formulas stand inside aggregate calls. */
export function readsAggregates({ read }: IoTDBQuery): boolean {
  return read === 'aggregate' || read === 'episodes';
}

/** The names by which Top and Having can call the query's formulas. A formula of held values has none. */
export function rankedFormulas(query: IoTDBQuery): string[] {
  const { formulas = [] } = withDefaults(query);
  return readsAggregates(query)
    ? formulas.flatMap(({ name, expression }) => (expression ? name || expression : []))
    : [];
}

/** Whether Top applies. Any one of its fields is enough, since without a count it still sorts. */
export function hasTop({ top }: Pick<IoTDBQuery, 'top'>): boolean {
  return [top?.count, top?.by, top?.order].some((field) => String(field ?? '') !== '');
}

/** What the backend ranks by, if Top does not say. */
export function usualRankKey(query: IoTDBQuery): string {
  const byRead: Partial<Record<Read, Aggregate>> = { episodes: 'duration', latest: 'last' };
  return rankedFormulas(query).at(-1) ?? byRead[withDefaults(query).read] ?? 'avg';
}

/** Whether the query finds episodes, to list them or to count their starts. */
export function findsEpisodes(query: IoTDBQuery): boolean {
  return query.read === 'episodes' || (query.read === 'aggregate' && usesAggregate(query, ['starts']));
}

/** The names that the query calls as aggregates: for its series, in a formula, or to rank. */
export function usedAggregates(query: IoTDBQuery): string[] {
  const { aggregates, formulas = [], having = [], top } = withDefaults(query);
  const called = formulas.flatMap(({ expression }) => String(expression ?? '').match(/\w+(?=\s*\()/g) ?? []);
  const own = hasFormulas(query) ? called : aggregates;
  const keys = difference(compact([...having.map(({ key }) => key), top?.by]), rankedFormulas(query));
  return [...(readsAggregates(query) ? own : []), ...keys].map(usualSpelling);
}

export function usesAggregate(query: IoTDBQuery, names: Aggregate[]): boolean {
  const used = usedAggregates(query);
  return names.some((name) => used.includes(name));
}

/** Whether the backend must hold values or calculate. Steps alone does not count. */
export function holdsOrCalculates(query: IoTDBQuery): boolean {
  const { read, holdFor, between, combine, having = [], window, cumulative, timeShift } = withDefaults(query);
  const recording = [holdFor && !isForever(holdFor), between !== QUERY_DEFAULTS.between];
  const poolsSignals = query.model === 'table' && query.signalTag && query.splitBy;
  const settings = [
    ...recording,
    poolsSignals,
    combine,
    hasTop(query),
    having.some(isFilledIn),
    window,
    cumulative,
    timeShift,
  ];
  return (
    hasConditions(query) || hasFormulas(query) || read === 'sampled' || read === 'episodes' || settings.some(Boolean)
  );
}
