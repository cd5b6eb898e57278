import { t } from '@grafana/i18n';

import type { Example } from './examples';
import queries from './recipes.json';

const cards = (): Record<keyof typeof queries, Omit<Example, 'query'>> => ({
  output: {
    title: t('recipes.output', 'Output of each line'),
    text: t('recipes.output-text', 'How much each line’s counter rose in the time range.'),
  },
  shifts: {
    title: t('recipes.shifts', 'Output per shift'),
    text: t('recipes.shifts-text', 'The output of each shift, and how much of the shift lies in the time range.'),
  },
  energy: {
    title: t('recipes.energy', 'kW to kWh'),
    text: t('recipes.energy-text', 'The energy that each line used, worked out from its power.'),
  },
  intensity: {
    title: t('recipes.intensity', 'Energy per tonne'),
    text: t('recipes.intensity-text', 'Each line’s energy, divided by its output.'),
  },
  oee: {
    title: t('recipes.oee', 'OEE'),
    text: t('recipes.oee-text', 'The availability, performance and quality of each line, and their product.'),
  },
  mtbf: {
    title: t('recipes.mtbf', 'Mean time between failures'),
    text: t('recipes.mtbf-text', 'How often each line stopped, and its running time per stop.'),
  },
  pareto: {
    title: t('recipes.pareto', 'Downtime Pareto'),
    text: t('recipes.pareto-text', 'The downtime of all lines by reason, longest first.'),
  },
  limit: {
    title: t('recipes.limit', 'Time above a limit'),
    text: t('recipes.limit-text', 'How long each line was hotter than 80 °C.'),
  },
  setpoint: {
    title: t('recipes.setpoint', 'A value and its set point'),
    text: t('recipes.setpoint-text', 'Each line’s temperature beside a set point that is sent only when it changes.'),
  },
  batches: {
    title: t('recipes.batches', 'Means per batch'),
    text: t('recipes.batches-text', 'The mean temperature of each batch.'),
  },
  'so-far': {
    title: t('recipes.so-far', 'Output so far'),
    text: t(
      'recipes.so-far-text',
      'A running total of all lines. Shift a copy of it by a week to compare with last week.'
    ),
  },
  top: {
    title: t('recipes.top', 'The top ten'),
    text: t('recipes.top-text', 'The temperatures of the ten machines with the highest peaks.'),
  },
  silent: {
    title: t('recipes.silent', 'Silent sensors'),
    text: t('recipes.silent-text', 'The sensors that have sent nothing for ten minutes.'),
  },
  stuck: {
    title: t('recipes.stuck', 'Stuck sensors'),
    text: t('recipes.stuck-text', 'Each stretch of 15 minutes or more in which a sensor repeated one value.'),
  },
  'drill-down': {
    title: t('recipes.drill-down', 'Drill-down to a batch'),
    text: t(
      'recipes.drill-down-text',
      'Each batch with its output, energy and peak. On a dashboard, its start links to its time.'
    ),
  },
  'idle-energy': {
    title: t('recipes.idle-energy', 'Idle energy per line'),
    text: t('recipes.idle-energy-text', 'The energy that each line’s meter counted while the line’s PLC said idle.'),
  },
  'power-curve': {
    title: t('recipes.power-curve', 'A power curve'),
    text: t('recipes.power-curve-text', 'Each turbine’s mean power at each wind speed, in bins of 0.5 m/s.'),
  },
  histogram: {
    title: t('recipes.histogram', 'A histogram'),
    text: t('recipes.histogram-text', 'How long each line drew each power, in bins of 10 kW.'),
  },
  'own-limit': {
    title: t('recipes.own-limit', 'Time above its own limit'),
    text: t('recipes.own-limit-text', 'How long each line drew more than the limit that is stored with its meter.'),
  },
  fleet: {
    title: t('recipes.fleet', 'A unit against its fleet'),
    text: t(
      'recipes.fleet-text',
      'Each turbine’s power as a share of the fleet’s median, ready for an alert below 80%.'
    ),
  },
  map: {
    title: t('recipes.map', 'A map of a fleet'),
    text: t('recipes.map-text', 'Each truck’s last position and speed, ready for a Geomap panel.'),
  },
  csv: {
    title: t('recipes.csv', 'CSV export'),
    text: t('recipes.csv-text', 'Two signals every five minutes, in one table to download.'),
  },
});

/** The manual's recipes. They name the series of the demo. Grafana's help cannot set the time range, so they suit any. */
export function recipes(): Example[] {
  return Object.entries(cards()).map(([id, card]) => {
    // JSON has no literal types. Tests run each of these queries.
    const stored = queries[id as keyof typeof queries] as Example['query'];
    return { ...card, query: { model: 'tree', editor: 'builder', ...stored } };
  });
}
