// The demo's site of sibling devices: root.site.<line>.{meter,plc,scale}, and root.site.turbines.<turbine>.
import { Cycle, drift, floor, grid, MINUTE, noise, round } from './signals';
import type { Rows, Site, Span } from './site';

const TONNES_PER_HOUR = 9;
const RATED_KILOWATTS = 2000;
/** In m/s. The wind never falls to the first, so the turbines can always be compared. */
const [CUT_IN_WIND, RATED_WIND] = [3, 12];

/** Each line rests within any hour. `limit` is in kW, and lies inside the noise of a line at work. */
const lines = [
  { node: 'l1', working: 120, idle: 18, limit: 125 },
  { node: 'l2', working: 180, idle: 35, limit: 184 },
  { node: 'l3', working: 90, idle: 12, limit: 92 },
].map((line, index) => ({
  ...line,
  seed: 400 + 10 * index,
  cycle: new Cycle<'run' | 'idle'>(
    [
      ['run', 38.25 - 4 * index],
      ['idle', 11.5 + 3 * index],
    ],
    7.125 + 13 * index
  ),
}));
type Line = (typeof lines)[number];

/** The fourth turbine has a fault, and gives less than the wind allows. */
const turbines = [1, 0.97, 1.02, 0.62, 0.99].map((health, index) => ({
  node: `t${index + 1}`,
  seed: 450 + 10 * index,
  health,
}));
type Turbine = (typeof turbines)[number];

function lineRows({ node, working, idle, seed, cycle }: Line, { from, to, step }: Span): Rows[] {
  const kilowatts = (time: number) => (cycle.at(time).state === 'run' ? working : idle) * (1 + 0.1 * noise(seed, time));
  const tonnes = (time: number) => {
    const lapStart = floor(time, cycle.length);
    const laps = lapStart / cycle.length;
    return TONNES_PER_HOUR * (laps * cycle.hoursIn('run', 0, cycle.length) + cycle.hoursIn('run', lapStart, time));
  };
  // Each device has its own clock, so no two share a time.
  const weighings = grid(from - 500, to - 500, 5 * MINUTE).map((time) => time + 500);
  return [
    {
      into: `root.site.${node}.meter`,
      columns: ['kw'],
      rows: grid(from, to, step).map((time) => [time, round(kilowatts(time), 1)]),
    },
    {
      into: `root.site.${node}.plc`,
      columns: ['state'],
      rows: cycle.starting(from, to).map(({ start, state }) => [start, state]),
    },
    {
      into: `root.site.${node}.scale`,
      columns: ['tonnes'],
      rows: weighings.map((time) => [time, round(tonnes(time))]),
    },
  ];
}

function turbineRows({ node, seed, health }: Turbine, { from, to, step }: Span): Rows {
  const wind = (time: number) => 9.5 + 4.5 * drift(440, time, 20 * MINUTE) + 0.15 * noise(seed, time);
  const load = (speed: number) => Math.min(1, (speed ** 3 - CUT_IN_WIND ** 3) / (RATED_WIND ** 3 - CUT_IN_WIND ** 3));
  return {
    into: `root.site.turbines.${node}`,
    columns: ['wind', 'kw'],
    rows: grid(from, to, 3 * step).map((time) => [
      time,
      round(wind(time)),
      round(RATED_KILOWATTS * health * load(wind(time)), 1),
    ]),
  };
}

const create = (path: string, type: string, attributes?: string) =>
  `create timeseries root.site.${path} with datatype=${type}${attributes ? ` attributes(${attributes})` : ''}`;

export const siblings: Site = {
  model: 'tree',
  days: 2,
  schema: [
    'create database root.site',
    ...lines.flatMap(({ node, limit }) => [
      create(`${node}.meter.kw`, 'DOUBLE', `unit='kW', hi='${limit}'`),
      create(`${node}.plc.state`, 'TEXT'),
      create(`${node}.scale.tonnes`, 'DOUBLE', "unit='t'"),
    ]),
    ...turbines.flatMap(({ node }) => [
      create(`turbines.${node}.wind`, 'DOUBLE', "unit='m/s'"),
      create(`turbines.${node}.kw`, 'DOUBLE', "unit='kW'"),
    ]),
  ],
  rows: (span) => [...lines.flatMap((line) => lineRows(line, span)), ...turbines.map((one) => turbineRows(one, span))],
};
