/** @jest-environment node */
import net from 'node:net';
import { startDemo } from './demo';
import { factory } from './factory';
import { fleet } from './fleet';
import { plant } from './plant';
import { DAY, HOUR, MINUTE, SECOND } from './signals';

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
  expect(falls(column(factory, 'root.factory.line1', 'tonnes'))).toEqual([]);
  expect(falls(column(factory, 'root.factory.line1', 'rejects'))).toEqual([]);
});

test('the dryer falls silent', () => {
  expect(column(plant(silentFrom), 'root.plant.dryer', 'temp').at(-1).time).toBe(silentFrom - 10 * MINUTE);
});

test('a port that is not IoTDB gets a message that names it', async () => {
  const server = net.createServer((socket) => socket.once('data', () => socket.end()));
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const address = `127.0.0.1:${server.address().port}`;
  await expect(startDemo({ address })).rejects.toThrow(`Could not log in to IoTDB at ${address}: The server hung up.`);
  await new Promise((resolve) => server.close(resolve));
  await expect(startDemo({ address })).rejects.toThrow('ECONNREFUSED');
});
