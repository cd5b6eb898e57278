import type { TableColumn } from '../../../api';
import { type Format, isBodyName, isSeverityName } from '../../../model';
import { isNumber } from './offers';

/** The fields that a query of a table starts with: a log's text and level, or else the first number. */
export function firstColumns(columns: TableColumn[], format: Format): string[] {
  const fields = columns.filter(({ category }) => category === 'field');
  const body = fields.find(({ name }) => isBodyName(name));
  const severity = fields.find(({ name }) => isSeverityName(name));
  if (format !== 'logs') {
    const first = fields.find(({ type }) => isNumber(type)) ?? body ?? fields.at(0);
    return first ? [first.name] : [];
  }
  const text = fields.find((field) => field !== severity && (field.type === 'STRING' || field.type === 'TEXT'));
  const chosen = [body ?? text ?? fields.find((field) => field !== severity), severity];
  return chosen.flatMap((field) => field?.name ?? []);
}
