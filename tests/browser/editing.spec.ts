import { expect, test } from './fixtures';

test('a new dashboard keeps its variable and its repeated panel through a save', async ({ page, workbench, iotdb }) => {
  const now = Date.now();
  await iotdb.tree(
    `insert into ${iotdb.prefix}.a(time, v) values (${now - 2000}, 1.5)`,
    `insert into ${iotdb.prefix}.b(time, v) values (${now - 1000}, 2.5)`
  );
  const press = (name: string) => page.getByRole('button', { name, exact: true }).click();
  const choose = async (label: string, option: string) => {
    await page.getByRole('combobox', { name: label }).click();
    await page.getByRole('option', { name: option, exact: true }).click();
  };
  await page.goto('/dashboard/new');

  await press('Variables');
  await press('New variable');
  await page.getByLabel('Variable name').fill('device');
  await choose('Variable type', 'custom');
  await page.getByLabel('Values', { exact: true }).fill('a,b');
  await page.getByText('Include All').click();
  await expect(page.getByRole('list', { name: 'Preview of values' }).getByRole('listitem')).toHaveText(['a', 'b']);
  await press('Back to dashboard');

  await press('Add panel');
  await page.getByLabel('Panel title').fill('Device $device');
  await choose('Repeat by', 'device');
  await workbench.query().getByRole('radio', { name: 'SQL' }).click();
  await workbench.query().getByRole('code').click();
  await page.keyboard.insertText(`select v from ${iotdb.prefix}.$device where $__timeFilter`);
  await page.keyboard.press('ControlOrMeta+Enter');
  await expect(workbench.panel('Device All').locator.locator('canvas')).toBeVisible();
  await press('Back to dashboard');

  await workbench.saveDashboard();
  await page.waitForURL('**/d/**');
  await expect
    .poll(async () => Object.values(await workbench.panel('Device a').series()))
    .toEqual([[[now - 2000, 1.5]]]);
  await expect
    .poll(async () => Object.values(await workbench.panel('Device b').series()))
    .toEqual([[[now - 1000, 2.5]]]);
});
