import { expect, test } from '../fixtures';
import { combobox, meaning, openSqlPreview, option, storedQueries, time } from './controls';

test('three clicks lead from an empty query to a chart', async ({ workbench }) => {
  await workbench.explore();
  const item = (name: string | RegExp) => workbench.query().getByRole('treeitem', { name, exact: true });
  await item('plant').click();
  await item('boiler').click();
  await expect(item(/^temp /)).toContainText(/temperature.*\d °C.*DOUBLE/);
  await item(/^temp /).click();

  await expect(workbench.panel('Graph').locator.locator('canvas')).toBeVisible();
  await expect(meaning(workbench.query())).toContainText('Points of temp in °C for root.plant.boiler');
  await expect(await openSqlPreview(workbench.query())).toContainText('root.`plant`.`boiler`');
});

test('search, the keyboard and a wildcard find series with odd names', async ({ page, workbench, iotdb }) => {
  const { prefix, tableName } = iotdb;
  const odd = `${prefix}.\`<b>a.1\``;
  await iotdb.tree(
    `create timeseries ${odd}.\`x y\`(depth) float tags(unit='"')`,
    `insert into ${odd}(time, \`x y\`) values (1000, 0.5), (2000, 0.1)`,
    `insert into ${prefix}.b(time, \`x y\`, other) values (1000, 8, 9)`
  );
  await workbench.explore(undefined, time);
  const editor = workbench.query();
  const items = editor.getByRole('treeitem');
  const values = async () => Object.values(await workbench.panel('Graph').series());

  await editor.getByLabel('Search series').fill(`${tableName.toUpperCase()} <b>`);
  await expect(items).toHaveText([new RegExp(`^${odd}.\`x y\` depth0.1 ".*FLOAT$`)]);
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Space');
  await expect(items).toHaveAttribute('aria-selected', 'true');
  await expect(combobox(editor, 'Path 1')).toHaveValue(`${odd}.\`x y\``);
  const first = [
    [1000, 0.5],
    [2000, 0.1],
  ];
  await expect.poll(values).toEqual([first]);

  await editor.getByRole('button', { name: 'Wildcard for' }).click();
  await page.getByRole('menuitem', { name: `${prefix}.*.\`x y\` 2 series` }).click();
  await expect(editor.getByRole('group', { name: 'Path 1' }).getByRole('status')).toHaveText('2 series');
  await expect.poll(values).toEqual([first, [[1000, 8]]]);

  await editor.getByRole('button', { name: 'Type a path' }).click();
  await page.keyboard.insertText(`${prefix}.b.ot`);
  await expect(option(page, /^other/)).toBeVisible();
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Enter');
  await editor.getByRole('button', { name: 'Remove path 1' }).click();
  await expect.poll(values).toEqual([[[1000, 9]]]);
  expect(storedQueries(page)).toMatchObject([{ series: [`${prefix}.b.other`] }]);

  await editor.getByLabel('Search series').fill(`${prefix}.**`);
  await expect(items.first()).toContainText('(3 series)');
  await editor.getByLabel('Search series').fill(`${tableName} absent`);
  await expect(items).toHaveText(['No series match.']);
});

test('the tree is walked by keyboard, and a long list says that it is partial', async ({ page, workbench, iotdb }) => {
  // Digits sort first, which keeps this branch on the first page whatever other tests have written.
  const name = `0${iotdb.tableName}`;
  const measurements = Array.from({ length: 230 }, (_, i) => `s${i} INT32`);
  await iotdb.tree(`create aligned timeseries root.t.${name}.d(${measurements.join(', ')})`);
  await workbench.explore();
  const tree = workbench.query().getByRole('tree');
  const active = tree.locator('[data-active="true"]');
  const item = (label: string) => tree.getByRole('treeitem', { name: label, exact: true });

  await expect(item('t')).toBeVisible();
  await tree.focus();
  await page.keyboard.press('t');
  await expect(active).toHaveText('t');
  await page.keyboard.press('ArrowRight');
  await item(name).click();
  await expect(item('d')).toHaveAttribute('aria-expanded', 'true');
  const series = tree.locator('[aria-level="4"]', { hasText: 'INT32' });
  await expect(series).toHaveCount(200);

  await tree.locator('[aria-level="4"]', { hasText: 'The list is partial: 200 shown' }).click();
  await expect(series).toHaveCount(230);
  await expect(active).toContainText('s200');
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Enter');
  await expect(combobox(workbench.query(), 'Path 1')).toHaveValue(`root.t.${name}.d.s201`);
  await page.keyboard.press('ArrowLeft');
  await page.keyboard.press('ArrowLeft');
  await expect(active).toHaveText('d');
  await expect(series).toHaveCount(0);
  await iotdb.tree(`delete timeseries root.t.${name}.**`);
});
