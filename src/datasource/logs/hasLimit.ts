import { tokenize } from '../../language';
import { type IoTDBQuery, withDefaults } from '../../model';

/** Whether a query's SQL has a LIMIT, so that its rows are not all of the range's. */
export function hasLimit(query: IoTDBQuery): boolean {
  return tokenize(query.sql ?? '', withDefaults(query).model).some(({ text }) => text.toLowerCase() === 'limit');
}
