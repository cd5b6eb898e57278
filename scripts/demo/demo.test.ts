/** @jest-environment node */
import net from 'node:net';
import { startDemo } from './demo';
import { factory } from './factory';
import { fleet } from './fleet';
import { plant } from './plant';
import { siblings } from './siblings';
import { DAY, HOUR, MINUTE, SECOND } from './signals';
import { water } from './water';

const start = Date.UTC(2026, 2, 1);
const silentFrom = start + 20 * HOUR;

function written(site, from, to, step = 10 * MINUTE) {
  return site
    .rows({ from, to, step })
    .flatMap(({ into, columns, rows }) => rows.map((row) => JSON.stringify([into, columns, row])));
}

function column(site, table, name) {
  const { columns, rows } = site
    .rows({ from: start, to: start + DAY, step: 10 * MINUTE })
    .find(({ into, columns }) => into === table && columns.includes(name));
  return rows.map((row) => ({ time: row[0], value: row[1 + columns.indexOf(name)] }));
}

test.each([
  ['plant', plant(silentFrom)],
  ['factory', factory],
  ['water supply', water],
  ['site of siblings', siblings],
  ['fleet', fleet],
])('the %s is the same however its spans are cut', (_, site) => {
  const cuts = [start, start + 1, start + 70 * MINUTE, start + 9 * HOUR + 1234, start + DAY];
  const inParts = cuts.slice(1).flatMap((to, index) => written(site, cuts[index], to));
  expect(inParts.length).toBeGreaterThan(300);
  expect(inParts.sort()).toEqual(written(site, start, start + DAY).sort());
});

test.each([SECOND, 10 * SECOND, 10 * MINUTE])('the spike is one sample at a step of %d ms', (step) => {
  const spike = start + 70 * MINUTE;
  const { rows } = plant(silentFrom)
    .rows({ from: spike - 5 * step, to: spike + 5 * step, step })
    .find(({ into }) => into === 'root.plant.compressor');
  expect(rows.filter(([, temp]) => temp > 90).map(([time, temp]) => [time, temp])).toEqual([[spike, 97.5]]);
});

test('the meter falls only when a shift starts, and the other counters never', () => {
  const falls = (points) => points.filter(({ value }, index) => index > 0 && value < points[index - 1].value);
  expect(falls(column(plant(silentFrom), 'root.plant.boiler', 'energy'))).toEqual([
    { time: start + 8 * HOUR, value: 0 },
    { time: start + 16 * HOUR, value: 0 },
  ]);
  expect(falls(column(fleet, 'fleet.trucks', 'odometer'))).toEqual([]);
  expect(falls(column(siblings, 'root.site.l2.scale', 'tonnes'))).toEqual([]);
  expect(falls(column(factory, 'root.factory.line1', 'tonnes'))).toEqual([]);
  expect(falls(column(factory, 'root.factory.line1', 'rejects'))).toEqual([]);
});

test('at any moment, the fourth turbine and no other gives less than 80% of the median', () => {
  const powers = [1, 2, 3, 4, 5].map((number) => column(siblings, `root.site.turbines.t${number}`, 'kw'));
  for (const row of powers[0].keys()) {
    const values = powers.map((points) => points[row].value);
    const median = [...values].sort((a, b) => a - b)[2];
    expect(values.map((value) => value < 0.8 * median)).toEqual([false, false, false, true, false]);
  }
});

test('the dryer falls silent', () => {
  expect(column(plant(silentFrom), 'root.plant.dryer', 'temp').at(-1).time).toBe(silentFrom - 10 * MINUTE);
});

test('each day, the well is silent for three hours after points that show that it is polled', () => {
  for (let day = start; day < start + 1000 * DAY; day += DAY) {
    const [{ rows }] = water.rows({ from: day + 2 * HOUR - 500 * MINUTE, to: day + 5 * HOUR + 1 });
    expect(rows.slice(-2).map(([time]) => time - day)).toEqual([115 * MINUTE, 5 * HOUR]);
    expect(rows.slice(1, -1).some(([, level], index) => level === rows[index][1])).toBe(true);
  }
});

test('the water meter reads 0 three times a day, and otherwise rises', () => {
  const points = column(water, 'root.water.meter', 'total');
  expect(points.filter(({ value }) => value === 0).map(({ time }) => (time - start) / MINUTE)).toEqual([840, 845, 850]);
  const values = points.map(({ value }) => value).filter(Boolean);
  expect(values).toEqual([...values].sort((a, b) => a - b));
});

test('a port that is not IoTDB gets a message that names it', async () => {
  const server = net.createServer((socket) => socket.once('data', () => socket.end()));
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const address = `127.0.0.1:${server.address().port}`;
  await expect(startDemo({ address })).rejects.toThrow(`Could not log in to IoTDB at ${address}: The server hung up.`);
  await new Promise((resolve) => server.close(resolve));
  await expect(startDemo({ address })).rejects.toThrow('ECONNREFUSED');
});
