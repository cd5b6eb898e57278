import { t } from '@grafana/i18n';
import { uniqBy } from 'lodash';

import { nameOptions, type PickerOption } from '../../../components';
import { binsExpression, binsOf } from '../../../model';
import { binsText, expressionOption } from '../labels';
import { codeOf, nameIn } from './calculate/formulaText';
import { isContinuous, isNumber } from './offers';
import type { Signal } from './signals/signal';

const FIRST_WIDTH = '1';

/** What lists call the signal that a formula names so. */
export function labelIn(code: string, signals: Signal[]): string {
  return signals.find(({ name }) => name === nameIn(code))?.label ?? nameIn(code);
}

/** What Split by value offers. `splits` are those that are chosen. */
export function splitOptions(signals: Signal[], splits: string[]): PickerOption[] {
  const byValue = ({ name, label = name, origin }: Signal) => ({ value: name, label, description: origin });
  const byBins = (signal: Signal) => {
    const chosen = splits.filter((split) => nameIn(binsOf(split)?.code ?? '') === signal.name);
    const label = t('split-fields.in-bins', '{{signal}} in bins of …', { signal: signal.label ?? signal.name });
    const first = { value: binsExpression({ code: codeOf(signal), width: FIRST_WIDTH }), label };
    return (chosen.length > 0 ? chosen.flatMap(chosenBins) : [first]).map((option) => ({
      ...option,
      description: signal.origin,
    }));
  };
  const chosenBins = (split: string) => {
    const bins = binsOf(split);
    return bins ? [{ value: split, label: binsText(labelIn(bins.code, signals), bins.width) }] : [];
  };
  const likely = signals.flatMap((signal) => [
    ...(isContinuous(signal.type) ? [] : [byValue(signal)]),
    ...(isNumber(signal.type) ? byBins(signal) : []),
  ]);
  // A measured value rarely repeats, so its exact values come last.
  const exact = signals
    .filter(({ type }) => isContinuous(type))
    .map((signal) => ({ ...byValue(signal), description: t('split-fields.each-exact-value', 'Each exact value') }));
  return nameOptions(uniqBy([...likely, ...splits.flatMap(chosenBins), expressionOption(), ...exact], 'value'));
}
