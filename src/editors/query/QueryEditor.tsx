import React from 'react';

import { CoreApp, type QueryEditorProps } from '@grafana/data';
import { Alert, Stack } from '@grafana/ui';

import { useAnswer, useLatestRef } from '../../components';
import type { IoTDBDataSource } from '../../datasource/DataSource';
import type { Editor, IoTDBOptions, IoTDBQuery } from '../../model';
import { Builder } from './builder/Builder';
import { SqlPreview } from './builder/SqlPreview';
import { usePreview } from './builder/usePreview';
import { type Edit, edited, feedsPanel, shown } from './edit';
import { Header } from './Header';
import { lastRun } from './lastRun';
import { SqlMode } from './SqlMode';

export type Props = QueryEditorProps<IoTDBDataSource, IoTDBQuery, IoTDBOptions>;

export function QueryEditor(props: Props) {
  const { datasource, data, app, onRunQuery } = props;
  const { api } = datasource;
  const query = shown(props.query);
  const server = useAnswer(datasource.uid, () => api.server());
  const preview = usePreview(props);

  // Some edits wait for the server first, and must then build on the query as it has become.
  const latest = useLatestRef(props);
  const store: Edit = (fields) => latest.current.onChange(edited(latest.current.query, fields));
  const edit: Edit = (fields) => {
    store(fields);
    latest.current.onRunQuery();
  };

  const switchEditor = (editor: Editor) => {
    const startFrom = editor === 'sql' && !query.sql?.trim() && !preview.loading && preview.value?.sql;
    edit(startFrom ? { editor, sql: startFrom } : { editor });
  };

  const part = { api, query, edit };
  return (
    // A data source's schema is no use to the next one's editor.
    <Stack key={datasource.uid} direction="column" gap={0.5}>
      <Header
        {...part}
        server={server.value}
        canStream={feedsPanel(query) && app !== CoreApp.UnifiedAlerting && app !== CoreApp.CloudAlerting}
        onSwitchEditor={switchEditor}
        onRun={onRunQuery}
      />
      {server.error && (
        <Alert severity="error" title="The schema cannot be read" bottomSpacing={0}>
          {server.error}
        </Alert>
      )}
      {query.editor === 'sql' ? (
        <SqlMode {...part} server={server.value} run={lastRun(data, query)} store={store} onRun={onRunQuery} />
      ) : (
        <>
          <Builder {...part} server={server.value} range={props.range} />
          <SqlPreview {...part} preview={preview} />
        </>
      )}
    </Stack>
  );
}
