// The table model's half of the demo: the database `fleet`, whose trucks shuttle between a depot and a customer.
import { chance, Cycle, grid, HOUR, MINUTE, noise, round } from './signals';
import type { Cell, Rows, Site, Span } from './site';

type Status = 'loading' | 'driving' | 'unloading' | 'parked';

const OUTBOUND = 1;
const LAPS_PER_TANK = 2;
const FIRST_KILOMETRE = Date.UTC(2024, 0, 1);

const trucks = [
  { depot: 'north', truck: 'T-101', model: 'tractor', customer: 'Harbour', minutes: 70, kmh: 78, shift: 0 },
  { depot: 'north', truck: 'T-102', model: 'tractor', customer: 'Airport', minutes: 55, kmh: 70, shift: 85 },
  { depot: 'north', truck: 'T-103', model: 'van', customer: 'Old town', minutes: 35, kmh: 38, shift: 40 },
  { depot: 'south', truck: 'T-201', model: 'tanker', customer: 'Refinery', minutes: 85, kmh: 64, shift: 130 },
  { depot: 'south', truck: 'T-202', model: 'van', customer: 'Market', minutes: 45, kmh: 48, shift: 20 },
].map((truck, seed) => {
  const steps: Array<[Status, number]> = [
    ['loading', 20],
    ['driving', truck.minutes],
    ['unloading', 15],
    ['driving', truck.minutes],
    ['parked', 30],
  ];
  return { ...truck, seed: 100 + 10 * seed, cycle: new Cycle(steps, truck.shift) };
});
type Truck = (typeof trucks)[number];

/** Speed, fuel, engine temperature, odometer and status. */
function telemetry({ cycle, kmh, minutes, seed, shift }: Truck, time: number): Cell[] {
  const { state, start, end, lap } = cycle.at(time);
  const ramp = state === 'driving' ? Math.min(1, (time - start) / (4 * MINUTE), (end - time) / (4 * MINUTE)) : 0;
  const hoursPerLap = (2 * minutes * MINUTE) / HOUR;
  const hours = cycle.hoursIn('driving', lap * cycle.length + shift * MINUTE, time);
  const laps = lap - cycle.at(FIRST_KILOMETRE).lap;
  return [
    round(ramp * kmh * (1 + 0.22 * noise(seed, time)), 1),
    round(98 - ((0.9 * kmh + 17) * ((lap % LAPS_PER_TANK) + hours / hoursPerLap)) / LAPS_PER_TANK, 1),
    round(45 + (36 + kmh / 8) * cycle.warmth('driving', time, 9 * MINUTE) + 2.5 * noise(seed + 1, time), 1),
    round(kmh * (laps * hoursPerLap + hours), 1),
    state,
  ];
}

/** The latitude and the longitude, on a straight road from the depot to the customer. */
function position({ cycle, depot, kmh, minutes, seed }: Truck, time: number): Cell[] {
  const { index, start, end } = cycle.at(time);
  const progress = (time - start) / (end - start);
  const share = [0, progress, 1, 1 - progress, 0][index];
  const degrees = (share * kmh * minutes) / 60 / 111;
  const [lat, lon] = depot === 'north' ? [52.4, 9.7] : [50.1, 8.7];
  return [round(lat + degrees * Math.sin(seed), 5), round(lon + degrees * Math.cos(seed), 5)];
}

function rows(vehicle: Truck, { from, to, step }: Span): Rows[] {
  const { depot, truck, model, customer, cycle, kmh, minutes, seed } = vehicle;
  const changes = cycle.starting(from, to);
  const place = (index: number) => (index === OUTBOUND ? customer : `${depot} depot`);
  // A trip is stamped with its start and written when it ends, so it is late data.
  const trips = changes.map(({ start }) => cycle.at(start - 1)).filter(({ state }) => state === 'driving');
  return [
    {
      into: 'fleet.trucks',
      columns: ['depot', 'truck', 'model', 'speed', 'fuel', 'engine_temp', 'odometer', 'status', 'lat', 'lon'],
      rows: grid(from, to, 3 * step).map((time) => [
        time,
        depot,
        truck,
        model,
        ...telemetry(vehicle, time),
        ...position(vehicle, time),
      ]),
    },
    {
      into: 'fleet.trips',
      columns: ['depot', 'truck', 'end_time', 'destination', 'distance'],
      rows: trips.map(({ start, end, index }) => [
        start,
        depot,
        truck,
        new Date(end),
        place(index),
        round((kmh * minutes) / 60, 1),
      ]),
    },
    {
      into: 'fleet.events',
      columns: ['depot', 'truck', 'level', 'message'],
      rows: trips.map(({ end, index }) => {
        const late = Math.round(20 * chance(seed, end / MINUTE));
        return late > 13
          ? [end, depot, truck, 'warning', `Arrived at ${place(index)}, ${late} minutes late`]
          : [end, depot, truck, 'info', `Arrived at ${place(index)}`];
      }),
    },
  ];
}

const table = (name: string, columns: string) =>
  `create table if not exists fleet.${name} (depot string tag, truck string tag, ${columns})`;

export const fleet: Site = {
  model: 'table',
  schema: [
    'create database if not exists fleet',
    table(
      'trucks',
      'model string attribute, speed double field, fuel double field, engine_temp double field, odometer double field, status string field, lat double field, lon double field'
    ),
    table('trips', 'end_time timestamp field, destination string field, distance double field'),
    table('events', 'level string field, message string field'),
  ],
  rows: (span) => trucks.flatMap((truck) => rows(truck, span)),
};
