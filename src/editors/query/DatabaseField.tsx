import React from 'react';

import type { Api } from '../../api';
import { EditorField, namePage, Picker } from '../../components';

interface Props {
  api: Api;
  value?: string;
  /** The database that is used when the query names none. */
  fallback?: string;
  onChange: (database: string | undefined) => void;
}

export function DatabaseField({ api, value, fallback, onChange }: Props) {
  return (
    <EditorField label="Database" width={22}>
      {(control) => (
        <Picker
          {...control}
          custom
          placeholder={fallback ? `${fallback} (default)` : 'Choose'}
          options={() => namePage(api.databases())}
          value={value}
          onChange={onChange}
          onClear={() => onChange(undefined)}
        />
      )}
    </EditorField>
  );
}
