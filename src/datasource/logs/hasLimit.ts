import { tokenize } from '../../language';
import { type IoTDBQuery, withDefaults } from '../../model';

/** Whether a query's SQL has a LIMIT, so that its rows are not all of the range's. */
export function hasLimit(query: IoTDBQuery): boolean {
  const { rawSql = '', model } = withDefaults(query);
  return tokenize(rawSql, model).some(({ text }) => text.toLowerCase() === 'limit');
}
