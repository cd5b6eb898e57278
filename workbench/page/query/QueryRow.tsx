import {
  CoreApp,
  LoadingState,
  type DataQuery,
  type DataSourceApi,
  type DataSourceRef,
  type PanelData,
  type TimeRange,
} from '@grafana/data';
import { isExpressionReference } from '@grafana/runtime';
import { Alert, Box, IconButton, Stack, Text } from '@grafana/ui';
import React, { useState } from 'react';
import { ExpressionEditor } from './ExpressionEditor';
import { WithDataSource } from './WithDataSource';

interface Props {
  app: CoreApp;
  datasource: DataSourceRef;
  query: DataQuery;
  queries: DataQuery[];
  data?: PanelData;
  range?: TimeRange;
  onChange: (query: DataQuery) => void;
  onRemove: () => void;
  onRun: () => void;
}

/** An editor sees only its own frames and its own error. */
function ownData(data: PanelData, refId: string): PanelData {
  const series = data.series.filter((frame) => frame.refId === refId);
  const errors = data.errors ?? (data.error ? [data.error] : []);
  const error = errors.find((error) => error.refId === refId || (!error.refId && data.series.length === 0));
  const settled = data.state === LoadingState.Error ? LoadingState.Done : data.state;
  const state = error && data.state !== LoadingState.Loading ? LoadingState.Error : settled;
  return { ...data, series, state, error, errors: error && [error] };
}

export function QueryRow({ app, datasource, query, queries, data: all, range, onChange, onRemove, onRun }: Props) {
  const [helpShown, showHelp] = useState(false);
  const { refId, hide } = query;
  const data = all && ownData(all, refId);
  const isExpression = isExpressionReference(datasource);

  function editors(source: DataSourceApi) {
    const { QueryEditor, QueryEditorHelp } = source.components ?? {};
    // The rule editor lays the plugin's defaults under every query, a stored one too.
    const shown = app === CoreApp.UnifiedAlerting ? { ...source.getDefaultQuery?.(app), ...query } : query;
    // As in Grafana, an example replaces the query and does not run it.
    const takeExample = (example: DataQuery) => {
      onChange({ datasource, ...example, refId });
      showHelp(false);
    };
    return (
      <>
        {helpShown && QueryEditorHelp && (
          <Box backgroundColor="secondary" padding={2} marginBottom={1}>
            <QueryEditorHelp datasource={source} query={query} onClickExample={takeExample} />
          </Box>
        )}
        {QueryEditor && (
          <QueryEditor
            {...{ app, queries, data, onChange }}
            query={shown}
            datasource={source}
            range={range ?? data?.timeRange}
            onRunQuery={onRun}
          />
        )}
      </>
    );
  }

  function toggleHidden() {
    onChange({ ...query, hide: !hide });
    onRun();
  }

  return (
    <div role="group" aria-label={`Query ${refId}`}>
      <Box backgroundColor="secondary" borderRadius="default" paddingX={1} paddingY={0.5}>
        <Stack alignItems="center">
          <Text color="info" weight="medium">
            {refId}
          </Text>
          <Box grow={1}>
            <Text color="secondary" variant="bodySmall" italic>
              {[isExpression && 'Expression', hide && 'Hidden'].filter(Boolean).join(', ')}
            </Text>
          </Box>
          {!isExpression && (
            <IconButton name="question-circle" tooltip="Show data source help" onClick={() => showHelp(!helpShown)} />
          )}
          <IconButton
            name={hide ? 'eye-slash' : 'eye'}
            tooltip={hide ? 'Show response' : 'Hide response'}
            onClick={toggleHidden}
          />
          <IconButton name="trash-alt" tooltip="Remove query" onClick={onRemove} />
        </Stack>
      </Box>
      <Box paddingTop={1} paddingLeft={3}>
        {isExpression ? (
          <ExpressionEditor query={query} onChange={onChange} />
        ) : (
          <WithDataSource reference={datasource}>{editors}</WithDataSource>
        )}
        {data?.error && (
          <Alert
            title={data.error.message ?? 'Query error'}
            topSpacing={1}
            bottomSpacing={0}
            data-testid="query-error"
          />
        )}
      </Box>
    </div>
  );
}
