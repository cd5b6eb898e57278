import type { TimeRange } from '@grafana/data';
import { Combobox, Switch } from '@grafana/ui';
import React from 'react';

import type { Api, ServerInfo } from '../../api';
import { EditorField, nameOptions, PathInput, Problem, TextBox, useAnswer } from '../../components';
import type { Lookup, VariableQuery } from '../../model';
import { Filters } from '../query/builder/Filters';
import { useSchema } from '../query/builder/useSchema';
import { DatabaseField } from '../query/DatabaseField';
import { type Edit, edited, shown } from '../query/edit';

interface Props {
  api: Api;
  query: VariableQuery;
  lookup: Lookup;
  server?: ServerInfo;
  range?: TimeRange;
  onChange: (query: VariableQuery) => void;
}

interface NameProps {
  label: string;
  names?: string[];
  value?: string;
  onChange: (name: string) => void;
}

function NameField({ label, names, value, onChange }: NameProps) {
  return (
    <EditorField label={label} width={22}>
      {(control) => (
        <Combobox
          {...control}
          createCustomValue
          placeholder="Choose"
          options={nameOptions(names)}
          value={value || null}
          onChange={(option) => onChange(option.value)}
        />
      )}
    </EditorField>
  );
}

export function LookupFields({ api, query: stored, lookup, server, range, onChange }: Props) {
  const { kind, path, tag, inRange } = lookup;
  const query = shown(stored);
  const { database, table, where } = query;
  const inTree = query.model === 'tree';
  const hasDatabase = !inTree && kind !== 'databases';
  const hasTable = hasDatabase && kind !== 'tables';
  const narrows = inTree || kind === 'tagValues';

  const everywhere = kind === 'nodes' ? 'root' : 'root.**';
  const patterns = [`${path || everywhere}.${kind === 'nodes' ? '**' : '*'}`];
  const schema = useSchema(api, { ...query, series: patterns, table: hasTable ? table : undefined }, range);
  const databases = useAnswer(hasDatabase, () => api.databases());
  const tables = useAnswer(hasTable && (database || server?.database), () => api.tables({ database }));
  const labels = useAnswer(inTree && kind === 'tagValues' && patterns, () => api.labelKeys({ patterns }));
  const tags = inTree
    ? labels.value?.items
    : schema.columns.value?.items.flatMap(({ name, category }) =>
        ['tag', 'attribute'].includes(category) ? name : []
      );

  const edit: Edit = (fields) => onChange(edited(stored, fields));
  const editLookup = (fields: Partial<Lookup>) => onChange({ ...stored, lookup: { ...lookup, ...fields } });
  const pathLabel = kind === 'nodes' ? 'Parent' : 'Devices';

  return (
    <>
      {inTree && (
        <EditorField label={pathLabel} width={44} tooltip="A path, which may hold wildcards and other variables.">
          {({ id }) => (
            <PathInput
              id={id}
              api={api}
              label={pathLabel}
              placeholder={everywhere}
              value={path ?? ''}
              onChange={(text) => editLookup({ path: text || undefined })}
            />
          )}
        </EditorField>
      )}
      {hasDatabase && (
        <DatabaseField
          databases={databases}
          value={database}
          fallback={server?.database}
          onChange={(name) => edit({ database: name })}
        />
      )}
      {hasTable && (
        <NameField label="Table" names={tables.value?.items} value={table} onChange={(name) => edit({ table: name })} />
      )}
      {kind === 'tagValues' && (
        <NameField label="Tag" names={tags} value={tag} onChange={(name) => editLookup({ tag: name })} />
      )}
      {narrows && (
        <>
          <EditorField
            label="Only with data"
            tooltip="Keeps what has a point in the time range. Set the variable to refresh on a time range change."
          >
            {({ id }) => (
              <Switch
                id={id}
                value={Boolean(inRange)}
                onChange={() => editLookup({ inRange: !inRange || undefined })}
              />
            )}
          </EditorField>
          <Filters api={api} query={query} edit={edit} schema={schema} />
        </>
      )}
      {!inTree && narrows && (
        <EditorField label="Condition" width={44} tooltip="SQL that the rows must meet.">
          {(control) => (
            <TextBox {...control} placeholder="speed > 0" value={where} onChange={(text) => edit({ where: text })} />
          )}
        </EditorField>
      )}
      <Problem text={databases.error ?? tables.error ?? labels.error ?? schema.columns.error} />
    </>
  );
}
