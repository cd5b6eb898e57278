import { type IoTDBQuery, isOfficial, type OfficialQuery, officialShape, withDefaults } from '../model';

function officialText(query: OfficialQuery): string {
  switch (officialShape(query)) {
    case 'table':
      return query.sql ?? '';
    case 'dropDown':
      return [query.aggregateFun, ['root', ...(query.paths ?? [])].join('.')].filter(Boolean).join(' of ');
    case 'custom':
      return `${(query.expression ?? []).join(', ')} from ${(query.prefixPath ?? []).join(', ')}`;
  }
}

/** One line about a query, for a collapsed row and for Explore's history. */
export function displayText(query: IoTDBQuery): string {
  if (isOfficial(query)) {
    return officialText(query);
  }
  const { editor, model, sql, series, table, columns, read, aggregates, interval } = withDefaults(query);
  if (editor === 'sql') {
    return sql ?? '';
  }
  const source =
    model === 'tree' ? (series ?? []).join(', ') : [columns?.join(', '), table].filter(Boolean).join(' from ');
  if (source === '') {
    return '';
  }
  if (read === 'aggregate') {
    return `${aggregates.join(', ')} of ${source}${interval ? ` by ${interval}` : ''}`;
  }
  return read === 'latest' ? `latest of ${source}` : source;
}
