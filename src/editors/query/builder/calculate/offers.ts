import { t } from '@grafana/i18n';
import { sortBy, uniqBy } from 'lodash';

import type { DataType } from '../../../../api';
import type { PickerOption } from '../../../../components';
import { type FilledQuery, hasFormulas, hasTop, rankedFormulas, type Read, usualRankKey } from '../../../../model';
import type { PartProps } from '../../edit';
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
    top: !hasTop(query),
    having: !query.having?.length,
    timeShift: query.timeShift === undefined,
    window: bucketed && !slides,
    cumulative: bucketed && !slides && (hasFormulas(query) || query.aggregates.every(isTotal)),
  };
  return (Object.keys(offered) as Calculation[]).filter((name) => offered[name]);
}

/** Whether Top and Having judge each episode. A rule gets one number for each device instead. */
export function ranksEpisodes({ query, inRule }: Pick<PartProps, 'query' | 'inRule'>): boolean {
  return query.read === 'episodes' && !inRule;
}

/** What Top and Having can judge by. The likeliest key comes first. */
export function rankKeys(part: Pick<PartProps, 'query' | 'inRule'>, types: DataType[]): PickerOption[] {
  const { query } = part;
  const formulas = rankedFormulas(query).map((name) => ({ value: name, label: name }));
  const suited = formulas.length > 0 ? [] : aggregatesFor(hasFormulas(query) ? [] : types, query);
  const aggregates = aggregateOptions().filter(({ value }) => suited.includes(value));
  const length = {
    value: 'duration',
    label: t('aggregates.duration', 'Duration'),
    description: t('calculate.length-of-episode', 'The length of the episode, in seconds'),
  };
  const keys = uniqBy([...formulas.reverse(), ...(ranksEpisodes(part) ? [length] : []), ...aggregates], 'value');
  const first = query.read === 'aggregate' && formulas.length === 0 ? query.aggregates[0] : usualRankKey(query);
  return sortBy(keys, ({ value }) => value !== first);
}
