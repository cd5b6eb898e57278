import { t } from '@grafana/i18n';
import { sortBy, uniqBy } from 'lodash';

import type { DataType } from '../../../../api';
import type { PickerOption } from '../../../../components';
import { hasFormulas, PERCENTILE, rankedFormulas, usualRankKey } from '../../../../model';
import type { PartProps } from '../../edit';
import { aggregateOptions } from '../../labels';
import { aggregatesFor } from '../offers';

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
  const typed = hasFormulas(query) ? [] : query.aggregates.filter((name) => PERCENTILE.test(name));
  const percentiles = typed.map((name) => ({ value: name, label: name }));
  const keys = uniqBy(
    [...formulas.reverse(), ...(ranksEpisodes(part) ? [length] : []), ...aggregates, ...percentiles],
    'value'
  );
  const first = query.read === 'aggregate' && formulas.length === 0 ? query.aggregates[0] : usualRankKey(query);
  return sortBy(keys, ({ value }) => value !== first);
}
