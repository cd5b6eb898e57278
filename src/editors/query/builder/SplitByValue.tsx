import React, { useState } from 'react';

import { t } from '@grafana/i18n';
import { Stack } from '@grafana/ui';

import type { Position } from '../../../api';
import { EditorField, example, Picker, TextBox } from '../../../components';
import { binsExpression, binsOf, isBinWidth, plainText, splitsOf, storedSplits } from '../../../model';
import type { PartProps } from '../edit';
import { EXPRESSION } from '../labels';
import { heldCompletions } from './calculate/completions';
import { ExpressionBox } from './calculate/ExpressionBox';
import { faultIn, looksLikeExpression } from './calculate/formulaText';
import { RemoveButton } from './PartRow';
import type { Signals } from './signals/useSignals';
import { labelIn, splitOptions } from './splitOptions';

interface Props extends PartProps {
  signals: Signals;
  faultAt?: Position;
}

/** The list of splits, and a box for each that has more to it than a name: the width of its bins, or its expression. */
export function SplitByValue({ query, edit, signals, faultAt }: Props) {
  const splits = splitsOf(query);
  // The field has been added as a part, and nothing is chosen yet.
  const isBlank = query.byValue === '';
  // An expression joins the query only once it has a text.
  const [isWriting, setWriting] = useState(false);
  const store = (changed: string[]) => edit({ byValue: storedSplits(changed.filter(Boolean)) });

  const boxOf = (split: string, index: number) => {
    const change = (changed: string) => store([...splits.slice(0, index), changed, ...splits.slice(index + 1)]);
    const bins = binsOf(split);
    if (bins) {
      const signal = labelIn(bins.code, signals.keys);
      return (
        <EditorField key={index} label={t('split-fields.bins-of', 'Bins of {{signal}}', { signal })} width={14} grows>
          {(control) => (
            <TextBox
              {...control}
              width={14}
              value={bins.width}
              check={(text) =>
                isBinWidth(plainText(text))
                  ? undefined
                  : t('split-fields.use-width', 'Use a width above 0, such as 0.5.')
              }
              onChange={(width) => change(width ? binsExpression({ ...bins, width: plainText(width) }) : '')}
            />
          )}
        </EditorField>
      );
    }
    const isName = split !== '' && (!looksLikeExpression(split) || signals.keys.some(({ name }) => name === split));
    return isName ? null : (
      <EditorField
        key={index}
        label={t('split-fields.expression', 'Split expression {{number}}', { number: index + 1 })}
        width={36}
      >
        {(control) => (
          <div onBlur={() => setWriting(false)}>
            <ExpressionBox
              {...control}
              placeholder={example('temp > setpoint')}
              completions={heldCompletions(signals.keys)}
              fault={faultIn({ expression: split }, faultAt)}
              value={split}
              onChange={(expression) => {
                setWriting(false);
                change(expression);
              }}
            />
          </div>
        )}
      </EditorField>
    );
  };

  return (
    <>
      <Stack data-part={isBlank || undefined} gap={1} alignItems="flex-start" maxWidth="100%">
        <EditorField
          label={t('split-fields.split-by-value', 'Split by value')}
          width={18}
          grows
          tooltip={t(
            'split-fields.one-result-for',
            'One result for each value that a signal holds, such as each batch, state or reason, or for each bin of a number. Several split by all of them at once.'
          )}
        >
          {(control) => (
            <Picker
              {...control}
              multiple
              custom
              placeholder={t('time-shift-field.none', 'None')}
              options={splitOptions(signals.keys, splits)}
              note={signals.note}
              value={splits}
              onChange={(chosen) => (chosen.includes(EXPRESSION) ? setWriting(true) : store(chosen))}
            />
          )}
        </EditorField>
        {isBlank && (
          <RemoveButton label={t('split-fields.remove', 'Remove split by value')} onClick={() => store([])} />
        )}
      </Stack>
      {[...splits, ...(isWriting ? [''] : [])].map(boxOf)}
    </>
  );
}
