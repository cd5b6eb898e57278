import { usualSpelling } from './aggregates';
import { filterText, isFilledIn } from './filter';
import type { Aggregate } from './functions.generated';
import { type IoTDBQuery, withDefaults } from './query';

/** The query's While conditions in words, or an empty string. */
export function conditionsText(query: IoTDBQuery): string {
  return (withDefaults(query).while ?? []).filter(isFilledIn).map(filterText).join(' and ');
}

export function hasConditions(query: IoTDBQuery): boolean {
  return Boolean(query.byValue || conditionsText(query));
}

export function hasFormulas(query: IoTDBQuery): boolean {
  return (withDefaults(query).formulas ?? []).some(({ expression }) => expression);
}

/** Whether the query's values are aggregates, so that the signals of its formulas stand inside aggregate calls. */
export function readsAggregates({ read }: IoTDBQuery): boolean {
  return read === 'aggregate' || read === 'episodes';
}

/** Whether the query works out one of these aggregates: for its series, in a formula, or to rank. */
export function usesAggregate(query: IoTDBQuery, names: Aggregate[]): boolean {
  const { aggregates, formulas = [], having = [], top } = withDefaults(query);
  const called = formulas.flatMap(({ expression }) => String(expression ?? '').match(/\w+(?=\s*\()/g) ?? []);
  const own = hasFormulas(query) ? called : aggregates;
  const used = [...(readsAggregates(query) ? own : []), ...having.map(({ key }) => key), top?.by];
  return names.some((name) => used.map(usualSpelling).includes(name));
}

/** Whether the backend must hold values or calculate. Steps alone does not count. */
export function holdsOrCalculates(query: IoTDBQuery): boolean {
  const { read, holdFor, combine, top, having = [], window, cumulative, timeShift } = withDefaults(query);
  const settings = [holdFor, combine, top?.count, having.some(isFilledIn), window, cumulative, timeShift];
  return (
    hasConditions(query) || hasFormulas(query) || read === 'sampled' || read === 'episodes' || settings.some(Boolean)
  );
}
