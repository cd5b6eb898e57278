import { expect, test } from '@grafana/plugin-e2e';

test('a panel shows every machine of a variable', async ({ gotoDashboardPage }) => {
  const dashboard = await gotoDashboardPage({ uid: 'iotdb-plant' });
  const panel = dashboard.getPanelByTitle('Temperature now').locator;
  for (const machine of ['boiler', 'kiln-2', 'pump1']) {
    await expect(panel).toContainText(machine);
  }
});

test("a variable's value narrows a panel", async ({ gotoDashboardPage }) => {
  const queryParams = new URLSearchParams([
    ['var-machine', 'kiln-2'],
    ['var-machine', 'pump1'],
  ]);
  const dashboard = await gotoDashboardPage({ uid: 'iotdb-plant', queryParams });
  const panel = dashboard.getPanelByTitle('Temperature now').locator;
  await expect(panel).toContainText('kiln-2');
  await expect(panel).not.toContainText('boiler');
});

test('the query editor opens a stored query and runs it', async ({ gotoPanelEditPage }) => {
  const editor = await gotoPanelEditPage({ dashboard: { uid: 'iotdb-plant' }, id: '5' });
  await expect(editor.getQueryEditorRow('A').getByRole('radio', { name: 'Builder' })).toBeChecked();
  await expect(editor.refreshPanel()).toBeOK();
});
