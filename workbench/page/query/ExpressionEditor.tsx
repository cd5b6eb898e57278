import { Combobox, InlineField, InlineFieldRow, Input } from '@grafana/ui';
import React, { useId } from 'react';
import type { Expression } from '../runtime/expressions';

const TYPES = [
  { label: 'Math', value: 'math' },
  { label: 'Reduce', value: 'reduce' },
  { label: 'Threshold', value: 'threshold' },
] as const;

const REDUCERS = ['last', 'mean', 'median', 'min', 'max', 'sum', 'count'].map((value) => ({ value }));

const COMPARISONS = [
  { label: 'Above', value: 'gt' },
  { label: 'Below', value: 'lt' },
];

export function ExpressionEditor({ query, onChange }: { query: Expression; onChange: (query: Expression) => void }) {
  const id = useId();
  const { type, expression = '', reducer = 'last', conditions = [{ evaluator: { type: 'gt', params: [0] } }] } = query;
  const { evaluator } = conditions[0];
  const change = (part: Partial<Expression>) => onChange({ ...query, reducer, conditions, ...part });
  const compare = (part: Partial<typeof evaluator>) =>
    change({ conditions: [{ evaluator: { ...evaluator, ...part } }] });
  return (
    <InlineFieldRow>
      <InlineField label="Operation">
        <Combobox
          id={`${id}-type`}
          width={16}
          options={[...TYPES]}
          value={type}
          onChange={({ value }) => change({ type: value })}
        />
      </InlineField>
      <InlineField label={type === 'math' ? 'Expression' : 'Input'}>
        <Input
          id={`${id}-expression`}
          width={type === 'math' ? 40 : 8}
          placeholder={type === 'math' ? '$A * $B' : 'A'}
          value={expression}
          onChange={(event) => change({ expression: event.currentTarget.value })}
        />
      </InlineField>
      {type === 'reduce' && (
        <InlineField label="Function">
          <Combobox
            id={`${id}-reducer`}
            width={14}
            options={REDUCERS}
            value={reducer}
            onChange={({ value }) => change({ reducer: value })}
          />
        </InlineField>
      )}
      {type === 'threshold' && (
        <>
          <InlineField label="Is">
            <Combobox
              id={`${id}-is`}
              width={14}
              options={COMPARISONS}
              value={evaluator.type}
              onChange={({ value }) => compare({ type: value })}
            />
          </InlineField>
          <InlineField label="Threshold">
            <Input
              id={`${id}-threshold`}
              type="number"
              width={12}
              defaultValue={evaluator.params[0]}
              onChange={(event) => compare({ params: [Number(event.currentTarget.value)] })}
            />
          </InlineField>
        </>
      )}
    </InlineFieldRow>
  );
}
