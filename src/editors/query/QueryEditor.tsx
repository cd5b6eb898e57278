import React, { useMemo, useState } from 'react';

import { CoreApp, type QueryEditorProps } from '@grafana/data';
import { t } from '@grafana/i18n';
import { getTemplateSrv } from '@grafana/runtime';
import { Alert, Button, Stack } from '@grafana/ui';

import type { Preview } from '../../api';
import { useAsync, useLatestRef } from '../../components';
import type { IoTDBDataSource } from '../../datasource/DataSource';
import { dashboardZone } from '../../datasource/interpolate';
import { type Editor, type IoTDBOptions, type IoTDBQuery, isComplete, withDefaults } from '../../model';
import { AppliedSignals } from './builder/AppliedSignals';
import { Builder } from './builder/Builder';
import { SqlPreview } from './builder/SqlPreview';
import { previewOf, useAppliedSignals, usePreview } from './builder/usePreview';
import { BuilderHint } from './BuilderHint';
import { type Edit, edited } from './edit';
import { Header } from './Header';
import { lastRun } from './lastRun';
import { meaningOf } from './sentence/meaning';
import { SqlMode } from './SqlMode';
import { StoredValues } from './StoredValues';
import { useSwitches } from './useSwitches';

export type Props = QueryEditorProps<IoTDBDataSource, IoTDBQuery, IoTDBOptions>;

export function QueryEditor(props: Props) {
  const { datasource, data, app, onRunQuery } = props;
  const { variables } = props.query;
  const api = useMemo(() => datasource.api.withStoredVariables(variables), [datasource, variables]);
  const query = withDefaults(props.query);
  const inRule = app === CoreApp.UnifiedAlerting || app === CoreApp.CloudAlerting;
  const inPanel = app === CoreApp.PanelEditor || app === CoreApp.Dashboard;
  const [attempt, setAttempt] = useState(0);
  const server = useAsync([datasource.uid, attempt], () => api.server());
  const preview = usePreview(props, inRule, attempt);
  const appliedSignals = useAppliedSignals(props, inRule, attempt);

  // Some edits wait for the server first, and must then build on the query as it has become.
  const latest = useLatestRef(props);
  const store: Edit = (fields) => {
    const zone = inPanel && { dashboardTimezone: dashboardZone(getTemplateSrv(), data?.request?.scopedVars) };
    latest.current.onChange(edited(latest.current.query, { ...fields, ...zone }));
  };
  const edit: Edit = (fields) => {
    store(fields);
    latest.current.onRunQuery();
  };
  const { fromBuilder, showFromBuilder, ...switches } = useSwitches({
    api,
    edit,
    current: () => latest.current.query,
    preview: (query) => previewOf({ ...latest.current, query }, inRule),
  });
  const storeSql: Edit = (fields) => {
    showFromBuilder(undefined);
    store(fields);
  };

  // The buttons that lead to the SQL go away when they are pressed, so the SQL takes the focus.
  const [focusRequests, setFocusRequests] = useState(0);
  const showInSql = (found?: Preview) => {
    showFromBuilder(found);
    setFocusRequests(focusRequests + 1);
  };
  const switchEditor = (editor: Editor) => {
    setFocusRequests(0);
    switches.switchEditor(editor);
  };

  const retry = () => {
    setAttempt(attempt + 1);
    onRunQuery();
  };

  const part = { api, query, edit, inRule };
  return (
    // A data source's schema is no use to the next one's editor, and a new attempt repeats every look-up.
    <Stack key={`${datasource.uid}/${attempt}`} direction="column" gap={0.5}>
      <Header {...part} server={server.value} {...switches} switchEditor={switchEditor} onRun={onRunQuery} />
      {server.error && (
        <Alert
          severity="error"
          title={t('query-editor.schema-cannot-be', 'The schema cannot be read')}
          bottomSpacing={0}
        >
          <Stack direction="column" alignItems="flex-start">
            {server.error}
            <Button type="button" size="sm" variant="secondary" icon="sync" onClick={retry}>
              {t('query-editor.try-again', 'Try again')}
            </Button>
          </Stack>
        </Alert>
      )}
      {query.editor === 'sql' && fromBuilder && (
        <BuilderHint
          fromBuilder={fromBuilder}
          sql={query.rawSql}
          onUse={(rawSql) => {
            showInSql(fromBuilder);
            edit({ rawSql });
          }}
          onDismiss={() => showInSql(undefined)}
        />
      )}
      {query.editor === 'sql' ? (
        <SqlMode
          {...part}
          server={server.value}
          run={lastRun(data, query)}
          focusRequests={focusRequests}
          store={storeSql}
          onRun={onRunQuery}
        />
      ) : (
        <>
          <Builder
            {...part}
            stored={props.query}
            server={server.value}
            range={props.range}
            faultAt={preview.position}
          />
          <AppliedSignals entries={appliedSignals} />
          <SqlPreview
            {...part}
            meaning={isComplete(query) ? meaningOf(props.query, inRule, data) : undefined}
            preview={preview}
            onEditAsSql={showInSql}
          />
        </>
      )}
      <StoredValues {...part} supplied={Object.keys(datasource.variableValues({ ...query, variables: undefined }))} />
    </Stack>
  );
}
