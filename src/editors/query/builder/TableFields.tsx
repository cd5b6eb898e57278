import React from 'react';

import { t } from '@grafana/i18n';

import type { Page, ServerInfo, TableColumn } from '../../../api';
import {
  type AsyncState,
  EditorField,
  nameOptions,
  tablePage,
  Picker,
  Problem,
  useAsync,
  useLatestRef,
} from '../../../components';
import { DatabaseField } from '../DatabaseField';
import type { PartProps } from '../edit';
import { firstColumns } from './firstColumns';
import { SignalTagHint } from './signals/SignalTag';

interface Props extends PartProps {
  server?: ServerInfo;
  columns: AsyncState<Page<TableColumn>>;
  tags: string[];
}

/** The table model's database, table, fields and tags. */
export function TableFields({ api, query, edit, server, columns, tags }: Props) {
  const latest = useLatestRef(query);
  const databases = useAsync(true, () => api.databases());
  // With no default set, a server's only database needs no choosing. It is stored along with the table.
  const only = server && !server.database && databases.value?.items.length === 1 ? databases.value.items[0] : undefined;
  const database = query.database || (query.table ? undefined : only);

  const chooseTable = async (table: string) => {
    // If the look-up fails, nothing is dropped, and the reason shows below once the table is stored.
    const found = await api.columns({ database, table }).catch(() => undefined);
    const exists = (name: string) => !found || name.includes('$') || found.items.some((column) => column.name === name);
    const { columns: chosen = [], splitBy, signalTag, filters, format } = latest.current;
    const kept = chosen.filter(exists);
    edit({
      database,
      table,
      columns: kept.length > 0 ? kept : firstColumns(found?.items ?? [], format),
      splitBy: splitBy?.every(exists) ? splitBy : undefined,
      signalTag: signalTag && exists(signalTag) ? signalTag : undefined,
      filters: filters?.filter(({ key }) => exists(key)),
    });
  };

  const chooseDatabase = (name?: string) => {
    const keepsTable = name?.includes('$') || (name || server?.database) === (database || server?.database);
    edit({ database: name, table: keepsTable ? query.table : undefined });
  };

  // The table may have been chosen so recently that `columns` is still on its way.
  const columnOptions = (category: TableColumn['category']) => async () => {
    const { items } = await api.columns({ database, table: query.table ?? '' });
    const wanted = items.filter((column) => column.category === category && column.name !== query.signalTag);
    return {
      items: nameOptions(
        wanted.map(({ name, type, comment }) => ({
          value: name,
          label: name,
          description: [category === 'field' && type, comment].filter(Boolean).join(' · '),
        }))
      ),
    };
  };

  return (
    <>
      <DatabaseField api={api} value={database} fallback={server?.database} onChange={chooseDatabase} />
      <EditorField label={t('shapes.table', 'Table')} width={22}>
        {(control) => (
          <Picker
            {...control}
            custom
            placeholder={
              database || !server || server.database
                ? t('database-field.choose', 'Choose')
                : t('table-fields.database-first', 'Database first')
            }
            options={() => tablePage(api, database)}
            value={query.table}
            onChange={(table) => void chooseTable(table)}
          />
        )}
      </EditorField>
      <EditorField label={t('table-fields.fields', 'Fields')} width={24} grows>
        {(control) => (
          <Picker
            {...control}
            multiple
            custom
            placeholder={
              query.table ? t('database-field.choose', 'Choose') : t('table-fields.table-first', 'Table first')
            }
            options={columnOptions('field')}
            value={query.columns ?? []}
            onChange={(chosen) => edit({ columns: chosen })}
          />
        )}
      </EditorField>
      <EditorField
        label={t('table-fields.split-by', 'Split by')}
        width={24}
        grows
        tooltip={t(
          'table-fields.one-series-for',
          'One series for each combination of these tags. Leave a tag out to combine its devices.'
        )}
      >
        {(control) => (
          <Picker
            {...control}
            multiple
            custom
            placeholder={query.splitBy ? t('table-fields.no-tags', 'No tags') : t('table-fields.all-tags', 'All tags')}
            options={columnOptions('tag')}
            value={query.splitBy ?? tags}
            onChange={(splitBy) => {
              const everyTag = splitBy.length === tags.length && tags.every((tag) => splitBy.includes(tag));
              edit({ splitBy: everyTag && !query.combine ? undefined : splitBy });
            }}
          />
        )}
      </EditorField>
      <SignalTagHint api={api} query={query} edit={edit} columns={columns.value?.items ?? []} />
      <Problem text={databases.error ?? columns.error} />
    </>
  );
}
