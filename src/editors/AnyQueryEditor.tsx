import type { QueryEditorProps } from '@grafana/data';
import React from 'react';

import type { IoTDBDataSource } from '../datasource/DataSource';
import { fromSimpleJson, type IoTDBOptions, type IoTDBQuery, isOfficial } from '../model';
import { OfficialEditor } from './official/OfficialEditor';
import { QueryEditor } from './query';

/** Opens a stored query in the editor for its shape. */
export function AnyQueryEditor(props: QueryEditorProps<IoTDBDataSource, IoTDBQuery, IoTDBOptions>) {
  const { datasource, query, data, onChange, onRunQuery } = props;
  if (!isOfficial(query)) {
    return <QueryEditor {...props} query={fromSimpleJson(query)} />;
  }
  return (
    <OfficialEditor
      api={datasource.api.withStoredVariables(query.variables)}
      query={query}
      error={data?.errors?.find(({ refId }) => refId === query.refId)?.message}
      // Its `format` has other values than ours, which the backend tells apart by the query's shape.
      onChange={(edited) => onChange(edited as IoTDBQuery)}
      onRunQuery={onRunQuery}
      onConvert={(converted) => {
        onChange(converted);
        onRunQuery();
      }}
    />
  );
}
