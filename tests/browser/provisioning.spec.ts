// The provisioned dashboards and rules as a user sees them, on the demo plant.
import fleet from '../../provisioning/dashboards/fleet.json';
import plant from '../../provisioning/dashboards/plant.json';
import server from '../../provisioning/dashboards/server.json';
import { expect, test } from './fixtures';

/** What each kind of panel puts in the page when it has something to show. */
const drawn = {
  timeseries: 'canvas',
  'state-timeline': 'canvas',
  stat: 'text=/\\d/',
  table: '[role="cell"]',
  logs: '[data-testid="log-body"]',
};

for (const dashboard of [plant, fleet, server]) {
  test(`every panel of “${dashboard.title}” draws its data`, async ({ page, workbench }) => {
    const failures: string[] = [];
    page.on('response', (response) => {
      if (response.url().includes('/api/') && !response.ok()) {
        failures.push(`${response.status()} for ${response.request().postData()}`);
      }
    });
    // On a slow machine a refresh would cancel the queries before they end.
    await page.goto(`/d/${dashboard.uid}?refresh=1h`);

    const panels = dashboard.panels.flatMap((panel) => (panel.type === 'row' ? (panel.panels ?? []) : [panel]));
    for (const { title, type } of panels) {
      const body = workbench.panel(title).locator.locator('[data-panel-state="Done"], [data-panel-state="Streaming"]');
      await expect(body.locator(drawn[type]).first(), title).toBeVisible();
    }
    expect(failures).toEqual([]);
  });
}

test('each provisioned rule has an instance a device, and its SQL opens in the rule editor', async ({
  page,
  workbench,
}) => {
  await page.goto('/alerting/list');

  // The dryer stopped reporting before the demo began, so only the rule on silence knows of it.
  const silence = workbench.instances('Sensor silent for ten minutes');
  await expect(silence).toHaveCount(7);
  await expect(silence.filter({ hasText: 'Alerting' })).toHaveText([/device=root\.plant\.dryer/]);
  await expect(workbench.instances('Machine too hot')).toHaveText(
    Array(6).fill(/^(Normal|Alerting)device=root\.plant\./)
  );
  await expect(workbench.instances('Truck low on fuel')).toHaveText(Array(5).fill(/^(Normal|Alerting).*truck=T-/));

  // A, B and their product.
  const power = page.getByRole('region', { name: /Machine draws over/ }).locator('tbody tr');
  await expect(power).toHaveCount(6);
  const [volts, amperes, kilowatts] = (await power.first().locator('td').allTextContents()).slice(2).map(Number);
  expect(kilowatts).toBeCloseTo((volts * amperes) / 1000, 2);

  await page.getByRole('region', { name: 'Truck low on fuel' }).getByRole('link', { name: 'Open in editor' }).click();
  await expect(workbench.query('A').getByRole('radio', { name: 'SQL' })).toBeChecked();
});
