import { t } from '@grafana/i18n';

import type { Example } from './examples';
import queries from './recipes.json';

const titles = (): Record<keyof typeof queries, string> => ({
  output: t('recipes.output', 'Output per shift'),
  energy: t('recipes.energy', 'kW to kWh'),
  oee: t('recipes.oee', 'OEE'),
  mtbf: t('recipes.mtbf', 'Mean time between failures'),
  pareto: t('recipes.pareto', 'Downtime Pareto'),
  limit: t('recipes.limit', 'Time above a limit'),
  batches: t('recipes.batches', 'Means per batch'),
  'last-week': t('recipes.last-week', 'This week against last'),
  top: t('recipes.top', 'The top ten'),
  silent: t('recipes.silent', 'Silent sensors'),
  stuck: t('recipes.stuck', 'Stuck sensors'),
  'drill-down': t('recipes.drill-down', 'Drill-down to a batch'),
  map: t('recipes.map', 'A map of a fleet'),
  csv: t('recipes.csv', 'CSV export'),
});

/** The manual's recipes. They name the series of the demo. */
export function recipes(): Example[] {
  return Object.entries(titles()).map(([id, title]) => {
    // JSON has no literal types. Tests run each of these queries.
    const stored = queries[id as keyof typeof queries] as Example['query'];
    const query: Example['query'] = { model: 'tree', editor: 'builder', ...stored };
    return { title, text: query.series?.join(', ') ?? `${query.database}.${query.table}`, query };
  });
}
