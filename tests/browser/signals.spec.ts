import { DAY, floor, HOUR } from '../../scripts/demo/signals';
import { choose, fill } from './editor/controls';
import { expect, test } from './fixtures';

// The demo's well is silent from 02:00 to 05:00 each day. Its meter takes 288 m³ a day, and reads 0 from 14:00 to 14:10.
const LEVEL = 'root.water.well.level';
const TOTAL = 'root.water.meter.total';

// A day that is over, even if the demo was loaded before midnight.
const from = floor(Date.now(), DAY) - 2 * DAY;
const day = { from, to: from + DAY };
const date = new Date(from).toISOString().slice(0, 10);

const ofDay = (path, aggregate) => ({ series: [path], read: 'aggregate', aggregates: [aggregate], interval: '1d' });

async function valueOf(graph) {
  return Object.values(await graph.series()).at(0)?.[0][1];
}

test('an outage has no value, until the data source says that the signal holds for ever', async ({
  page,
  workbench,
  dataSource,
}) => {
  const graph = workbench.panel('Graph');
  const applied = workbench.query().getByText('From the data source');
  await workbench.explore(ofDay(LEVEL, 'coverage'), day);
  await expect.poll(() => valueOf(graph)).toBe((DAY - 3 * HOUR) / DAY);
  expect(await graph.notices()).toEqual([
    expect.stringContaining(`${LEVEL} sent no points, first from ${date} 02:00 to ${date} 05:00.`),
  ]);
  await expect(applied).toBeHidden();

  await page.setViewportSize({ width: 1280, height: 800 });
  await workbench.openConfig(dataSource);
  const entry = (number) => page.getByRole('rowgroup', { name: `Entry ${number}` });
  const type = (number, name, text) => entry(number).getByRole('textbox', { name }).pressSequentially(text);
  await page.getByRole('button', { name: 'Add entry' }).click();
  await type(1, 'Match', 'root.water.**');
  await type(1, 'Hold for', '1h');
  await choose(entry(1), 'Between points', 'Linear', /^Linear/);
  await expect(entry(1).getByRole('status').last()).toHaveText('2 series');
  await page.getByRole('button', { name: 'Add entry' }).click();
  await type(2, 'Match', 'fleet.trucks');
  await expect(entry(2).getByRole('alert')).toContainText('database.table.field');
  await type(2, 'Match', '.odometer');
  await expect(entry(2).getByRole('status').last()).toHaveText('1 series');
  await entry(2).getByRole('textbox', { name: 'Match' }).fill('root.water.*.level');
  await type(2, 'Hold for', 'forever');
  await entry(2).getByRole('button', { name: 'Move up' }).click();
  await page.getByRole('button', { name: 'Add entry' }).click();
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(1280);
  await expect(await workbench.saveAndTest()).toContainText('2.0.1');
  const { jsonData } = await (await page.request.get(`/api/datasources/uid/${dataSource.uid}`)).json();
  expect(jsonData.signals).toEqual([
    { match: 'root.water.*.level', holdFor: 'forever' },
    { match: 'root.water.**', between: 'linear', holdFor: '1h' },
    {},
  ]);

  await workbench.explore({ ...ofDay(LEVEL, 'coverage'), holdFor: '1m' }, day);
  await expect(applied).toContainText('root.water.*.level holds for ever; root.water.** is linear between points.');
  await expect.poll(() => valueOf(graph)).toBe(1);
  expect(await graph.notices()).toEqual([]);
});

test('a meter’s glitch is no consumption, unless Restart below is set', async ({ workbench }) => {
  const graph = workbench.panel('Graph');
  await workbench.explore(ofDay(TOTAL, 'increase'), day);
  await expect.poll(() => valueOf(graph)).toBeCloseTo(288);
  expect(await graph.notices()).toEqual([
    expect.stringContaining(`${TOTAL} made steps that a counter cannot make, first at ${date} 14:`),
  ]);

  await workbench.query().getByRole('button', { name: 'Options' }).first().click();
  await fill(workbench.query(), 'Restart below', '0.9');
  // The return from 0 now counts the meter's whole life again.
  await expect.poll(() => valueOf(graph)).toBeGreaterThan(100_000);
  expect(await graph.notices()).toEqual([]);
});
