// The signals of a query in the table model.
import { t } from '@grafana/i18n';

import type { Api, Page, TableColumn, TableRef } from '../../../../api';
import type { FilledQuery, Filter } from '../../../../model';
import { dottedCode } from '../calculate/formulaText';
import { MOST_SIGNALS, type OwnSignals, type Signal } from './signal';

const tableOf = ({ database, table = '' }: FilledQuery): TableRef => ({ database, table });

const fieldsIn = (columns: TableColumn[]) => columns.filter(({ category }) => category === 'field');

function fieldSignal(api: Api, table: TableRef, field: TableColumn, filters?: Filter[]): Signal {
  return { ...field, texts: (search) => api.tagValues({ ...table, column: field.name, filters, ...search }) };
}

/** The fields of the query's table. */
export async function ownInTable(api: Api, query: FilledQuery): Promise<OwnSignals> {
  const { items } = await api.columns(tableOf(query));
  const signals = fieldsIn(items).map((field) => fieldSignal(api, tableOf(query), field));
  return { signals, selected: signals.filter(({ name }) => query.columns?.includes(name)), paths: [] };
}

/** Each value of the signal tag, for each field. The selected field needs no naming, if it is the only one. */
async function narrowSignals(api: Api, query: FilledQuery, all: TableColumn[]): Promise<Page<Signal>> {
  const fields = fieldsIn(all);
  const { signalTag: tag, columns = [] } = query;
  if (!tag) {
    return { items: [], partial: false };
  }
  const { items, partial } = await api.tagValues({ ...tableOf(query), column: tag, limit: MOST_SIGNALS });
  const isImplied = ({ name }: TableColumn) => columns.length === 1 && columns[0] === name;
  // A column's name wins over a value of the tag.
  const isTaken = (value: string) => all.some(({ name }) => name === value.toLowerCase());
  const signalsOf = (field: TableColumn) =>
    items.map((value) => ({
      ...fieldSignal(api, tableOf(query), field, [{ key: tag, operator: '=', value }]),
      name: isImplied(field) && !isTaken(value) ? value : `${value}.${field.name}`,
      code: isImplied(field) && !isTaken(value) ? undefined : dottedCode(value, field.name),
      leads: true,
      origin: t('signals.field-where', '{{field}} where {{tag}} is {{value}}', { field: field.name, tag, value }),
    }));
  return {
    items: [...fields.filter(isImplied), ...fields.filter((one) => !isImplied(one))].flatMap(signalsOf),
    partial,
  };
}

async function partnerSignals(api: Api, query: FilledQuery): Promise<Page<Signal>> {
  const { items, partial } = await api.relatedTables(tableOf(query));
  const signals = items.flatMap(({ name: table, tags, fields }) =>
    fields.map((field) => {
      const pairing = `${query.table} → ${table}.${field.name}`;
      return {
        ...fieldSignal(api, { database: query.database, table }, field),
        name: `${table}.${field.name}`,
        code: dottedCode(table, field.name),
        origin:
          tags.length > 0
            ? t('signals.with-same-tags', '{{pairing}} with the same {{tags}}', { pairing, tags: tags.join(', ') })
            : pairing,
      };
    })
  );
  return { items: signals, partial };
}

function constantSignals(api: Api, query: FilledQuery, columns: TableColumn[]): Signal[] {
  const origins: Partial<Record<TableColumn['category'], string>> = {
    tag: t('signals.tag', 'The device’s tag'),
    attribute: t('signals.attribute', 'The device’s attribute'),
  };
  return columns
    .filter(({ name, category }) => origins[category] && name !== query.signalTag)
    .map(({ name, type, category }) => ({
      name,
      type,
      origin: origins[category],
      // The schema knows these, so they need no time range.
      texts: ({ contains }) => api.tagValues({ ...tableOf(query), column: name, contains }),
    }));
}

/** What the query can name beside its table's fields. */
export async function relatedInTable(api: Api, query: FilledQuery): Promise<Page<Signal>> {
  const { items: columns } = await api.columns(tableOf(query));
  const [narrow, partners] = await Promise.all([narrowSignals(api, query, columns), partnerSignals(api, query)]);
  return {
    items: [...narrow.items, ...partners.items, ...constantSignals(api, query, columns)],
    partial: narrow.partial || partners.partial,
  };
}
