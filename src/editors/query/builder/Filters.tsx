import React from 'react';

import { Button, Stack } from '@grafana/ui';

import { EditorField } from '../../../components';
import type { Filter } from '../../../model';
import { type FilterChoices, FilterLine } from './FilterLine';
import { firstOperator } from './offers';

interface Props {
  label: string;
  /** What screen readers call each line, before its number. */
  lineName: string;
  addLabel: string;
  tooltip?: string;
  /** The key that a new line starts with. */
  firstKey?: string;
  choices: FilterChoices;
  value?: Filter[];
  /** An empty list comes as undefined. */
  onChange: (filters: Filter[] | undefined) => void;
}

/** A list of conditions that must all be true. */
export function Filters({ label, lineName, addLabel, tooltip, firstKey = '', choices, value = [], onChange }: Props) {
  const store = (changed: Filter[]) => onChange(changed.length > 0 ? changed : undefined);
  const operator = firstOperator(choices.keys.find(({ name }) => name === firstKey)?.type);
  return (
    <EditorField label={label} tooltip={tooltip} width={value.length > 0 ? 'fill' : undefined}>
      {(control) => (
        <div role="group" {...control}>
          <Stack direction="column" gap={1} alignItems="flex-start">
            {value.map((filter, index) => (
              <FilterLine
                key={index}
                name={`${lineName} ${index + 1}`}
                filter={filter}
                choices={choices}
                onChange={(changed) => store(value.map((other, at) => (at === index ? changed : other)))}
                onRemove={() => store(value.filter((_, at) => at !== index))}
              />
            ))}
            <Button
              type="button"
              variant="secondary"
              icon="plus"
              onClick={() => store([...value, { key: firstKey, operator }])}
            >
              {addLabel}
            </Button>
          </Stack>
        </div>
      )}
    </EditorField>
  );
}
