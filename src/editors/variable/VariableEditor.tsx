import { t } from '@grafana/i18n';
import { Stack, Text, TextArea } from '@grafana/ui';
import React, { useLayoutEffect, useRef } from 'react';

import { EditorField, EditorRow, Picker, useAsync, useEditedVariable } from '../../components';
import type { VariableEditorProps } from '../../datasource/support';
import { toVariableQuery, type VariableQuery, withPrivateKeys } from '../../model';
import { QueryEditor } from '../query';
import { definitionOf, listOf, listOptions } from './lists';
import { LookupFields } from './LookupFields';
import { useListSwitch } from './useListSwitch';

/** One of Grafana's variable editors runs the query only when it is stored, and the other only on `onRunQuery`. */
function AnyQuery(props: VariableEditorProps) {
  const stored = useRef(props.query);
  useLayoutEffect(() => {
    stored.current = props.query;
  }, [props.query]);
  const store = (query: VariableQuery) => {
    stored.current = query;
    props.onChange(query);
  };
  const run = () => {
    store({ ...stored.current });
    props.onRunQuery();
  };
  return <QueryEditor {...props} onChange={store} onRunQuery={run} />;
}

export function VariableEditor(props: VariableEditorProps) {
  const { datasource, range } = props;
  const store = (next: VariableQuery) => props.onChange({ ...next, query: definitionOf(next) });
  const change = (next: VariableQuery) => {
    store(next);
    props.onRunQuery();
  };
  const query = withPrivateKeys(toVariableQuery(props.query));
  const server = useAsync(datasource.uid, () => datasource.api.server());
  const withList = useListSwitch(query);
  useEditedVariable(props.query);
  const isOfficial = query.officialVariable !== undefined;
  const chosen = isOfficial ? undefined : listOf(query);
  const lists = listOptions().filter(
    ({ value, lookup }) => value === chosen || !lookup || !server.value || server.value.models.includes(lookup.model)
  );

  return (
    <Stack direction="column" gap={0.5}>
      <EditorRow>
        <EditorField label={t('variable-editor.list', 'List')} width={30}>
          {(control) => (
            <Picker
              {...control}
              placeholder={
                isOfficial
                  ? t('variable-editor.official-plugin-query', 'Official plugin’s query')
                  : t('database-field.choose', 'Choose')
              }
              options={lists}
              value={chosen}
              onChange={(value) => change(withList(listOptions().find((list) => list.value === value)?.lookup))}
            />
          )}
        </EditorField>
        {query.lookup && !isOfficial && (
          <LookupFields
            api={datasource.api}
            query={query}
            lookup={query.lookup}
            server={server.value}
            range={range}
            onChange={change}
          />
        )}
        {isOfficial && (
          <EditorField label={t('variable-editor.query', 'Query')} width="fill">
            {(control) => (
              <TextArea
                {...control}
                key={query.officialVariable}
                rows={2}
                spellCheck={false}
                defaultValue={query.officialVariable}
                onBlur={({ currentTarget: { value } }) => {
                  if (value !== query.officialVariable?.replace(/\r\n?/g, '\n')) {
                    change({ ...query, officialVariable: value });
                  }
                }}
              />
            )}
          </EditorField>
        )}
        {(isOfficial || chosen === 'query') && (
          <Stack width="100%">
            <Text color="secondary" variant="bodySmall">
              {isOfficial
                ? t(
                    'variable-editor.official-iotdb-plugin',
                    'The official IoTDB plugin stored this query. It runs as it is, until you choose another list.'
                  )
                : t(
                    'variable-editor.first-column-besides',
                    'The first column besides the time gives the values. To show other texts, name two columns __text and __value.'
                  )}
            </Text>
          </Stack>
        )}
      </EditorRow>
      {chosen === 'query' && <AnyQuery {...props} query={query} onChange={store} />}
    </Stack>
  );
}
