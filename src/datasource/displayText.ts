import { conditionsText, type IoTDBQuery, isOfficial, type OfficialQuery, officialShape, withDefaults } from '../model';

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
  const { editor, model, rawSql, series, table, columns, read, aggregates, interval, formulas } = withDefaults(query);
  if (editor === 'sql') {
    return rawSql ?? '';
  }
  const source =
    model === 'tree' ? (series ?? []).join(', ') : [columns?.join(', '), table].filter(Boolean).join(' from ');
  if (source === '') {
    return '';
  }
  const expressions = (formulas ?? []).flatMap(({ name, expression }) => (expression ? name || expression : []));
  const values = {
    aggregate: aggregates,
    latest: ['latest'],
    sampled: ['samples'],
    episodes: ['episodes'],
    auto: [],
    raw: [],
  };
  const what = expressions.length > 0 ? expressions : (values[read] ?? []);
  const conditions = conditionsText(query);
  return [
    what.length > 0 && `${what.join(', ')} of`,
    source,
    (read === 'aggregate' || read === 'sampled') && interval && `by ${interval}`,
    conditions && `while ${conditions}`,
  ]
    .filter(Boolean)
    .join(' ');
}
