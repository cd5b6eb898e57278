import { t } from '@grafana/i18n';

import { variableNames } from '../../../../components';
import { splitName, unquote } from '../../../../language';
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
import type { Signal } from '../signals/signal';
import { codeOf, formulaName } from './formulaText';

export interface Completion {
  label: string;
  description?: string;
  /** What is put into the formula. */
  text: string;
  /** Other words whose start finds it, beside the label. */
  keywords?: string[];
}

const withWeight = (name: string, description?: string) =>
  t(
    'completions.with-weight',
    '{{description}}. {{name}}(counter, weight) multiplies each rise by the weight, such as a price.',
    { name, description }
  );

const call = (label: string, description?: string) => ({ label, description, text: `${label}(` });

const isOfFleet = (usage: string) => usage.startsWith('fleet');

const functions = (usages: string[]) => usages.map((usage) => call(usage.split('(')[0], usage));

function signalCompletion(signal: Signal): Completion {
  const { name, label = name, type, unit, origin } = signal;
  return {
    label,
    description: origin ?? [type, unit].filter(Boolean).join(' · '),
    text: codeOf(signal),
    keywords: signal.code ? [name, ...splitName(label).map(unquote)] : [],
  };
}

/** The tags and attributes of the series, as the calls that read them. */
function constantCompletions(signal: Signal): Completion[] {
  return (signal.constants ?? []).map((constant) => {
    const read = (name: string) => `attribute(${name}, '${constant.replaceAll("'", "''")}')`;
    return { label: read(signal.label ?? signal.name), text: read(codeOf(signal)), keywords: [constant] };
  });
}

function completions(signals: Signal[], others: Completion[]): Completion[] {
  return [
    ...signals.map(signalCompletion),
    ...others,
    ...signals.flatMap(constantCompletions),
    ...functions(FORMULA_FUNCTIONS.filter((usage) => !isOfFleet(usage))),
    ...variableNames().map((variable) => ({ label: `$${variable}`, text: `$${variable}` })),
  ];
}

/** What can stand in an expression of held values, as in While and Split by value. */
export const heldCompletions = (signals: Signal[]) => completions(signals, []);

/** What can stand in a formula, after the `earlier` ones. */
export function completionsFor(query: IoTDBQuery, signals: Signal[], earlier: Formula[]): Completion[] {
  const aggregates = readsAggregates(query) ? aggregatesFor([], query) : [];
  return completions(signals, [
    ...earlier.flatMap(({ name, expression }) =>
      name ? { label: name, description: expression, text: formulaName(name) } : []
    ),
    ...aggregateOptions()
      .filter(({ value }) => !OF_NEWEST_POINT.includes(value) && aggregates.includes(value))
      .map(({ value, description }) =>
        call(value, OF_COUNTERS.includes(value) ? withWeight(value, description) : description)
      ),
    ...functions(query.read === 'aggregate' ? FORMULA_FUNCTIONS.filter(isOfFleet) : []),
  ]);
}
