import React, { type ComponentProps } from 'react';

import { Text } from '@grafana/ui';

import { Problem } from '../../../../components';
import { FormulaInput } from './FormulaInput';
import type { Fault } from './formulaText';

type Props = Omit<ComponentProps<typeof FormulaInput>, 'invalid' | 'autoFocus'> & { fault?: Fault };

/** The box of an expression, with the backend's error below it. An empty one takes the focus. */
export function ExpressionBox({ fault, ...input }: Props) {
  return (
    <>
      <FormulaInput {...input} autoFocus={!input.value} invalid={Boolean(fault)} />
      {fault && (
        <Text variant="code" color="secondary">
          {fault.before}
          <mark>{fault.marked}</mark>
          {fault.after}
        </Text>
      )}
      <Problem text={fault?.reason} />
    </>
  );
}
