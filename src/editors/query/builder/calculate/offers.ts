import type { DataType } from '../../../../api';
import type { PickerOption } from '../../../../components';
import { type FilledQuery, hasFormulas, type Read, readsAggregates } from '../../../../model';
import { aggregateOptions } from '../../labels';
import { aggregatesFor, isTotal } from '../offers';

export type Calculation = 'formulas' | 'combine' | 'top' | 'having' | 'timeShift' | 'window' | 'cumulative';

export const canCombine = (read: Read) => read === 'aggregate' || read === 'latest' || read === 'sampled';

/** The calculations that can be added to a query, and have a meaning there. */
export function calculationsFor(query: FilledQuery): Calculation[] {
  const bucketed = query.read === 'aggregate' && query.interval !== 'range';
  const slides = query.window !== undefined || query.cumulative;
  const offered: Record<Calculation, boolean> = {
    formulas: !query.expr,
    combine: !query.combine && canCombine(query.read),
    top: !query.top,
    having: !query.having?.length,
    timeShift: query.timeShift === undefined,
    window: bucketed && !slides,
    cumulative: bucketed && !slides && (hasFormulas(query) || query.aggregates.every(isTotal)),
  };
  return (Object.keys(offered) as Calculation[]).filter((name) => offered[name]);
}

/** What Top and Having can judge a series by. The query's own value comes first. */
export function rankKeys(query: FilledQuery, types: DataType[]): PickerOption[] {
  if (hasFormulas(query) && readsAggregates(query)) {
    const names = (query.formulas ?? []).flatMap(({ name, expression }) => (expression ? name || expression : []));
    return names.reverse().map((name) => ({ value: name, label: name }));
  }
  const suited = aggregatesFor(hasFormulas(query) ? [] : types, query);
  const options = aggregateOptions().filter(({ value }) => suited.includes(value));
  const own = readsAggregates(query) ? query.aggregates.at(0) : undefined;
  return [...options.filter(({ value }) => value === own), ...options.filter(({ value }) => value !== own)];
}
