import type { TimeRange } from '@grafana/data';
import { t } from '@grafana/i18n';
import { Switch } from '@grafana/ui';
import React from 'react';

import type { Api, ServerInfo } from '../../api';
import {
  EditorField,
  nameOptions,
  namePage,
  tablePage,
  PathInput,
  Picker,
  Problem,
  TextBox,
  example,
} from '../../components';
import { type Lookup, type VariableQuery, withDefaults } from '../../model';
import { Filters } from '../query/builder/Filters';
import { useSchema } from '../query/builder/useSchema';
import { DatabaseField } from '../query/DatabaseField';
import { type Edit, edited } from '../query/edit';

interface Props {
  api: Api;
  query: VariableQuery;
  lookup: Lookup;
  server?: ServerInfo;
  range?: TimeRange;
  onChange: (query: VariableQuery) => void;
}

const SEARCH = '$__searchFilter';

export function LookupFields({ api, query: stored, lookup, server, range, onChange }: Props) {
  const { kind, path, tag, contains, inRange } = lookup;
  const query = withDefaults(stored);
  const { database, table, expr } = query;
  const inTree = query.model === 'tree';
  const hasDatabase = !inTree && kind !== 'databases';
  const hasTable = hasDatabase && kind !== 'tables';
  const narrows = inTree || kind === 'tagValues';

  const everywhere = kind === 'nodes' ? 'root' : 'root.**';
  const patterns = [`${path || everywhere}.${kind === 'nodes' ? '**' : '*'}`];
  const schema = useSchema(api, { ...query, series: patterns, table: hasTable ? table : undefined }, range);
  const tagOptions = async () => {
    if (inTree) {
      return namePage(api.labelKeys({ patterns }));
    }
    const { items } = await api.columns({ database, table: table ?? '' });
    const tags = items.filter(({ category }) => category === 'tag' || category === 'attribute');
    return { items: nameOptions(tags.map(({ name }) => name)) };
  };

  const edit: Edit = (fields) => onChange(edited(stored, fields));
  const editLookup = (fields: Partial<Lookup>) => onChange({ ...stored, lookup: { ...lookup, ...fields } });
  const pathLabel = kind === 'nodes' ? t('lookup-fields.parent', 'Parent') : t('lookup-fields.devices', 'Devices');

  return (
    <>
      {inTree && (
        <EditorField
          label={pathLabel}
          width={44}
          tooltip={t('lookup-fields.path-which-may', 'A path, which may hold wildcards and other variables.')}
        >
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
          api={api}
          value={database}
          fallback={server?.database}
          onChange={(name) => edit({ database: name })}
        />
      )}
      {hasTable && (
        <EditorField label={t('shapes.table', 'Table')} width={22}>
          {(control) => (
            <Picker
              {...control}
              custom
              placeholder={t('database-field.choose', 'Choose')}
              options={() => tablePage(api, database)}
              value={table}
              onChange={(name) => edit({ table: name })}
            />
          )}
        </EditorField>
      )}
      {kind === 'tagValues' && (
        <EditorField label={t('lookup-fields.tag', 'Tag')} width={22}>
          {(control) => (
            <Picker
              {...control}
              custom
              placeholder={t('database-field.choose', 'Choose')}
              options={tagOptions}
              value={tag}
              onChange={(name) => editLookup({ tag: name })}
            />
          )}
        </EditorField>
      )}
      <EditorField
        label={t('lookup-fields.search-on-server', 'Search on server')}
        tooltip={t(
          'lookup-fields.lists-what-holds',
          'Lists what holds the text that is typed into the variable’s picker. For very long lists.'
        )}
      >
        {({ id }) => (
          <Switch
            id={id}
            value={Boolean(contains)}
            onChange={() => editLookup({ contains: contains ? undefined : SEARCH })}
          />
        )}
      </EditorField>
      {narrows && (
        <>
          <EditorField
            label={t('lookup-fields.only-with-data', 'Only with data')}
            tooltip={t(
              'lookup-fields.keeps-what-has',
              'Keeps what has a point in the time range. Set the variable to refresh on a time range change.'
            )}
          >
            {({ id }) => (
              <Switch
                id={id}
                value={Boolean(inRange)}
                onChange={() => editLookup({ inRange: !inRange || undefined })}
              />
            )}
          </EditorField>
          <Filters
            label={t('builder.filters', 'Filters')}
            lineName={t('builder.filter', 'Filter')}
            addLabel={t('builder.add-filter', 'Add filter')}
            firstKey={schema.filters.keys.at(0)?.name}
            choices={schema.filters}
            value={query.filters}
            onChange={(filters) => edit({ filters })}
          />
        </>
      )}
      {!inTree && narrows && (
        <EditorField
          label={t('builder-options.condition', 'Condition')}
          width={44}
          tooltip={t('lookup-fields.sql-that-rows', 'SQL that the rows must meet.')}
        >
          {(control) => (
            <TextBox
              {...control}
              placeholder={example('speed > 0')}
              value={expr}
              onChange={(text) => edit({ expr: text })}
            />
          )}
        </EditorField>
      )}
      <Problem text={schema.columns.error} />
    </>
  );
}
