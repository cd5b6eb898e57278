import React, { type ReactNode, useRef } from 'react';

import { Button, Stack } from '@grafana/ui';

import { EditorField } from '../../../components';
import type { Filter } from '../../../model';
import { type FilterChoices, FilterLine, firstLine } from './FilterLine';

interface Props {
  label: string;
  /** What screen readers call each line, before its number. */
  lineName: string;
  /** Without it, the list has no button of its own, and shows only once it has a line. */
  addLabel?: string;
  tooltip?: string;
  /** The key that a new line starts with. */
  firstKey?: string;
  choices: FilterChoices;
  /** What to say below a line. */
  noteFor?: (filter: Filter) => ReactNode;
  value?: Filter[];
  /** An empty list comes as undefined. */
  onChange: (filters: Filter[] | undefined) => void;
}

/** A list of conditions that must all be true. */
export function Filters({
  label,
  lineName,
  addLabel,
  tooltip,
  firstKey,
  choices,
  noteFor,
  value = [],
  onChange,
}: Props) {
  const addButton = useRef<HTMLButtonElement>(null);
  const store = (changed: Filter[]) => onChange(changed.length > 0 ? changed : undefined);
  const remove = (index: number) => {
    addButton.current?.focus();
    store(value.filter((_, at) => at !== index));
  };
  if (value.length === 0 && !addLabel) {
    return null;
  }
  return (
    <EditorField label={label} tooltip={tooltip}>
      {(control) => (
        <div role="group" {...control}>
          <Stack direction="column" gap={1} alignItems="flex-start">
            {value.map((filter, index) => (
              <FilterLine
                key={index}
                name={`${lineName} ${index + 1}`}
                filter={filter}
                choices={choices}
                note={noteFor?.(filter)}
                onChange={(changed) => store(value.map((other, at) => (at === index ? changed : other)))}
                onRemove={() => remove(index)}
              />
            ))}
            {addLabel && (
              <Button
                ref={addButton}
                type="button"
                variant="secondary"
                icon="plus"
                onClick={() => store([...value, firstLine(choices, firstKey)])}
              >
                {addLabel}
              </Button>
            )}
          </Stack>
        </div>
      )}
    </EditorField>
  );
}
