// The provisioned alert rules, evaluated on the demo as Grafana's scheduler would.
import { expect, test } from './fixtures';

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
  const turbines = workbench.instances('Turbine behind its fleet');
  await expect(turbines).toHaveCount(5);
  await expect(turbines.filter({ hasText: 'Alerting' })).toHaveText([/device=root\.site\.turbines\.t4/]);

  // A, B and their product.
  const power = page.getByRole('region', { name: /Machine draws over/ }).locator('tbody tr');
  await expect(power).toHaveCount(6);
  const [volts, amperes, kilowatts] = (await power.first().locator('td').allTextContents()).slice(2).map(Number);
  expect(kilowatts).toBeCloseTo((volts * amperes) / 1000, 2);

  await page.getByRole('region', { name: 'Truck low on fuel' }).getByRole('button', { name: 'Open in editor' }).click();
  await expect(workbench.query('A').getByRole('radio', { name: 'SQL' })).toBeChecked();
  await expect(workbench.query('A').getByRole('textbox', { name: 'SQL' })).toHaveValue(/fuel\nfrom trucks\n/);
});
