import { t } from '@grafana/i18n';
import { compact } from 'lodash';

import {
  type FilledQuery,
  LOOKING_BACK,
  marksStates,
  PERCENTILE,
  STANDING_IN,
  usedAggregates,
  usesAggregate,
} from '../../../model';
import { aggregateOptions } from '../labels';

/** The labels of the parts of a query that start from the last value without being told to. */
export function carriedFor(query: FilledQuery): string[] {
  const { read, steps, combine, carryIn } = query;
  // These two are made of held values, so Off does not reach them.
  if (read === 'episodes') {
    return [t('annotation-editor.episodes', 'Episodes')];
  }
  const stepped = steps && (read === 'auto' || read === 'raw') ? [t('held-options.steps', 'Steps')] : [];
  if (carryIn === false) {
    return stepped;
  }
  const used = usedAggregates(query);
  const lookingBack = aggregateOptions().filter(({ value }) => LOOKING_BACK.includes(value) && used.includes(value));
  const combines = read === 'aggregate' && combine && combine !== 'count';
  const standsIn = combines && (usesAggregate(query, STANDING_IN) || used.some((name) => PERCENTILE.test(name)));
  return compact([
    ...stepped,
    marksStates(query) && t('annotation-editor.states', 'States'),
    ...lookingBack.map(({ label }) => label),
    standsIn && t('calculate.combine-devices', 'Combine devices'),
  ]);
}
