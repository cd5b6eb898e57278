// What Grafana works out in the browser from a series that is longer than its panel is wide.
import { expect, test } from './fixtures';

const MINUTES = 60;
const time = { from: 0, to: MINUTES * 60_000 - 1 };

/** A point of 10 each second, with one of 100 each minute. Their mean is 11.5, and that of each pixel's extremes 55. */
async function spiky(iotdb) {
  const rows = Array.from({ length: MINUTES * 60 }, (_, i) => `(${i * 1000}, ${i % 60 === 30 ? 100 : 10})`);
  await iotdb.tree(`insert into ${iotdb.prefix}.a(time, v) values ${rows.join(', ')}`);
  return { maxDataPoints: 50, targets: [{ series: [`${iotdb.prefix}.a.v`] }] };
}

const stat = (calc) => ({ type: 'stat', options: { reduceOptions: { calcs: [calc] }, graphMode: 'none' } });
const legend = (...calcs) => ({ options: { legend: { displayMode: 'table', placement: 'right', calcs } } });

test('a stat and a legend show the mean of all points', async ({ page, workbench, iotdb }) => {
  const panel = await spiky(iotdb);
  const limit = { id: 'limit', options: { limitField: 40 } };
  const rename = { id: 'renameByRegex', options: { regex: '(.*)', renamePattern: 'flow' } };
  await page.setViewportSize({ width: 1280, height: 1800 });
  await workbench.openDashboard({
    time,
    panels: [
      { ...panel, title: 'Mean', ...stat('mean') },
      { ...panel, title: 'Highest', ...stat('max') },
      { ...panel, title: 'Legend', ...legend('mean', 'max', 'sum', 'count') },
      { ...panel, title: 'Renamed', ...legend('mean', 'count'), transformations: [rename] },
      { ...panel, title: 'Limited', ...legend('mean', 'count'), transformations: [limit] },
    ],
  });
  const cells = (title) => workbench.panel(title).locator.getByRole('cell');
  const points = async (title) => (await workbench.panel(title).rows()).length;

  await expect(workbench.panel('Mean').locator.getByText('11.5', { exact: true })).toBeVisible();
  await expect(cells('Legend').filter({ hasText: /\d/ })).toHaveText(['11.5', '100', '41400', '3600']);
  await expect(cells('Renamed').filter({ hasText: /\d/ })).toHaveText(['11.5', '3600']);
  // 39 points of 10 and one of 100.
  await expect(cells('Limited').filter({ hasText: /\d/ })).toHaveText(['12.3', '40']);
  await expect(workbench.panel('Highest').locator.getByText('100', { exact: true })).toBeVisible();
  for (const title of ['Highest', 'Legend', 'Renamed']) {
    expect(await points(title)).toBeLessThanOrEqual(200);
  }
});
