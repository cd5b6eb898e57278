import React from 'react';

import { Combobox, MultiCombobox } from '@grafana/ui';

import type { Page, ServerInfo, TableColumn } from '../../../api';
import { type Answer, EditorField, nameOptions, Problem, useAnswer, useLatestRef } from '../../../components';
import { DatabaseField } from '../DatabaseField';
import type { PartProps } from '../edit';
import { isNumber } from './offers';
import { pillsWidth } from './pillsWidth';

interface Props extends PartProps {
  server?: ServerInfo;
  columns: Answer<Page<TableColumn>>;
}

/** The table model's database, table, fields and tags. */
export function TableFields({ api, query, edit, server, columns }: Props) {
  const latest = useLatestRef(query);
  const databases = useAnswer(true, () => api.databases());
  // With no default set, a server's only database needs no choosing. It is stored along with the table.
  const only = server && !server.database && databases.value?.items.length === 1 ? databases.value.items[0] : undefined;
  const database = query.database || (query.table ? undefined : only);
  const tables = useAnswer((database || server?.database) && [database, api.variablesIn(database ?? '')], () =>
    api.tables({ database })
  );

  const all = columns.value?.items ?? [];
  const fields = all.filter(({ category }) => category === 'field');
  const tags = all.filter(({ category }) => category === 'tag').map(({ name }) => name);

  const chooseTable = async (table: string) => {
    // If the look-up fails, nothing is dropped, and the reason shows below once the table is stored.
    const found = await api.columns({ database, table }).catch(() => undefined);
    const exists = (name: string) => !found || name.includes('$') || found.items.some((column) => column.name === name);
    const { columns: chosen = [], splitBy, filters } = latest.current;
    const kept = chosen.filter(exists);
    const choices = found?.items.filter(({ category }) => category === 'field') ?? [];
    const first = choices.find(({ type }) => isNumber(type)) ?? choices.at(0);
    edit({
      database,
      table,
      columns: kept.length > 0 || !first ? kept : [first.name],
      splitBy: splitBy?.every(exists) ? splitBy : undefined,
      filters: filters?.filter(({ key }) => exists(key)),
    });
  };

  return (
    <>
      <DatabaseField
        databases={databases}
        value={database}
        fallback={server?.database}
        onChange={(name) => edit({ database: name, table: name?.includes('$') ? query.table : undefined })}
      />
      <EditorField label="Table" width={22}>
        {(control) => (
          <Combobox
            {...control}
            createCustomValue
            loading={tables.loading}
            placeholder={database || !server || server.database ? 'Choose' : 'Database first'}
            options={nameOptions(tables.value?.items)}
            value={query.table || null}
            onChange={({ value }) => void chooseTable(value)}
          />
        )}
      </EditorField>
      <EditorField label="Fields" width={pillsWidth(query.columns ?? [])}>
        {(control) => (
          <MultiCombobox
            {...control}
            createCustomValue
            disabled={!query.table}
            loading={columns.loading}
            placeholder="Choose"
            options={nameOptions(fields.map(({ name, type }) => ({ value: name, label: name, description: type })))}
            value={query.columns ?? []}
            onChange={(options) => edit({ columns: options.map(({ value }) => value) })}
          />
        )}
      </EditorField>
      <EditorField
        label="Split by"
        width={pillsWidth(query.splitBy ?? tags)}
        tooltip="One series for each combination of these tags. Leave a tag out to combine its devices."
      >
        {(control) => (
          <MultiCombobox
            {...control}
            createCustomValue
            disabled={!query.table}
            placeholder={query.splitBy ? 'No tags' : 'All tags'}
            options={nameOptions(tags)}
            value={query.splitBy ?? tags}
            onChange={(options) => {
              const splitBy = options.map(({ value }) => value);
              const everyTag = splitBy.length === tags.length && tags.every((tag) => splitBy.includes(tag));
              edit({ splitBy: everyTag ? undefined : splitBy });
            }}
          />
        )}
      </EditorField>
      <Problem text={databases.error ?? tables.error ?? columns.error} />
    </>
  );
}
