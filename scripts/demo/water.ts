// The demo's water supply, whose signals fail as real ones do. Both faults come back daily, so any 24 hours have them.
import { DAY, grid, HOUR, MINUTE, noise, round } from './signals';
import type { Rows, Site, Span } from './site';

/** It is the same for old and new samples, since only a regular period shows that a signal is polled. */
const POLL_STEP = 5 * MINUTE;
const CUBIC_METRES_PER_HOUR = 12;
/** When the meter stood at zero. */
const COMMISSIONED = Date.UTC(2025, 0, 1);

/** The well's logger is down from 02:00 to 05:00 UTC. */
const isSilent = (time: number) => time % DAY >= 2 * HOUR && time % DAY < 5 * HOUR;

/** The meter's three readings from 14:00 UTC are 0. */
const isGlitch = (time: number) => time % DAY >= 14 * HOUR && time % DAY < 14 * HOUR + 3 * POLL_STEP;

const level = (time: number) => 6.5 + 0.12 * noise(300, time);

function total(time: number): number {
  const hours = (time - COMMISSIONED) / HOUR;
  // More is drawn by day than by night, and every day takes the same.
  return CUBIC_METRES_PER_HOUR * (hours - 2 * Math.sin((2 * Math.PI * hours) / 24));
}

function rows({ from, to }: Span): Rows[] {
  const polls = grid(from, to, POLL_STEP);
  return [
    {
      into: 'root.water.well',
      columns: ['level'],
      rows: polls.filter((time) => !isSilent(time)).map((time) => [time, round(level(time))]),
    },
    {
      into: 'root.water.meter',
      columns: ['total'],
      rows: polls.map((time) => [time, isGlitch(time) ? 0 : round(total(time))]),
    },
  ];
}

export const water: Site = {
  model: 'tree',
  schema: [
    'create database root.water',
    "create timeseries root.water.well.level with datatype=DOUBLE attributes(unit='m')",
    "create timeseries root.water.meter.total with datatype=DOUBLE attributes(unit='m³')",
  ],
  rows,
};
