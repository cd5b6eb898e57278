import React from 'react';

import { t } from '@grafana/i18n';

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
    <EditorField label={t('console.database', 'Database')} width={22}>
      {(control) => (
        <Picker
          {...control}
          custom
          placeholder={fallback ? `${fallback} (default)` : t('database-field.choose', 'Choose')}
          options={() => namePage(api.databases())}
          value={value}
          onChange={onChange}
          onClear={() => onChange(undefined)}
        />
      )}
    </EditorField>
  );
}
