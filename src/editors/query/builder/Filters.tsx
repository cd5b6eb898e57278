import React, { type ReactNode, useId, useRef } from 'react';

import { css } from '@emotion/css';
import type { GrafanaTheme2 } from '@grafana/data';
import { Button, Stack, useStyles2 } from '@grafana/ui';

import { FieldHelp } from '../../../components';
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
  const styles = useStyles2(getStyles);
  const id = useId();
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
    <div role="group" aria-labelledby={id} className={styles.list}>
      <div className={styles.heading}>
        <span id={id}>{label}</span>
        {tooltip && <FieldHelp label={label} tooltip={tooltip} />}
      </div>
      <Stack direction="column" gap={1} alignItems="flex-start" maxWidth="100%">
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
  );
}

const getStyles = (theme: GrafanaTheme2) => ({
  list: css({
    display: 'flex',
    flexWrap: 'wrap',
    alignItems: 'flex-start',
    columnGap: theme.spacing(1),
    width: '100%',
  }),
  // Beside the first line, which it begins like a sentence.
  heading: css({
    display: 'flex',
    alignItems: 'center',
    gap: theme.spacing(0.5),
    minWidth: theme.spacing(8),
    height: theme.spacing(4),
    fontSize: theme.typography.bodySmall.fontSize,
    fontWeight: theme.typography.fontWeightMedium,
  }),
});
