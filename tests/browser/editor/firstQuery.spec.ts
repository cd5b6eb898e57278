import { address, expect, test } from '../fixtures';
import { pick, runSql, time } from './controls';

test('from a blank config page to the inserted values in a panel', async ({ page, workbench, iotdb }) => {
  await iotdb.tree(`insert into ${iotdb.prefix}.pump(time, flow) values (1000, 1.5), (2000, -2.25), (9000, 99)`);
  const dataSource = await workbench.createDataSource({ address: undefined }, {});
  await workbench.openConfig(dataSource);
  await page.getByLabel('Address').fill(`jdbc:iotdb://${address}/`);
  await page.getByLabel(/^User/).fill('root');
  await page.getByLabel('Password', { exact: true }).fill('root');
  await expect(await workbench.saveAndTest()).toContainText('2.0.1');

  await workbench.explore(undefined, { ...time, dataSource });
  const editor = workbench.query();
  await pick(editor, 'Editor', 'SQL');
  await runSql(editor, `select flow from ${iotdb.prefix}.pump where $__timeFilter`);

  await expect(workbench.panel('Graph').locator.locator('canvas')).toBeVisible();
  expect(Object.values(await workbench.panel('Graph').series())).toEqual([
    [
      [1000, 1.5],
      [2000, -2.25],
    ],
  ]);
  await editor.getByRole('button', { name: 'SQL that ran' }).click();
  await expect(editor.getByRole('group', { name: 'SQL that ran' })).toContainText(/time >= 0 AND time <=? 500[01]/i);
});

test('bad SQL is marked, a DELETE is refused, and the data is still there', async ({ workbench, iotdb }) => {
  const device = `${iotdb.prefix}.pump`;
  await iotdb.tree(`insert into ${device}(time, flow) values (1000, 7.5)`);
  await workbench.explore({ editor: 'sql' }, time);
  const editor = workbench.query();
  const marker = editor.locator('.squiggly-error');

  // The comment and the macro are gone from what the server reads, so its own line and column are not these.
  await runSql(editor, `-- a note\nselect flow from ${device}\nwhere $__timeFilter oops`);
  await expect(editor.getByTestId('query-error')).toContainText('line 3:20');
  await expect(marker).toHaveCount(1);
  const word = await editor.locator('.view-line').getByText('oops').boundingBox();
  const mark = await marker.boundingBox();
  expect(mark!.y).toBeCloseTo(word!.y, -1);
  expect(mark!.x + mark!.width).toBeCloseTo(word!.x + word!.width, -1);
  expect(mark!.width).toBeLessThanOrEqual(word!.width + 1);

  await runSql(editor, `delete from ${device}.flow`);
  await expect(editor.getByTestId('query-error')).toContainText(/read-only/i);

  await runSql(editor, `select flow from ${device} where $__timeFilter`);
  await expect.poll(async () => Object.values(await workbench.panel('Graph').series())).toEqual([[[1000, 7.5]]]);
  await expect(marker).toHaveCount(0);
});

test('a server that refuses the login is named in the editor, which can try again', async ({ workbench, request }) => {
  const dataSource = await workbench.createDataSource({}, { password: 'wrong' });
  await workbench.explore(undefined, { dataSource });
  await expect(workbench.query().getByRole('alert', { name: 'The schema cannot be read' })).toContainText(/password/i);
  await expect(workbench.query().getByRole('treeitem')).toContainText('try again');

  const data = { ...dataSource, name: dataSource.uid, jsonData: { address }, secureJsonData: { password: 'root' } };
  await expect(await request.put(`/api/datasources/uid/${dataSource.uid}`, { data })).toBeOK();
  await workbench.query().getByRole('button', { name: 'Try again' }).click();
  await expect(workbench.query().getByRole('treeitem', { name: /^plant/ })).toBeVisible();
  await expect(workbench.query().getByRole('alert')).toHaveCount(0);
});
