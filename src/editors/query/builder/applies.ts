import {
  type FilledQuery,
  findsEpisodes,
  hasFormulas,
  hasRows,
  readsAggregates,
  TAKING_PER,
  usesAggregate,
} from '../../../model';
import { isTotal } from './offers';

type Rule = (query: FilledQuery, inRule: boolean) => boolean;

const hasIntervals: Rule = ({ read }) => read === 'aggregate' || read === 'sampled';

/** Whether the query aggregates each of several buckets, and not the whole range. */
export const hasBuckets = ({ read, interval }: FilledQuery, inRule = false) =>
  read === 'aggregate' && (interval ? interval !== 'range' : !inRule);

// A rule may look at the fields above its own.
const RULES = {
  aggregates: (query) => readsAggregates(query) && !hasFormulas(query),
  interval: hasIntervals,
  fill: hasIntervals,
  fillFor: ({ read, fill }) => read === 'aggregate' && fill === 'previous',
  window: hasBuckets,
  cumulative: (query, inRule) => hasBuckets(query, inRule) && (hasFormulas(query) || query.aggregates.every(isTotal)),
  combine: ({ read }) => read === 'aggregate' || read === 'latest' || read === 'sampled',
  level: ({ model, read, combine }) => model === 'tree' && (read === 'aggregate' || Boolean(combine)),
  // In rows, the values that steps repeat would pass for readings.
  steps: (query) => (query.read === 'auto' || query.read === 'raw') && !hasRows(query),
  mergeWithin: findsEpisodes,
  minDuration: findsEpisodes,
  per: (query) => usesAggregate(query, TAKING_PER),
} satisfies Partial<Record<keyof FilledQuery, Rule>>;

/** A field that has a meaning only beside certain other choices. */
export type Dependent = keyof typeof RULES;

export const DEPENDENTS = Object.keys(RULES) as Dependent[];

/** Whether a field has a meaning in the query. The form shows it, and stores it, only then. */
export function applies(field: Dependent, query: FilledQuery, inRule = false): boolean {
  const rule: Rule = RULES[field];
  return rule(query, inRule);
}
