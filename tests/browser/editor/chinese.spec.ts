import { expect, test } from '../fixtures';
import { combobox, pick, storedQueries, time, typeInto } from './controls';

test.beforeEach(({ page }) => page.addInitScript(() => localStorage.setItem('workbench.language', 'zh-Hans')));

test('a query is built in Chinese, and the backend’s error is Chinese too', async ({ page, workbench, iotdb }) => {
  const device = `${iotdb.prefix}.一号线`;
  await iotdb.tree(
    `insert into ${device}(time, 温度) values (1000, 70), (2000, 20), (4000, 90)`,
    `insert into ${device}(time, 状态) values (0, '运行'), (1500, '停机'), (3000, '运行')`
  );
  await workbench.explore(undefined, time);
  const editor = workbench.query();
  await editor.getByRole('button', { name: '输入路径' }).press('Enter');
  await page.keyboard.insertText(`${device}.温度`);
  await page.keyboard.press('Enter');
  await pick(editor, '读取方式', '聚合');
  await typeInto(editor, '聚合函数', '数据点平均值');
  await typeInto(editor, '时间间隔', '整个');
  await editor.getByRole('button', { name: '添加期间条件' }).click();
  await typeInto(editor, '期间条件 1 的键', '状态');
  await typeInto(editor, '期间条件 1 的值', '运行');
  await expect.poll(async () => (await workbench.panel('Table').rows()).flatMap(Object.values)).toContain(80);
  expect(storedQueries(page)).toMatchObject([{ interval: 'range', while: [{ key: '状态', value: '运行' }] }]);

  await editor.getByRole('button', { name: '添加公式' }).click();
  await combobox(editor, '公式 1').fill('avg(湿度)');
  await page.keyboard.press('Enter');
  await expect(editor.locator('mark')).toHaveText('湿度');
  await expect(editor.getByRole('alert').first()).toContainText('没有信号 "湿度"');
});

test('an error of SQL is marked, and it and a notice are Chinese', async ({ page, workbench, iotdb }) => {
  await iotdb.tree(`insert into ${iotdb.prefix}.d(time, v) values (1000, 1)`);
  await workbench.explore({ editor: 'sql', rawSql: 'select v form root.a' }, time);
  await expect(page.getByText('IoTDB 发现语法错误').first()).toBeVisible();
  await expect(page.locator('.squiggly-error')).toHaveCount(1);

  await workbench.explore({ editor: 'sql', rawSql: `select v from ${iotdb.prefix}.d` }, time);
  await expect(page.getByText('此查询未使用仪表板的时间范围').first()).toBeVisible();
});

test('the config page and its test are Chinese', async ({ page, workbench }) => {
  await workbench.openConfig(workbench.dataSource);
  await expect(page.getByRole('textbox', { name: /^地址/ })).toBeVisible();
  await expect(await workbench.saveAndTest()).toContainText('已连接到 IoTDB 2.0');
});

test('what the official plugin’s editor stores stays English', async ({ page, workbench }) => {
  await workbench.explore({ sqlType: 'SQL: Table Model', database: 'fleet', sql: 'show tables' });
  await pick(workbench.query(), '格式', '表格');
  await expect.poll(() => storedQueries(page)).toMatchObject([{ format: 'Table' }]);
});
