import type { DataQueryRequest } from '@grafana/data';

import type { Api } from '../api';
import { type IoTDBQuery, isBuilder } from '../model';

/** Splits the table builder's queries by the keys of a Group by variable. A query keeps its own if it has none of them. */
export async function withGroupBy(
  request: DataQueryRequest<IoTDBQuery>,
  api: Api
): Promise<DataQueryRequest<IoTDBQuery>> {
  const targets = request.targets.map(async (query) => {
    const { model, database, table } = query;
    if (!isBuilder(query) || model !== 'table' || !table) {
      return query;
    }
    // If the look-up fails, so does the query, which then says why.
    const { items } = await api.columns({ database, table }).catch(() => ({ items: [] }));
    const splitBy = (request.groupByKeys ?? []).filter((key) =>
      items.some(({ name, category }) => name === key && (category === 'tag' || category === 'attribute'))
    );
    return splitBy.length > 0 ? { ...query, splitBy } : query;
  });
  return { ...request, targets: await Promise.all(targets) };
}
