import { expect, test } from '../fixtures';
import { combobox, option, pick, sqlText, storedQueries, tabTo, time, typeInto } from './controls';

test('a table query is built and changed with the keyboard alone', async ({ page, workbench, iotdb }) => {
  const [first, second] = [`${iotdb.tableName}_first`, `${iotdb.tableName}_second`];
  for (const table of [first, second]) {
    await iotdb.table(
      `create table ${table}(site string tag, v double field, w double field)`,
      `insert into ${table}(time, site, v, w) values (1000, 'harbour', 1, 5), (3000, 'harbour', 3, 5), (1000, 'dock', 50, 5)`
    );
  }
  await workbench.explore({ model: 'table', database: 't', table: first, columns: ['v'] }, time);
  const editor = workbench.query();
  const stored = () => storedQueries(page)[0];
  const { keyboard } = page;

  await typeInto(editor, 'Table', `${iotdb.tableName}_sec`);
  await expect.poll(stored).toMatchObject({ table: second });
  await typeInto(editor, 'Fields', 'w');
  await expect.poll(stored).toMatchObject({ columns: ['v', 'w'] });
  await keyboard.press('Backspace');
  await tabTo(editor.getByRole('radio', { name: 'Auto', exact: true }));
  await keyboard.press('ArrowRight');
  await expect.poll(stored).toMatchObject({ read: 'raw', columns: ['v'] });
  await keyboard.press('ArrowRight');

  await typeInto(editor, 'Aggregates', 'max');
  for (const interval of ['1h', '1d', '1M', '1s']) {
    await typeInto(editor, 'Interval', interval);
    await expect.poll(stored).toMatchObject({ interval, aggregates: ['max'] });
  }
  await typeInto(editor, 'Fill', 'prev');
  await typeInto(editor, 'Fill', 'lin');

  await tabTo(editor.getByRole('button', { name: 'Add Filter' }));
  await keyboard.press('Enter');
  await typeInto(editor, 'Filter 1 key', 'w');
  await typeInto(editor, 'Filter 1 key', 'si');
  await typeInto(editor, 'Filter 1 operator', 'is not');
  await typeInto(editor, 'Filter 1 value', 'doc');
  await expect
    .poll(stored)
    .toMatchObject({ fill: 'linear', filters: [{ key: 'site', operator: '!=', value: 'dock' }] });
  await expect
    .poll(async () => Object.values(await workbench.panel('Graph').series()).map((points) => points.map(([, v]) => v)))
    .toEqual([[null, 1, 2, 3, null, null]]);

  await tabTo(editor.getByRole('button', { name: /^Options/ }));
  await keyboard.press('Enter');
  await typeInto(editor, 'Time zone', 'shangh');
  await typeInto(editor, 'Time zone', 'berl');
  await keyboard.type('tok');
  await keyboard.press('Escape');
  await keyboard.press('Escape');
  await expect(combobox(editor, 'Time zone')).toHaveValue('Europe/Berlin');
  await typeInto(editor, 'Database', 'flee');
  await expect.poll(stored).toMatchObject({ database: 'fleet', timezone: 'Europe/Berlin' });
});

test('SQL is typed line by line', async ({ page, workbench, iotdb }) => {
  const table = iotdb.tableName;
  await iotdb.table(
    `create table ${table}(site string tag, speed double field)`,
    `insert into ${table}(time, site, speed) values (1000, 'a', 7)`
  );
  await workbench.explore({ model: 'table', database: 't', editor: 'sql', format: 'table' }, time);
  const editor = workbench.query();
  const suggestions = editor.locator('.suggest-widget.visible').or(page.locator('.suggest-widget.visible'));
  const { keyboard } = page;
  await tabTo(sqlText(editor));

  const lines = ['--note', 'SELECT time, speed AS t', `FROM ${table}`, 'ORDER BY time'];
  for (const line of lines) {
    await keyboard.type(line, { delay: 20 });
    if (/(AS t|BY time)$/.test(line)) {
      await expect(suggestions).toBeVisible();
    }
    await keyboard.press('Enter');
  }
  await keyboard.press('ControlOrMeta+Enter');
  await expect.poll(() => storedQueries(page)[0].rawSql).toBe(`${lines.join('\n')}\n`);
  await expect.poll(() => workbench.panel('Table').rows()).toEqual([{ time: 1000, t: 7 }]);

  // In the middle of "speed".
  await keyboard.press('ControlOrMeta+Home');
  await keyboard.press('ArrowDown');
  for (let column = 0; column < 'SELECT time, sp'.length; column++) {
    await keyboard.press('ArrowRight');
  }
  await keyboard.press('Control+Space');
  await expect(suggestions.locator('.focused')).toContainText('speed');
  await keyboard.press('Enter');
  await expect(suggestions).toBeHidden();
  await expect(sqlText(editor)).toHaveValue(`${lines.join('\n')}\n`);
});

test('the SQL editor opens with the builder’s query, and says when it holds another', async ({
  page,
  workbench,
  iotdb,
}) => {
  await iotdb.tree(`insert into ${iotdb.prefix}.a(time, v, state) values (1000, 1, 'on'), (2000, 1, 'off')`);
  await workbench.explore({ series: [`${iotdb.prefix}.a.v`] }, time);
  const editor = workbench.query();
  await editor.getByRole('button', { name: /^Options/ }).click();
  await editor.getByRole('textbox', { name: 'Legend' }).pressSequentially('mine');
  await pick(editor, 'Editor', 'SQL');
  await expect(sqlText(editor)).toHaveValue(/^SELECT v\n/);
  await expect(editor.getByText('It returns every point')).toBeVisible();

  await pick(editor, 'Editor', 'Builder');
  await pick(editor, 'Read', 'Aggregate');
  await typeInto(editor, 'Aggregates', 'Average of points');
  await pick(editor, 'Editor', 'SQL');
  await editor.getByRole('button', { name: 'Use the builder’s SQL' }).click();
  await expect(sqlText(editor)).toHaveValue(/^SELECT avg\(v\)/);

  await workbench.explore({ series: [`${iotdb.prefix}.a.*`], filters: [{ key: 'state', operator: '=' }] }, time);
  await expect(combobox(editor, 'Filter 1 key')).toHaveValue('state');
  await expect(async () => {
    await combobox(editor, 'Filter 1 value').blur();
    await combobox(editor, 'Filter 1 value').click();
    await option(page, 'off').click({ timeout: 2000 });
  }).toPass();
  await pick(editor, 'Editor', 'SQL');
  await expect(editor.getByText('cannot filter series by label')).toBeVisible();
});

test('the editor recovers from an outage by itself', async ({ page, workbench, iotdb }) => {
  await iotdb.tree(`insert into ${iotdb.prefix}.a(time, v) values (1000, 1)`);
  const lookUps = /resources\/(tree\/match|table\/databases)/;
  await page.route(lookUps, (route) =>
    route.fulfill({ status: 502, json: { error: 'IoTDB is away.', message: 'IoTDB is away.' } })
  );
  await workbench.explore([{ series: [`${iotdb.prefix}.a.v`] }, { model: 'table', editor: 'sql' }], time);
  await expect(workbench.query('A').getByRole('alert')).toContainText('IoTDB is away.');
  await combobox(workbench.query('B'), 'Database').click();
  await expect(workbench.query('B').getByText('IoTDB is away.')).toBeVisible();

  await page.unroute(lookUps);
  await expect(option(page, 'fleet')).toBeVisible();
  await expect(workbench.query('A').getByRole('alert')).toBeHidden();
});

test('the browser finds descriptions and aliases, and shows values as people read them', async ({
  page,
  workbench,
  iotdb,
}) => {
  const { prefix, tableName: name } = iotdb;
  const long = 'a_very_long_name_'.repeat(12);
  await iotdb.tree(
    `create timeseries ${prefix}.a.TI4711 with datatype=DOUBLE attributes('description'='Kiln inlet ${name}x', 'unit'='kwatt')`,
    `create timeseries ${prefix}.a.TI4712(Outlet${name}x) with datatype=BOOLEAN`,
    `create timeseries ${prefix}.a.${name}x with datatype=DATE`,
    `insert into ${prefix}.a(time, TI4711, TI4712, ${name}x) values (1000, 12, true, '2026-01-02')`
  );
  await workbench.explore({ series: [`${prefix}.*.TI4712`, `${prefix}.${long}.v`], legend: '{{measurement}}' }, time);
  const editor = workbench.query();
  await expect.poll(() => workbench.panel('Graph').series()).toEqual({ TI4712: [[1000, true]] });

  await editor.getByRole('button', { name: 'Browse series' }).click();
  await editor.getByLabel('Search series').pressSequentially(`${name}X`);
  const row = (text) => editor.getByRole('treeitem').filter({ hasText: text });
  await expect(row('TI4711')).toContainText(/Kiln inlet.*12 kW/);
  await expect(row('DATE')).toContainText('2026-01-02');
  await expect(row('TI4712')).toHaveAttribute('aria-selected', 'true');
  await iotdb.tree(`insert into ${prefix}.a(time, TI4711) values (2000, 13)`);
  await expect(row('TI4711')).toContainText('13 kW');

  await editor.getByRole('button', { name: `Wildcard for ${prefix}.${long}.v` }).click();
  const menu = (await page.getByRole('menu').boundingBox())!;
  expect([menu.x >= 0, menu.x + menu.width <= page.viewportSize()!.width]).toEqual([true, true]);

  await workbench.explore({ series: [`${prefix}.a.TI4711`] }, { from: 3000, to: 4000 });
  await expect(page.getByText('There is no point in the time range')).toBeVisible();
});

test('the help’s table examples give data on the demo', async ({ page, workbench }) => {
  for (const title of ['A field of a table, split by its tags', 'An average over a table in SQL']) {
    await workbench.explore({ model: 'table', database: 'fleet' });
    await workbench.query().getByRole('button', { name: 'Show data source help' }).click();
    await page.getByRole('button', { name: new RegExp(title) }).click();
    await page.getByRole('button', { name: 'Run queries' }).click();
    await expect.poll(async () => Object.keys(await workbench.panel('Graph').series())).toHaveLength(5);
  }
});
