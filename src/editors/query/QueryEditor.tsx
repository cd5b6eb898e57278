import React, { useState } from 'react';

import { CoreApp, type QueryEditorProps } from '@grafana/data';
import { Alert, Button, Stack } from '@grafana/ui';

import { useAnswer, useLatestRef } from '../../components';
import type { IoTDBDataSource } from '../../datasource/DataSource';
import type { Editor, IoTDBOptions, IoTDBQuery } from '../../model';
import { Builder } from './builder/Builder';
import { SqlPreview } from './builder/SqlPreview';
import { usePreview } from './builder/usePreview';
import { type Edit, edited, shown } from './edit';
import { Header } from './Header';
import { lastRun } from './lastRun';
import { SqlMode } from './SqlMode';

export type Props = QueryEditorProps<IoTDBDataSource, IoTDBQuery, IoTDBOptions>;

export function QueryEditor(props: Props) {
  const { datasource, data, app, onRunQuery } = props;
  const { api } = datasource;
  const query = shown(props.query);
  const inRule = app === CoreApp.UnifiedAlerting || app === CoreApp.CloudAlerting;
  const [attempt, setAttempt] = useState(0);
  const server = useAnswer([datasource.uid, attempt], () => api.server());
  const preview = usePreview(props, inRule, attempt);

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

  const retry = () => {
    setAttempt(attempt + 1);
    onRunQuery();
  };

  const part = { api, query, edit, inRule };
  return (
    // A data source's schema is no use to the next one's editor, and a new attempt repeats every look-up.
    <Stack key={`${datasource.uid}/${attempt}`} direction="column" gap={0.5}>
      <Header {...part} server={server.value} onSwitchEditor={switchEditor} onRun={onRunQuery} />
      {server.error && (
        <Alert severity="error" title="The schema cannot be read" bottomSpacing={0}>
          <Stack direction="column" alignItems="flex-start">
            {server.error}
            <Button type="button" size="sm" variant="secondary" icon="sync" onClick={retry}>
              Try again
            </Button>
          </Stack>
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
