import React from 'react';

import { t } from '@grafana/i18n';

import { EditorField, nameOptions, Picker } from '../../components';
import { LENGTH } from './length';

interface Props {
  value?: string;
  onChange: (value: string | undefined) => void;
}

export function TimeShiftField({ value, onChange }: Props) {
  return (
    <EditorField
      label={t('time-shift-field.time-shift', 'Time shift')}
      width={16}
      tooltip={t(
        'time-shift-field.read-this-much',
        'Read this much earlier, and show the result on the dashboard’s time. With 1w, last week lies beside this week.'
      )}
    >
      {(control) => (
        <Picker
          {...control}
          custom={LENGTH}
          placeholder={t('time-shift-field.none', 'None')}
          options={nameOptions(['1h', '8h', '1d', '1w', '1mo', '1y'])}
          value={value}
          onChange={onChange}
          onClear={() => onChange(undefined)}
        />
      )}
    </EditorField>
  );
}
