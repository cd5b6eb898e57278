import React from 'react';

import { RadioButtonGroup } from '@grafana/ui';

import { EditorField, Picker, type PickerOption, TextBox } from '../../../../components';
import type { Order, Top } from '../../../../model';
import type { Option } from '../../labels';

interface Props {
  top: Top;
  keys: PickerOption[];
  onChange: (top: Top) => void;
}

const ENDS: Array<Option<Order>> = [
  { value: 'desc', label: 'Highest' },
  { value: 'asc', label: 'Lowest' },
];

const isCount = (text: string) => /^[1-9]\d{0,8}$/.test(text);

export function TopFields({ top, keys, onChange }: Props) {
  return (
    <>
      <EditorField label="Top" width={10} tooltip="How many series to keep. Only those are read in full.">
        {(control) => (
          <TextBox
            {...control}
            placeholder="All"
            value={top.count?.toString()}
            check={(text) => (isCount(text) || /^(\$|\[\[)/.test(text) ? undefined : 'Use a whole number from 1 up.')}
            onChange={(text) => onChange({ ...top, count: text && isCount(text) ? Number(text) : text })}
          />
        )}
      </EditorField>
      <EditorField label="Rank by" width={22} tooltip="Taken over the whole range.">
        {(control) => (
          <Picker
            {...control}
            custom
            placeholder="Average"
            options={keys}
            value={top.by}
            onChange={(by) => onChange({ ...top, by })}
          />
        )}
      </EditorField>
      <EditorField label="Keep">
        {(control) => (
          <RadioButtonGroup
            {...control}
            aria-label="Keep"
            options={ENDS}
            value={top.order ?? 'desc'}
            onChange={(order) => onChange({ ...top, order })}
          />
        )}
      </EditorField>
    </>
  );
}
