import { t } from '@grafana/i18n';

import { variableNames } from '../../../../components';
import {
  type Formula,
  FORMULA_FUNCTIONS,
  type IoTDBQuery,
  OF_COUNTERS,
  OF_NEWEST_POINT,
  readsAggregates,
} from '../../../../model';
import { aggregateOptions } from '../../labels';
import { aggregatesFor } from '../offers';
import type { Signal } from '../useSignals';
import { formulaName } from './formulaText';

export interface Completion {
  label: string;
  description?: string;
  /** What is put into the formula. */
  text: string;
}

const withWeight = (name: string, description?: string) =>
  t(
    'completions.with-weight',
    '{{description}}. {{name}}(counter, weight) multiplies each rise by the weight, such as a price.',
    { name, description }
  );

/** What can stand in a formula, after the `earlier` ones. */
export function completionsFor(query: IoTDBQuery, signals: Signal[], earlier: Formula[]): Completion[] {
  const name = (label: string, description?: string) => ({ label, description, text: formulaName(label) });
  const call = (label: string, description?: string) => ({ label, description, text: `${label}(` });
  const aggregates = readsAggregates(query) ? aggregatesFor([], query) : [];
  return [
    ...signals.map((signal) => name(signal.name, [signal.type, signal.unit].filter(Boolean).join(' · '))),
    ...earlier.flatMap((formula) => (formula.name ? name(formula.name, formula.expression) : [])),
    ...aggregateOptions()
      .filter(({ value }) => !OF_NEWEST_POINT.includes(value) && aggregates.includes(value))
      .map(({ value, description }) =>
        call(value, OF_COUNTERS.includes(value) ? withWeight(value, description) : description)
      ),
    ...FORMULA_FUNCTIONS.map((usage) => call(usage.split('(')[0], usage)),
    ...variableNames().map((variable) => ({ label: `$${variable}`, text: `$${variable}` })),
  ];
}
