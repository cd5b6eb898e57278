// What the values of a query's result are.
import { t } from '@grafana/i18n';
import { upperFirst } from 'lodash';

import { type FilledQuery, hasFormulas, INTEGRALS, TAKING_PER, usesAggregate } from '../../../model';
import type { Source } from './source';
import { aggregateText, lengthText, listText } from './words';

const ENERGY = /^[kMG]?Wh$/;

function formulasText({ formulas = [] }: FilledQuery): string {
  return listText(formulas.flatMap(({ name, expression }) => (expression ? name || expression : [])));
}

/** The aggregates or the formulas of them. Empty for episodes that have neither. `leads` begins a sentence. */
export function aggregatesText(query: FilledQuery, source: Source, { leads = false } = {}): string {
  if (hasFormulas(query) || query.aggregates.length === 0) {
    return formulasText(query);
  }
  const names = listText(query.aggregates.map(aggregateText));
  const aggregates = leads ? upperFirst(names) : names;
  const signals = listText(source.signals);
  return t('sentence.aggregates-of', '{{aggregates}} of {{signals}}', { aggregates, signals });
}

function unitlessText(query: FilledQuery, source: Source): string {
  const signals = formulasText(query) || listText(source.signals);
  switch (query.read) {
    case 'aggregate':
      return aggregatesText(query, source, { leads: true });
    case 'episodes':
      return t('annotation-editor.episodes', 'Episodes');
    case 'latest':
      return t('sentence.latest-of', 'Latest value of {{signals}}', { signals });
    case 'sampled':
      return query.fill === 'linear'
        ? t('sentence.interpolated-of', 'Interpolated value of {{signals}}', { signals })
        : t('sentence.held-of', 'Held value of {{signals}}', { signals });
    case 'raw':
      return t('sentence.every-point-of', 'Every point of {{signals}}', { signals });
    default:
      return t('sentence.points-of', 'Points of {{signals}}', { signals });
  }
}

export function valuesText(query: FilledQuery, source: Source, unit?: string): string {
  const values = unitlessText(query, source);
  if (!unit || query.read === 'episodes') {
    return values;
  }
  const integrates = query.read === 'aggregate' && query.aggregates.every((name) => INTEGRALS.includes(name));
  return integrates && !hasFormulas(query) && ENERGY.test(unit)
    ? t('sentence.energy', 'Energy in {{unit}} from {{signals}}', { unit, signals: listText(source.signals) })
    : t('sentence.in-unit', '{{values}} in {{unit}}', { values, unit });
}

/** The time unit of a rate or an integral. The usual one is told too, since it decides between kWh and kJ. */
export function perText(query: FilledQuery, unit?: string): string | undefined {
  const unitTells = unit && query.read === 'aggregate' && !hasFormulas(query);
  return usesAggregate(query, TAKING_PER) && !unitTells
    ? t('sentence.time-unit', 'with a time unit of {{length}}', { length: lengthText(query.per || '1s') })
    : undefined;
}
