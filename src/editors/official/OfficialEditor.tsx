import { Stack } from '@grafana/ui';
import React from 'react';

import type { Api } from '../../api';
import { EditorRow } from '../../components';
import { type IoTDBQuery, type OfficialQuery, officialShape } from '../../model';
import { Conversion } from './Conversion';
import { CustomFields, DropDownFields, TableFields } from './shapes';

interface Props {
  api: Api;
  query: OfficialQuery;
  /** Why the last run failed. */
  error?: string;
  onChange: (query: OfficialQuery) => void;
  onRunQuery: () => void;
  onConvert: (query: IoTDBQuery) => void;
}

const FIELDS = { custom: CustomFields, dropDown: DropDownFields, table: TableFields };

/** Edits a query of the official plugin in that plugin's own fields. Opening one changes nothing. */
export function OfficialEditor({ api, query, error, onChange, onRunQuery, onConvert }: Props) {
  const Fields = FIELDS[officialShape(query)];
  const store = (fields: Partial<OfficialQuery>) => onChange({ ...query, ...fields });
  const change = (fields: Partial<OfficialQuery>) => {
    store(fields);
    onRunQuery();
  };
  return (
    <Stack direction="column" gap={0.5}>
      <EditorRow>
        <Fields api={api} query={query} error={error} change={change} store={store} run={onRunQuery} />
      </EditorRow>
      <Conversion api={api} query={query} onConvert={onConvert} />
    </Stack>
  );
}
