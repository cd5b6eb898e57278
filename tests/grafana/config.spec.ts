import { expect, test } from '@grafana/plugin-e2e';
import { pluginId } from '../../scripts/project';

for (const [password, severity, message] of [
  ['root', 'success', /IoTDB/],
  ['not the password', 'error', /password/i],
] as const) {
  test(`Save & test ends in ${severity} with the password "${password}"`, async ({
    createDataSourceConfigPage,
    page,
  }) => {
    const config = await createDataSourceConfigPage({ type: pluginId });
    await page.getByRole('textbox', { name: /^Address/ }).fill('iotdb:6667');
    await page.getByLabel('Password', { exact: true }).fill(password);
    await config.saveAndTest();
    await expect(config).toHaveAlert(severity, { hasText: message });
  });
}
