import React from 'react';

import { Combobox } from '@grafana/ui';

import type { Page } from '../../api';
import { type Answer, EditorField, nameOptions } from '../../components';

interface Props {
  databases: Answer<Page<string>>;
  value?: string;
  /** The database that is used when the query names none. */
  fallback?: string;
  onChange: (database: string | undefined) => void;
}

export function DatabaseField({ databases, value, fallback, onChange }: Props) {
  return (
    <EditorField label="Database" width={22}>
      {(control) => (
        <Combobox
          {...control}
          isClearable
          createCustomValue
          loading={databases.loading}
          placeholder={fallback ? `${fallback} (default)` : 'Choose'}
          options={nameOptions(databases.value?.items)}
          value={value || null}
          onChange={(option) => onChange(option?.value)}
        />
      )}
    </EditorField>
  );
}
