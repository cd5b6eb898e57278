// The demo's machines: root.plant.<machine>.<measurement>.
import { machines, type Machine } from './machines';
import { floor, grid, HOUR, MINUTE, noise, round } from './signals';
import type { Rows, Site, Span } from './site';

const VOLTS = 400;
const SHIFT = 8 * HOUR;

interface Sensor {
  name: string;
  alias?: string;
  unit: string;
  read(time: number): number;
}

/** One sample every three hours, which an average hides. It lies on the grid of every sampling step. */
const isSpike = ({ node }: Machine, time: number) => node === 'compressor' && time % (3 * HOUR) === 70 * MINUTE;

function sensors(machine: Machine): Sensor[] {
  const { cycle, amps, pressure, flow } = machine;
  const [atRest, atWork] = machine.temp;
  const seed = 10 * machines.indexOf(machine);
  const warmth = (time: number, minutes: number) => cycle.warmth('running', time, minutes * MINUTE);
  const load = (time: number) => warmth(time, 0.3) * (1 + 0.08 * noise(seed, time));
  const temp = (time: number) => atRest + (atWork - atRest) * warmth(time, 11) + 1.8 * noise(seed + 1, time);
  // The meter restarts from zero with each shift.
  const energy = (time: number) => ((VOLTS * amps) / 1000) * cycle.hoursIn('running', floor(time, SHIFT), time);
  const all: Sensor[] = [
    { name: 'temp', alias: 'temperature', unit: '°C', read: (time) => (isSpike(machine, time) ? 97.5 : temp(time)) },
    { name: 'voltage', unit: 'V', read: (time) => VOLTS + 3 - 3 * load(time) + 4 * noise(99, time) },
    { name: 'current', unit: 'A', read: (time) => 0.4 + amps * load(time) },
    { name: 'energy', alias: 'meter', unit: 'kWh', read: energy },
  ];
  if (pressure) {
    const read = (time: number) => pressure * (0.7 + 0.3 * warmth(time, 6) + 0.03 * noise(seed + 2, time));
    all.push({ name: 'pressure', unit: 'bar', read });
  }
  if (flow) {
    all.push({ name: 'flow', unit: 'm³/h', read: (time) => flow * load(time) });
  }
  return all;
}

function schema(machine: Machine): string[] {
  const create = (name: string, type: string, more = '') =>
    `create timeseries root.plant.${machine.node}.${name} with datatype=${type} tags(area='${machine.area}') ${more}`;
  return [
    ...sensors(machine).map(({ name, alias, unit }) =>
      create(alias ? `${name}(${alias})` : name, 'DOUBLE', `attributes(unit='${unit}')`)
    ),
    create('state', 'TEXT'),
    ...(machine.flow ? [create('valve', 'BOOLEAN')] : []),
    ...(machine.fault ? [create('event', 'TEXT')] : []),
  ];
}

function rows(machine: Machine, { from, to, step }: Span): Rows[] {
  const { cycle, flow, fault } = machine;
  const into = `root.plant.${machine.node}`;
  const sampled = sensors(machine);
  // States and valves report only when they change.
  const changes = cycle.starting(from, to);
  const events = changes.flatMap(({ state, start }): Rows['rows'] => {
    if (state === 'fault' && fault) {
      return [[start, fault]];
    }
    return cycle.at(start - 1).state === 'fault' ? [[start, 'Reset by the operator']] : [];
  });
  return [
    {
      into,
      columns: sampled.map(({ name }) => name),
      rows: grid(from, to, step).map((time) => [time, ...sampled.map(({ read }) => round(read(time)))]),
    },
    { into, columns: ['state'], rows: changes.map(({ start, state }) => [start, state]) },
    { into, columns: ['valve'], rows: flow ? changes.map(({ start, state }) => [start, state === 'running']) : [] },
    { into, columns: ['event'], rows: events },
  ];
}

/** The dryer's gateway fails at `silentFrom`, and sends nothing after. */
export function plant(silentFrom: number): Site {
  return {
    model: 'tree',
    schema: ['create database root.plant', ...machines.flatMap(schema)],
    rows: (span) =>
      machines.flatMap((machine) =>
        rows(machine, machine.node === 'dryer' ? { ...span, to: Math.min(span.to, silentFrom) } : span)
      ),
  };
}
