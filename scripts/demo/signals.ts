// The shapes that the demo's data is made of. All are functions of time alone, so any span can be written at any moment.
export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

export const floor = (time: number, step: number) => Math.floor(time / step) * step;
export const round = (value: number, digits = 2) => Number(value.toFixed(digits));

/** The multiples of `step` in [from, to). */
export function grid(from: number, to: number, step: number): number[] {
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.max(0, Math.ceil(to / step) - first) }, (_, i) => (first + i) * step);
}

/** A number from -1 to 1 that looks random and depends only on its arguments. */
export function chance(seed: number, n: number): number {
  let bits = Math.imul(n | 0, 0x9e3779b1) ^ Math.imul(seed + 1, 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 15), 0x2c1b3c6d);
  bits = Math.imul(bits ^ (bits >>> 12), 0x297a2d39);
  return (bits ^ (bits >>> 15)) / 2 ** 31;
}

/** Wanders smoothly between -1 and 1, turning about once a `period`. */
export function drift(seed: number, time: number, period: number): number {
  const n = Math.floor(time / period);
  const blend = (1 - Math.cos((time / period - n) * Math.PI)) / 2;
  return chance(seed, n) * (1 - blend) + chance(seed, n + 1) * blend;
}

/** A sensor's wobble: slow, with a little jitter on top. From -1 to 1. */
export function noise(seed: number, time: number): number {
  return 0.6 * drift(seed, time, 25 * MINUTE) + 0.28 * drift(seed, time, 3 * MINUTE) + 0.12 * drift(seed, time, 4000);
}

export interface Phase<State> {
  state: State;
  index: number;
  start: number;
  end: number;
  /** How many whole cycles came before. */
  lap: number;
}

/** A round of states that repeats for ever. */
export class Cycle<State> {
  readonly length: number;

  constructor(
    private readonly steps: Array<[state: State, minutes: number]>,
    private readonly shiftMinutes = 0
  ) {
    this.length = steps.reduce((sum, [, minutes]) => sum + minutes * MINUTE, 0);
  }

  at(time: number): Phase<State> {
    const lap = Math.floor((time - this.shiftMinutes * MINUTE) / this.length);
    let start = lap * this.length + this.shiftMinutes * MINUTE;
    for (let index = 0; ; index++) {
      const [state, minutes] = this.steps[index];
      const end = start + minutes * MINUTE;
      if (time < end) {
        return { state, index, start, end, lap };
      }
      start = end;
    }
  }

  /** The phases that start in [from, to). */
  starting(from: number, to: number): Array<Phase<State>> {
    const phases = [];
    for (let phase = this.at(from); phase.start < to; phase = this.at(phase.end)) {
      if (phase.start >= from) {
        phases.push(phase);
      }
    }
    return phases;
  }

  /** The hours between two times that were spent in a state. */
  hoursIn(state: State, from: number, to: number): number {
    let total = 0;
    for (let phase = this.at(from); phase.start < to; phase = this.at(phase.end)) {
      total += phase.state === state ? Math.min(to, phase.end) - Math.max(from, phase.start) : 0;
    }
    return total / HOUR;
  }

  /** How warm something is that heats up in a state and cools down outside it: from 0 to 1. */
  warmth(state: State, time: number, lag: number): number {
    let level = 0;
    for (let phase = this.at(time - 8 * lag); phase.start <= time; phase = this.at(phase.end)) {
      const target = Number(phase.state === state);
      level = target + (level - target) * Math.exp((phase.start - Math.min(time, phase.end)) / lag);
    }
    return level;
  }
}
