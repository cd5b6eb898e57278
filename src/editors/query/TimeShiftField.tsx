import React from 'react';

import { EditorField, nameOptions, Picker } from '../../components';

interface Props {
  value?: string;
  onChange: (value: string | undefined) => void;
}

export function TimeShiftField({ value, onChange }: Props) {
  return (
    <EditorField
      label="Time shift"
      width={16}
      tooltip="Read this much earlier, and show the result on the dashboard’s time. With 1w, last week lies beside this week."
    >
      {(control) => (
        <Picker
          {...control}
          custom={/^\d+[a-z]+$/i}
          placeholder="None"
          options={nameOptions(['1h', '8h', '1d', '1w', '1mo', '1y'])}
          value={value}
          onChange={onChange}
          onClear={() => onChange(undefined)}
        />
      )}
    </EditorField>
  );
}
