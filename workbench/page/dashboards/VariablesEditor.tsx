import {
  CustomVariableSupport,
  LoadingState,
  VariableRefresh,
  type DataQuery,
  type DataSourceApi,
  type TimeRange,
} from '@grafana/data';
import { toDataQueryError } from '@grafana/runtime';
import { MultiValueVariable, sceneGraph } from '@grafana/scenes';
import { Alert, Combobox, InlineField, InlineFieldRow, InlineSwitch, Input, Stack, Tag, Text } from '@grafana/ui';
import React from 'react';
import { DataSourceSelect, referenceTo } from '../query/DataSourceSelect';
import { WithDataSource } from '../query/WithDataSource';
import type { DashboardScene } from './DashboardScene';
import { ListEditor } from './ListEditor';
import type { DashboardModel, VariableModel } from './model';
import { VARIABLE_TYPES } from './variables';

export function VariablesEditor({
  dashboard,
  onChange,
}: {
  dashboard: DashboardModel;
  onChange: (dashboard: DashboardModel) => void;
}) {
  const items = dashboard.templating?.list ?? [];
  return (
    <ListEditor
      {...{ dashboard, items }}
      noun="variable"
      blank={() => ({ name: `query${items.length}`, type: 'query', datasource: referenceTo(), query: '' })}
      onChange={(list) => onChange({ ...dashboard, templating: { list } })}
    >
      {(model, onChange, scene) => <Form {...{ model, scene }} onChange={(part) => onChange({ ...model, ...part })} />}
    </ListEditor>
  );
}

interface FormProps {
  model: VariableModel;
  scene: DashboardScene;
  onChange: (part: Partial<VariableModel>) => void;
}

function Form({ model, scene, onChange }: FormProps) {
  const { name, type, query = '', datasource, multi, includeAll } = model;
  const variable = sceneGraph.lookupVariable(name, scene);
  const range = sceneGraph.getTimeRange(scene).state.value;
  const onTime = model.refresh === VariableRefresh.onTimeRangeChanged;
  const toggle = (label: string, value: boolean | undefined, part: Partial<VariableModel>) => (
    <InlineField label={label}>
      <InlineSwitch id={`variable-${Object.keys(part)}`} value={value ?? false} onChange={() => onChange(part)} />
    </InlineField>
  );
  return (
    <>
      <InlineFieldRow>
        <InlineField label="Variable name">
          <Input id="variable-name" value={name} onChange={(event) => onChange({ name: event.currentTarget.value })} />
        </InlineField>
        <InlineField label="Variable type">
          <Combobox
            id="variable-type"
            width={18}
            options={VARIABLE_TYPES.map((value) => ({ value }))}
            value={type}
            onChange={({ value }) => onChange({ type: value, query: '', current: undefined })}
          />
        </InlineField>
        {(type === 'query' || type === 'adhoc') && (
          <DataSourceSelect value={datasource} onChange={(datasource) => onChange({ datasource })} filters={{}} />
        )}
        {variable instanceof MultiValueVariable && toggle('Multi-value', multi, { multi: !multi })}
        {variable instanceof MultiValueVariable && toggle('Include All', includeAll, { includeAll: !includeAll })}
        {type === 'query' &&
          toggle('Refresh on time range change', onTime, {
            refresh: onTime ? VariableRefresh.onDashboardLoad : VariableRefresh.onTimeRangeChanged,
          })}
      </InlineFieldRow>
      {type === 'query' && typeof query === 'object' && (
        // Grafana's list of variables shows this, if it is a string.
        <Text color="secondary">Definition: {'query' in query && typeof query.query === 'string' && query.query}</Text>
      )}
      {type === 'query' && (
        <div role="group" aria-label="Variable query">
          <WithDataSource reference={datasource}>
            {(source) => <PluginEditor {...{ source, query, range }} onChange={(query) => onChange({ query })} />}
          </WithDataSource>
        </div>
      )}
      {type !== 'query' && type !== 'adhoc' && (
        <InlineField label="Values" grow>
          <Input
            id="variable-values"
            value={String(query)}
            onChange={(event) => onChange({ query: event.currentTarget.value })}
          />
        </InlineField>
      )}
      {variable instanceof MultiValueVariable && <Preview variable={variable} />}
    </>
  );
}

interface PluginEditorProps {
  source: DataSourceApi;
  query: string | DataQuery;
  range: TimeRange;
  onChange: (query: DataQuery) => void;
}

/** Grafana hands a stored string to the editor as it is, and its onRunQuery does nothing. */
function PluginEditor({ source, query, range, onChange }: PluginEditorProps) {
  const support = source.variables;
  if (!(support instanceof CustomVariableSupport)) {
    return <Alert title="The workbench edits only the variables of plugins with CustomVariableSupport." />;
  }
  const defaults = support.getDefaultQuery?.();
  const shown = typeof query === 'string' ? query || (defaults ?? '') : { ...defaults, ...query };
  return (
    <support.editor
      datasource={source}
      query={shown as DataQuery}
      range={range}
      data={{ series: [], state: LoadingState.Done, timeRange: range }}
      onChange={onChange}
      onRunQuery={() => {}}
    />
  );
}

function Preview({ variable }: { variable: MultiValueVariable }) {
  const { options, error, loading } = variable.useState();
  return (
    <Stack direction="column">
      <Text color="secondary">Preview of values</Text>
      {error && <Alert title={toDataQueryError(error).message ?? 'Query error'} data-testid="query-error" />}
      <Stack role="list" aria-label="Preview of values" aria-busy={loading} wrap gap={0.5}>
        {options.map(({ label, value }) => (
          <Tag key={String(value)} role="listitem" name={label} colorIndex={9} title={String(value)} />
        ))}
      </Stack>
    </Stack>
  );
}
