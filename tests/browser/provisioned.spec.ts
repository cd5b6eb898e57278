// The provisioned dashboards on the demo. tests/provisioning checks their numbers; this checks that they reach the page.
import fleet from '../../provisioning/dashboards/fleet.json';
import plant from '../../provisioning/dashboards/plant.json';
import server from '../../provisioning/dashboards/server.json';
import shift from '../../provisioning/dashboards/shift.json';
import { startDemo } from '../../scripts/demo/demo';
import { address, expect, test } from './fixtures';

test.use({ viewport: { width: 1500, height: 1500 } });

/** What each kind of panel puts in the page when it has something to show. */
const drawn = {
  timeseries: 'canvas',
  'state-timeline': 'canvas',
  stat: 'text=/\\d/',
  barchart: '[data-testid="bar-name"]',
  table: '[role="cell"]',
  logs: '[data-testid="log-body"]',
};

async function expectEveryPanelToHaveRows(workbench, { panels }, lines = '') {
  for (const { title: stored, type } of panels.filter(({ type }) => type !== 'row')) {
    const title = stored.replace('${line:text}', lines);
    const body = workbench.panel(title).locator.locator('[data-panel-state]');
    await expect(body.locator(drawn[type]).first(), title).toBeVisible();
    await expect.poll(async () => (await workbench.panel(title).rows()).length, title).toBeGreaterThan(0);
    expect(await workbench.panel(title).errors(), title).toEqual([]);
  }
}

test('the plant overview fills every panel, marks the faults and follows its variable', async ({ page, workbench }) => {
  // The demo is there already, and loading it again must do no harm.
  await (await startDemo({ address })).stop();
  await page.goto('/d/iotdb-plant?refresh=1h&var-machine=compressor&var-machine=kiln-2&var-machine=pump1');
  await expect(page.getByRole('img', { name: /^Region: compressor · fault/ }).first()).toBeAttached();
  await expectEveryPanelToHaveRows(workbench, plant);
  expect(Object.keys(await workbench.panel('Temperature').series())).toEqual(['compressor', 'kiln-2', 'pump1']);
  expect(Object.values(await workbench.panel('Peak').series())).toEqual([[97.5]]);
});

test('the shift report fills every panel, marks the stops and links to a batch', async ({ page, workbench }) => {
  await page.goto('/d/iotdb-shift?refresh=1h&var-line=line2');
  await expect(page.getByRole('img', { name: /^Region: .*jam/ }).first()).toBeAttached();
  await workbench.panel('Batches').locator.getByRole('link').nth(1).click();
  await expect(page).toHaveURL(/from=\d.*var-line=line2/);
  await expectEveryPanelToHaveRows(workbench, shift, 'line2');
  // A batch of this line takes 223 minutes.
  await expect.poll(() => workbench.panel('Batches').rows()).toMatchObject([{ Duration: 223 * 60 }]);
});

test('the shift report names each of several lines, and cuts no text on a laptop', async ({ page, workbench }) => {
  await page.setViewportSize({ width: 1280, height: 1500 });
  await page.goto('/d/iotdb-shift?refresh=1h&var-line=line1&var-line=line3');
  for (const { title } of shift.panels) {
    const { locator } = workbench.panel(title.replace('${line:text}', 'line1 + line3'));
    await expect(locator, title).toContainText(/line1.*line3|line3.*line1/);
    await expect(locator, title).not.toContainText('line2');
  }
  // A cell's filter buttons are hidden, and may overflow it.
  const cut = await page
    .locator(':is([role="cell"], [role="cell"] *):not(:has(button)), [role="columnheader"] *, h2')
    .evaluateAll((all) => all.filter((one) => one.scrollWidth > one.clientWidth + 1).map((one) => one.textContent));
  expect(cut.filter(Boolean)).toEqual([]);
});

test('the fleet fills every panel, and a depot narrows its trucks', async ({ page, workbench }) => {
  await page.goto('/d/iotdb-fleet?refresh=1h&var-depot=south');
  await expectEveryPanelToHaveRows(workbench, fleet);
  expect((await workbench.panel('Trucks now').rows()).map(({ Truck }) => Truck)).toEqual(['T-201', 'T-202']);
});

test('the server dashboard fills every panel through its data source variable', async ({ page, workbench }) => {
  await page.goto('/d/iotdb-server?var-datasource=iotdb');
  await expect(workbench.panel('Version').locator).toContainText('2.0');
  await expectEveryPanelToHaveRows(workbench, server);
});
