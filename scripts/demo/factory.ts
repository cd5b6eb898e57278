// The demo's production lines: root.factory.<line>.<measurement>. All but the temperature report only on change.
import { chance, Cycle, floor, grid, HOUR, noise, round, SECOND } from './signals';
import type { Rows, Site, Span } from './site';

/** `run`, `changeover`, or the reason for a stop. */
type Step = 'run' | 'changeover' | 'jam' | 'no material' | 'sensor fault';

const IDEAL_TONNES_PER_HOUR = 12;
const SET_POINTS = [70, 76, 82];
/** The counters are polled at this step, and this much after it, so that they stay off every sampling grid. */
const [POLL_STEP, POLL_DELAY] = [187 * SECOND, 250];
/** When the counters stood at zero. */
const COMMISSIONED = Date.UTC(2025, 0, 1);

/** One lap of a line's cycle is one batch. */
const lines = [0, 1, 2].map((index) => ({
  node: `line${index + 1}`,
  seed: 200 + 10 * index,
  cycle: new Cycle<Step>(
    [
      ['changeover', 9.25],
      ['run', 41.5 + 13 * index],
      ['jam', 12.75 - 3 * index],
      ['run', 33.25],
      ['no material', 6.5 + 5 * index],
      ['run', 52.75],
      ['jam', 4.5],
      ['run', 18.25],
      ['sensor fault', 2.75],
      ['run', 26.5],
    ],
    17.125 + 50 * index
  ),
}));
type Line = (typeof lines)[number];

const setPoint = ({ seed }: Line, lap: number) => SET_POINTS[(lap + seed / 10) % SET_POINTS.length];

function counters({ cycle, seed }: Line, time: number): [tonnes: number, rejects: number] {
  const lapStart = floor(time - COMMISSIONED, cycle.length) + COMMISSIONED;
  const laps = (lapStart - COMMISSIONED) / cycle.length;
  const hours = laps * cycle.hoursIn('run', 0, cycle.length) + cycle.hoursIn('run', lapStart, time);
  // The line runs at 80% to 98% of its ideal speed, which changes over days.
  const tonnes = IDEAL_TONNES_PER_HOUR * (0.89 * hours + 0.09 * 17 * Math.sin(hours / 17 + seed));
  return [round(tonnes), round(0.03 * tonnes + 0.5 * Math.sin(hours / 3), 1)];
}

function rows(line: Line, { from, to, step }: Span): Rows[] {
  const { cycle, seed } = line;
  const into = `root.factory.${line.node}`;
  const changes = cycle.starting(from, to);
  const polls = grid(from - POLL_DELAY, to - POLL_DELAY, POLL_STEP).map((time) => time + POLL_DELAY);
  const counter = (name: string, index: number): Rows => ({
    into,
    columns: [name],
    rows: polls
      .filter((time) => counters(line, time)[index] !== counters(line, time - POLL_STEP)[index])
      .map((time) => [time, counters(line, time)[index]]),
  });
  const temp = (time: number) =>
    setPoint(line, cycle.at(time).lap) - 5 + 6 * cycle.warmth('run', time, HOUR / 10) + 5 * noise(seed, time);
  return [
    { into, columns: ['temp'], rows: grid(from, to, step).map((time) => [time, round(temp(time))]) },
    {
      into,
      columns: ['state', 'reason', 'power'],
      rows: changes.map(({ start, state, index, lap }) => {
        const isStop = state !== 'run' && state !== 'changeover';
        const kilowatts = state === 'run' ? 310 + 25 * chance(seed + index, lap) : 30;
        return [start, isStop ? 'down' : state, isStop ? state : 'none', round(kilowatts, 1)];
      }),
    },
    {
      into,
      columns: ['batch', 'setpoint'],
      rows: changes
        .filter(({ state }) => state === 'changeover')
        .map(({ start, lap }) => [start, `B${line.node.at(-1)}-${lap % 10_000}`, setPoint(line, lap)]),
    },
    counter('tonnes', 0),
    counter('rejects', 1),
  ];
}

function schema({ node }: Line): string[] {
  const create = (name: string, type: string) => `create timeseries root.factory.${node}.${name} with datatype=${type}`;
  const units = { temp: '°C', setpoint: '°C', power: 'kW', tonnes: 't', rejects: 't' };
  return [
    ...Object.entries(units).map(([name, unit]) => `${create(name, 'DOUBLE')} attributes(unit='${unit}')`),
    ...['state', 'reason', 'batch'].map((name) => create(name, 'TEXT')),
  ];
}

export const factory: Site = {
  model: 'tree',
  // This week can be compared with the last.
  days: 15,
  schema: ['create database root.factory', ...lines.flatMap(schema)],
  rows: (span) => lines.flatMap((line) => rows(line, span)),
};
