import { t } from '@grafana/i18n';

import type { PickerOption } from '../../components';
import { displayText } from '../../datasource/displayText';
import { isComplete, type LookupKind, type Model, type VariableQuery } from '../../model';

export interface List extends PickerOption {
  /** Absent for the list that any query gives. */
  lookup?: { model: Model; kind: LookupKind };
}

function list(model: Model, kind: LookupKind, label: string, description: string): List {
  return { value: `${model}/${kind}`, label, description, lookup: { model, kind } };
}

export const listOptions = (): List[] => [
  list(
    'tree',
    'nodes',
    t('lists.child-nodes', 'Child nodes'),
    t('lists.names-one-level', 'The names one level below a path')
  ),
  list(
    'tree',
    'devices',
    t('lookup-fields.devices', 'Devices'),
    t('lists.full-paths-devices', 'Full paths of the devices that match')
  ),
  list(
    'tree',
    'measurements',
    t('lists.measurements', 'Measurements'),
    t('lists.names-devices-series', 'The names of devices’ series')
  ),
  list(
    'tree',
    'tagValues',
    t('lists.series-tag-values', 'Series tag values'),
    t('lists.values-tag-on', 'The values of a tag on devices’ series')
  ),
  list(
    'table',
    'tagValues',
    t('lists.tag-values', 'Tag values'),
    t('lists.table-model-values', 'Table model: the values of a tag or attribute')
  ),
  list(
    'table',
    'columns',
    t('table-fields.fields', 'Fields'),
    t('lists.table-model-field', 'Table model: the field columns of a table')
  ),
  list(
    'table',
    'tables',
    t('lists.tables', 'Tables'),
    t('lists.table-model-tables', 'Table model: the tables of a database')
  ),
  list(
    'table',
    'databases',
    t('lists.databases', 'Databases'),
    t('lists.table-model-all', 'Table model: all databases')
  ),
  {
    value: 'query',
    label: t('lists.any-query', 'Any query'),
    description: t('lists.values-that-sql', 'The values that SQL or the builder gives'),
  },
];

/** The list that a query stands for; undefined while nothing is chosen. */
export function listOf(query: VariableQuery): string | undefined {
  if (query.lookup) {
    return `${query.model ?? 'tree'}/${query.lookup.kind}`;
  }
  return query.editor || isComplete(query) ? 'query' : undefined;
}

/** One line about a variable's query. */
export function definitionOf(query: VariableQuery): string {
  const { lookup, officialVariable, database, table } = query;
  if (officialVariable !== undefined || !lookup) {
    return officialVariable ?? displayText(query);
  }
  const label = listOptions().find(({ value }) => value === listOf(query))?.label;
  const source = query.model === 'table' ? [database, table].filter(Boolean).join('.') : lookup.path;
  return [label, lookup.kind === 'tagValues' && lookup.tag && `of ${lookup.tag}`, source && `in ${source}`]
    .filter(Boolean)
    .join(' ');
}

/** The query for another list. What both lists use stays. */
export function withList(query: VariableQuery, lookup: List['lookup']): VariableQuery {
  const { lookup: before, officialVariable: _official, ...rest } = query;
  if (!lookup) {
    return { ...rest, editor: query.editor ?? 'sql' };
  }
  if (before && lookup.model === (query.model ?? 'tree')) {
    return { ...rest, lookup: { ...before, kind: lookup.kind } };
  }
  // These name labels or columns of something else, and would narrow the new list.
  const { filters: _filters, expr: _expr, ...unfiltered } = rest;
  return { ...unfiltered, model: lookup.model, lookup: { kind: lookup.kind } };
}
