import { Combobox, Stack, Text, TextArea } from '@grafana/ui';
import React, { useLayoutEffect, useRef } from 'react';

import { EditorField, EditorRow, useAnswer } from '../../components';
import type { VariableEditorProps } from '../../datasource/support';
import { toVariableQuery, type VariableQuery } from '../../model';
import { QueryEditor } from '../query';
import { listOf, LISTS, withList } from './lists';
import { LookupFields } from './LookupFields';

/** Grafana runs a variable when its query is stored, and gives an `onRunQuery` that does nothing. */
function AnyQuery(props: VariableEditorProps) {
  const stored = useRef(props.query);
  useLayoutEffect(() => {
    stored.current = props.query;
  }, [props.query]);
  const store = (query: VariableQuery) => {
    stored.current = query;
    props.onChange(query);
  };
  return <QueryEditor {...props} onChange={store} onRunQuery={() => store({ ...stored.current })} />;
}

export function VariableEditor(props: VariableEditorProps) {
  const { datasource, range, onChange } = props;
  const query = toVariableQuery(props.query);
  const server = useAnswer(datasource.uid, () => datasource.api.server());
  const isOfficial = query.officialVariable !== undefined;
  const chosen = isOfficial ? undefined : listOf(query);
  const offered = LISTS.filter(
    ({ value, lookup }) => value === chosen || !lookup || !server.value || server.value.models.includes(lookup.model)
  );

  return (
    <Stack direction="column" gap={0.5}>
      <EditorRow>
        <EditorField label="List" width={30}>
          {(control) => (
            <Combobox
              {...control}
              placeholder={isOfficial ? 'Official plugin’s query' : 'Choose'}
              options={offered}
              value={chosen ?? null}
              onChange={({ value }) =>
                onChange(withList(query, LISTS.find((list) => list.value === value) ?? { value }))
              }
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
            onChange={onChange}
          />
        )}
        {isOfficial && (
          <EditorField label="Query" width="fill">
            {(control) => (
              <TextArea
                {...control}
                key={query.officialVariable}
                rows={2}
                spellCheck={false}
                defaultValue={query.officialVariable}
                onBlur={({ currentTarget: { value } }) => {
                  if (value !== query.officialVariable?.replace(/\r\n?/g, '\n')) {
                    onChange({ ...query, officialVariable: value });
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
                ? 'The official IoTDB plugin stored this query. It runs as it is, until you choose another list.'
                : 'The first column besides the time gives the values. To show other texts, name two columns __text and __value.'}
            </Text>
          </Stack>
        )}
      </EditorRow>
      {chosen === 'query' && <AnyQuery {...props} query={query} />}
    </Stack>
  );
}
