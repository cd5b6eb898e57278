import type { Locator } from '@playwright/test';
import { expect, test } from '../fixtures';
import { openSqlPreview, runSql, sqlText, time, writeSql } from './controls';

/** Types, waits for a suggestion and takes it. */
async function complete(editor: Locator, typed: string, suggestion: string) {
  const page = editor.page();
  await page.keyboard.type(typed);
  await page.locator('.suggest-widget.visible .label-name').getByText(suggestion, { exact: true }).click();
}

test('each editor completes from its own model’s schema, and runs its own query', async ({
  page,
  workbench,
  iotdb,
}) => {
  const { prefix, tableName } = iotdb;
  await iotdb.tree(`insert into ${prefix}.\`pump-1\`(time, level) values (1000, 4), (2000, 6)`);
  await iotdb.table(
    `create table ${tableName}(site string tag, "flow rate" double field)`,
    `insert into ${tableName}(time, site, "flow rate") values (1000, 'a', 2.5)`
  );
  const format = 'table';
  await workbench.explore(
    [
      { editor: 'sql', format },
      { editor: 'sql', model: 'table', database: 't' },
    ],
    time
  );

  const tree = workbench.query('A');
  await writeSql(tree, `SELECT  FROM ${prefix}`);
  await complete(tree, '.pu', '`pump-1`');
  await complete(tree, ' wher', 'WHERE');
  await complete(tree, ' $__timeFi', '$__timeFilter');
  await page.keyboard.press('ControlOrMeta+Home');
  for (const _ of 'SELECT ') {
    await page.keyboard.press('ArrowRight');
  }
  await complete(tree, 'max_v', 'max_value');
  await complete(tree, 'le', '`level`');
  await expect(sqlText(tree)).toHaveValue(`SELECT max_value(\`level\`) FROM ${prefix}.\`pump-1\` WHERE $__timeFilter`);
  await page.keyboard.press('ControlOrMeta+Enter');
  await expect.poll(async () => (await workbench.panel('Table').rows()).map(Object.values)).toEqual([[6]]);

  const colour = (text: string) =>
    tree
      .locator('.view-line span span', { hasText: text })
      .first()
      .evaluate((span) => getComputedStyle(span).color);
  expect(new Set(await Promise.all(['SELECT', 'max_value', 'pump-1', '$__timeFilter'].map(colour))).size).toBe(4);

  const table = workbench.query('B');
  await writeSql(table, 'SELECT * FROM');
  await complete(table, ` ${tableName.slice(0, -2)}`, tableName);
  await complete(table, ' WHERE flow', '"flow rate"');
  await page.keyboard.insertText(' > 0');
  await page.keyboard.press('ControlOrMeta+Enter');
  await expect.poll(async () => Object.values(await workbench.panel('Graph').series())).toEqual([[[1000, 2.5]]]);
});

test('a panel’s editor offers the dashboard’s variables, and counts what they match', async ({ page, workbench }) => {
  const device = { name: 'device', type: 'custom', query: 'pump1,pump2', multi: true };
  await workbench.openDashboard({
    templating: { list: [{ ...device, current: { value: ['pump1', 'pump2'] } }] },
    panels: [{ title: 'P', targets: [{ series: ['root.plant.$device.flow'] }, { editor: 'sql' }] }],
  });
  await workbench.panel('P').locator.hover();
  await page.getByRole('button', { name: 'Menu for panel P' }).click();
  await page.getByRole('menuitem', { name: 'Edit' }).click();

  await expect(workbench.query('A').getByRole('group', { name: 'Path 1' }).getByRole('status')).toHaveText('2 series');
  await expect(await openSqlPreview(workbench.query('A'))).toContainText(/pump1[^]*pump2/);
  const editor = workbench.query('B');
  await writeSql(editor, 'SELECT * FROM root.plant');
  await complete(editor, '.$de', '$device');
  await complete(editor, ' WHERE val', 'valve');
  await expect(sqlText(editor)).toHaveValue('SELECT * FROM root.plant.$device WHERE valve');
});

test('every one of Explore’s examples runs', async ({ page, workbench }) => {
  await workbench.explore(undefined, { dataSource: await workbench.createDataSource({ database: 'fleet' }) });
  const editor = workbench.query();
  const titles = [
    'One series',
    'each 5 minutes',
    'An average in SQL',
    'of a device',
    'A field of a table',
    'over a table',
  ];
  for (const title of titles) {
    await editor.getByRole('button', { name: 'Show data source help' }).click();
    await editor.getByRole('button', { name: title }).click();
    const answered = page.waitForResponse('**/api/ds/query*');
    await editor.getByRole('button', { name: 'Run query' }).click();
    const { error, frames } = (await (await answered).json()).results.A;
    expect(error, title).toBeUndefined();
    expect(frames[0].schema.meta.executedQueryString, title).toMatch(/^(SELECT|SHOW)/i);
  }
});

test('table SQL completes inside double quotes, and an error is underlined from its start', async ({ workbench }) => {
  await workbench.explore({ model: 'table', database: 'fleet', table: 'trucks', columns: ['speed'] });
  const editor = workbench.query();
  await editor.getByRole('button', { name: 'Edit as SQL' }).click();
  await expect(sqlText(editor)).toBeFocused();

  await writeSql(editor, 'SELECT time FROM trucks WHERE ');
  await complete(editor, '"spe', 'speed');
  await expect(sqlText(editor)).toHaveValue('SELECT time FROM trucks WHERE speed');

  await runSql(editor, 'SELECT time FROM trucks WHERE $__timeFilter(time) oops');
  const word = editor.locator('.view-line').getByText('oops');
  const right = async (part: Locator) => part.boundingBox().then((box) => box!.x + box!.width);
  const underline = editor.locator('.squiggly-error');
  await expect(underline).toBeVisible();
  const letter = (await word.boundingBox())!.width / (await word.textContent())!.length;
  expect((await underline.boundingBox())!.width / letter).toBeCloseTo('oops'.length, 0);
  expect(Math.abs((await right(underline)) - (await right(word)))).toBeLessThan(letter / 2);
});
