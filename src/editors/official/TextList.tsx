import { t } from '@grafana/i18n';
import { Button, IconButton, Stack } from '@grafana/ui';
import React, { useState } from 'react';

import { EditorField, TextBox } from '../../components';

interface Props {
  label: string;
  /** What one entry is, for the buttons. */
  noun: string;
  placeholder: string;
  value?: string[];
  onChange: (value: string[]) => void;
}

/** One box for each entry of a list. Entries may hold commas, so they cannot share a box. */
export function TextList({ label, noun, placeholder, value = [], onChange }: Props) {
  const [adding, setAdding] = useState(false);
  const entries = adding || value.length === 0 ? [...value, ''] : value;
  const set = (at: number, text?: string) => {
    setAdding(false);
    if (text || at < value.length) {
      onChange(entries.flatMap((entry, i) => (i === at ? (text ?? []) : i < value.length ? entry : [])));
    }
  };
  return (
    <EditorField label={label} width={48}>
      {(control) => (
        <Stack direction="column" gap={0.5}>
          {entries.map((entry, i) => (
            <Stack key={i} alignItems="center" gap={0.5}>
              <TextBox
                {...control}
                id={i === 0 ? control.id : `${control.id}-${i}`}
                value={entry}
                placeholder={placeholder}
                onChange={(text) => set(i, text)}
              />
              {entries.length > 1 && (
                <IconButton
                  name="times"
                  tooltip={t('text-list.remove', 'Remove {{noun}}', { noun })}
                  onClick={() => set(i)}
                />
              )}
            </Stack>
          ))}
          <div>
            <Button size="sm" variant="secondary" fill="text" icon="plus" onClick={() => setAdding(true)}>
              {t('text-list.add', 'Add {{noun}}', { noun })}
            </Button>
          </div>
        </Stack>
      )}
    </EditorField>
  );
}
