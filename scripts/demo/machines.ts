// The plant's machines.
import { Cycle } from './signals';

export type State = 'running' | 'idle' | 'fault';

export interface Machine {
  /** Its node under `root.plant`, as SQL writes it. */
  node: string;
  area: 'utilities' | 'production';
  /** At rest and at work, in °C. */
  temp: [number, number];
  amps: number;
  cycle: Cycle<State>;
  /** In bar. */
  pressure?: number;
  /** In m³/h, behind a valve. */
  flow?: number;
  fault?: string;
}

function cycle(shift: number, ...minutes: number[]): Cycle<State> {
  const states: State[] = ['running', 'idle', 'running', 'fault', 'idle'];
  return new Cycle(
    minutes.map((length, index) => [states[index], length]),
    shift
  );
}

export const machines: Machine[] = [
  { node: 'boiler', area: 'utilities', temp: [66, 74], amps: 31, cycle: cycle(10, 170, 25), pressure: 8.5 },
  { node: 'chiller', area: 'utilities', temp: [13, 7], amps: 52, cycle: cycle(25, 65, 20) },
  {
    node: 'compressor',
    area: 'utilities',
    temp: [47, 61],
    amps: 68,
    cycle: cycle(5, 80, 20, 120, 14, 11),
    pressure: 7.2,
    fault: 'Tripped: air filter blocked',
  },
  { node: 'dryer', area: 'production', temp: [48, 53], amps: 24, cycle: cycle(60, 140, 30) },
  // A hyphen is common in the field, and needs backticks in SQL.
  { node: '`kiln-2`', area: 'production', temp: [79, 86], amps: 88, cycle: cycle(90, 250, 40) },
  { node: 'pump1', area: 'production', temp: [31, 42], amps: 17, cycle: cycle(0, 75, 45), flow: 42 },
  {
    node: 'pump2',
    area: 'production',
    temp: [24, 33],
    amps: 12,
    cycle: cycle(70, 90, 35, 135, 18, 22),
    flow: 28,
    fault: 'Tripped: suction pressure low',
  },
];
