import React from 'react';

import { t } from '@grafana/i18n';
import { IconButton, Stack, Text } from '@grafana/ui';

import type { Position } from '../../../api';
import { EditorField, example } from '../../../components';
import { type Condition, isExpression } from '../../../model';
import type { PartProps } from '../edit';
import { heldCompletions } from './calculate/completions';
import { ExpressionBox } from './calculate/ExpressionBox';
import { faultIn } from './calculate/formulaText';
import { FilterLine } from './FilterLine';
import type { Signals } from './signals/useSignals';

interface Props extends PartProps {
  signals: Signals;
  faultAt?: Position;
}

/** The conditions that choose the times. Each compares a signal with a value, or is an expression. */
export function WhileLines({ query, edit, signals, faultAt }: Props) {
  const conditions = query.while ?? [];
  if (conditions.length === 0) {
    return null;
  }
  const label = t('builder.while', 'While');

  const line = (condition: Condition, index: number) => {
    const name = `${label} ${index + 1}`;
    const change = (changed: Condition) =>
      edit({ while: conditions.map((other, at) => (at === index ? changed : other)) });
    const remove = () =>
      edit({ while: conditions.length > 1 ? conditions.filter((_, at) => at !== index) : undefined });
    if (!isExpression(condition)) {
      const origin = signals.keys.find((signal) => signal.name === condition.key)?.origin;
      return (
        <FilterLine
          key={index}
          name={name}
          filter={condition}
          choices={signals}
          note={
            origin && (
              <Text color="secondary" variant="bodySmall">
                {origin}
              </Text>
            )
          }
          onChange={change}
          onRemove={remove}
          onExpression={() => change({ expression: '' })}
        />
      );
    }
    return (
      <Stack key={index} data-part gap={0.5} alignItems="center" maxWidth="100%">
        <EditorField label={t('while-lines.expression', '{{name}} expression', { name })} hideLabel width={67}>
          {(control) => (
            <ExpressionBox
              {...control}
              placeholder={example("power < 5 or state = 'jam'")}
              completions={heldCompletions(signals.keys)}
              fault={faultIn(condition, faultAt)}
              value={condition.expression}
              onChange={(expression) => change({ expression })}
            />
          )}
        </EditorField>
        <IconButton
          name="trash-alt"
          type="button"
          tooltip={t('filter-line.remove', 'Remove {{name}}', { name: name.toLowerCase() })}
          onClick={remove}
        />
      </Stack>
    );
  };

  return (
    <EditorField
      label={label}
      tooltip={t(
        'builder.count-only-points',
        'Count only the points and the time in which a signal’s last value meets the condition, such as state is run.'
      )}
    >
      {(control) => (
        <div role="group" {...control}>
          <Stack direction="column" gap={1} alignItems="flex-start">
            {conditions.map(line)}
          </Stack>
        </div>
      )}
    </EditorField>
  );
}
