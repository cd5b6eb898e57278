import { expect, test } from '../fixtures';
import { add, choose, combobox, fill, option, pick, sqlText, storedQueries, time } from './controls';

test('the tree builder aggregates, fills and filters, and hands its SQL over', async ({ page, workbench, iotdb }) => {
  const { prefix } = iotdb;
  await iotdb.tree(
    `insert into ${prefix}.a(time, v) values (0, 1), (500, 3), (2500, 8)`,
    `insert into ${prefix}.b(time, v) values (0, 100)`
  );
  await workbench.explore({ series: [`${prefix}.*.v`], sql: 'show version', editor: 'builder' }, { from: 0, to: 2999 });
  const editor = workbench.query();
  const values = async () =>
    Object.values(await workbench.panel('Graph').series()).map((points) => points.map((point) => point![1]));

  await expect(editor.getByRole('switch', { name: 'Live' })).toBeEnabled();
  await pick(editor, 'Read', 'Aggregate');
  await expect(editor.getByRole('switch', { name: 'Live' })).toBeDisabled();
  await expect(editor.getByRole('switch', { name: 'Live' })).toHaveAccessibleDescription(/Aggregates cannot be live/);
  await choose(editor, 'Aggregates', 'Average of points', /^Average of points/);
  await choose(editor, 'Interval', '1s', /^1s/);
  await add(editor, 'Filter');
  await choose(editor, 'Filter 1 value', `${prefix}.a`, `${prefix}.a`);
  await expect.poll(values).toEqual([[2, null, 8]]);
  await choose(editor, 'Fill', 'Linear');
  await expect.poll(values).toEqual([[2, 5, 8]]);
  await expect(editor.getByRole('button', { name: 'Edit as SQL' })).toBeDisabled();
  await expect(editor.getByRole('group', { name: 'SQL preview' })).toContainText('cannot filter series by label');

  await editor.getByRole('button', { name: 'Remove filter 1' }).click();
  await choose(editor, 'Fill', 'None');
  await add(editor, 'Combine devices');
  await expect.poll(values).toEqual([[102, expect.anything(), 108]]);
  await choose(editor, 'Combine devices', 'Pool', /^Pool the points/);
  await choose(editor, 'Combine by', 'a, b', /^a, b/);
  await expect.poll(values).toEqual([
    [2, null, 8],
    [100, null, null],
  ]);
  await choose(editor, 'Combine by', 'a, b', /^a, b/);
  await choose(editor, 'Combine by', prefix.split('.')[2], /All in one/);
  await editor.getByRole('button', { name: 'Options' }).first().click();
  await fill(editor, 'Legend', 'all');
  await expect.poll(values).toEqual([[expect.closeTo(104 / 3), null, 8]]);
  await editor.getByRole('button', { name: 'Options', expanded: true }).click();
  await expect(editor.getByRole('button', { name: /^Options/ })).toContainText('Legend: all');

  await editor.getByRole('button', { name: 'Edit as SQL' }).click();
  await page.getByRole('dialog').getByRole('button', { name: 'Replace' }).click();
  await expect(sqlText(editor)).toHaveValue(/avg\(v\)[^]*\$__time/i);
  await expect(editor.getByRole('button', { name: 'SQL that ran' })).toBeVisible();
  await expect.poll(values).toEqual([[expect.closeTo(104 / 3), null, 8]]);
  expect(storedQueries(page)).toMatchObject([{ editor: 'sql', series: [`${prefix}.*.v`], level: 2 }]);
});

test('the table builder picks a table, fields, tags and filter values', async ({ page, workbench, iotdb }) => {
  const table = iotdb.tableName;
  await iotdb.table(
    `create table ${table}(site string tag, unit string tag, note string field, v double field)`,
    `insert into ${table}(time, site, unit, note, v) values
      (1000, 'O''Hare', 'u1', 'on', 1), (2000, 'O''Hare', 'u2', 'off', 3), (1000, 'dock', 'u1', 'on', 50)`
  );
  await workbench.explore({ legend: '{{site}} {{unit}}' }, time);
  const editor = workbench.query();
  const series = () => workbench.panel('Graph').series();

  await pick(editor, 'Model', 'Table');
  await choose(editor, 'Database', 't');
  await choose(editor, 'Table', table, table);
  await expect.poll(series).toEqual({ "O'Hare u1": [[1000, 1]], "O'Hare u2": [[2000, 3]], 'dock u1': [[1000, 50]] });

  await add(editor, 'Filter');
  await choose(editor, 'Filter 1 value', "O'Hare");
  await choose(editor, 'Split by', 'unit');
  await pick(editor, 'Read', 'Aggregate');
  await choose(editor, 'Aggregates', 'Average of points', /^Average of points/);
  await choose(editor, 'Interval', '1h');
  await expect.poll(async () => Object.values(await series())).toEqual([[[0, 2]]]);
  expect(storedQueries(page)).toMatchObject([
    { database: 't', table, columns: ['v'], splitBy: ['site'], filters: [{ key: 'site', value: "O'Hare" }] },
  ]);

  await combobox(editor, 'Interval').fill('whole range');
  await option(page, /^Whole range/).click();
  // A value without a time has no graph.
  await expect.poll(async () => (await workbench.panel('Table').rows()).flatMap(Object.values)).toContain(2);
  expect(storedQueries(page)).toMatchObject([{ interval: 'range' }]);

  await choose(editor, 'Fields', 'note', /^note STRING/);
  await choose(editor, 'Fields', 'v', /^v DOUBLE/);
  await combobox(editor, 'Aggregates').click();
  await expect(option(page, /^Changes/)).toBeVisible();
  await expect(option(page, /^Sum/)).toHaveCount(0);
});

test('opening the editor changes nothing, and an edit changes one field', async ({ page, workbench, iotdb }) => {
  await iotdb.tree(`insert into ${iotdb.prefix}.a(time, v) values (1000, 1)`);
  const builder = {
    series: [`${iotdb.prefix}.a.v`],
    ...{ format: 'table', read: 'aggregate', aggregates: ['min', 'max'], interval: '1s', offset: '500ms' },
    ...{ wholeBuckets: true, fill: 'previous', fillFor: '2s', where: 'v > 0', carryIn: true, limit: 3, order: 'desc' },
    ...{ timezone: 'Asia/Kolkata', fromALaterVersion: { keep: [null] } },
  };
  const sql = { sql: `select v\r\nfrom ${iotdb.prefix}.a\nwhere time >= $__from and time <= $__to` };
  await workbench.explore([builder, sql], time);
  const editor = workbench.query();
  const asStored = [builder, sql].map((query, i) => ({ ...query, refId: 'AB'[i], datasource: workbench.dataSource }));

  await workbench.query('B').locator('.monaco-editor .view-lines').click();
  await editor.getByRole('button', { name: /^Options/ }).click();
  for (const [name, value] of Object.entries({
    'Interval starts at': '500ms',
    'Fill for': '2s',
    Limit: '3',
    Condition: 'v > 0',
  })) {
    await editor.getByRole('textbox', { name, exact: true }).focus();
    await expect(editor.getByRole('textbox', { name, exact: true })).toHaveValue(value);
  }
  await expect(editor.getByRole('switch', { name: 'Whole buckets' })).toBeChecked();
  await expect(editor.getByRole('radio', { name: 'On', exact: true })).toBeChecked();
  await expect(editor.getByRole('radio', { name: 'Newest first' })).toBeChecked();
  await expect(combobox(editor, 'Time zone')).toHaveValue('Asia/Kolkata');

  await fill(editor, 'Limit', '1,000');
  await expect(editor.getByRole('alert')).toContainText('digits only');
  await fill(editor, 'Limit', '2');
  await expect
    .poll(() => storedQueries(page))
    .toEqual([{ ...asStored[0], limit: 2, where: undefined, expr: 'v > 0' }, asStored[1]]);
});

test('in a rule, the editor shows and hands over what the rule runs', async ({ page, workbench, iotdb }) => {
  const now = Date.now();
  await iotdb.tree(`insert into ${iotdb.prefix}.a(time, v) values (${now - 60_000}, 1), (${now - 1000}, 4)`);
  const query = { refId: 'A', datasource: workbench.dataSource, series: [`${iotdb.prefix}.a.typo`], read: 'aggregate' };
  await page.goto(`/alerting/new?queries=${encodeURIComponent(JSON.stringify([query]))}`);
  const editor = workbench.query();
  const preview = editor.getByRole('group', { name: 'SQL preview' });

  await expect(preview).toContainText('no series matches');
  await expect(combobox(editor, 'Interval')).toHaveAttribute('placeholder', 'Whole range');
  await expect(editor.getByRole('radiogroup', { name: 'Format' })).toHaveCount(0);

  await combobox(editor, 'Path 1').fill(`${iotdb.prefix}.a.v`);
  await combobox(editor, 'Path 1').press('Enter');
  await editor.getByRole('button', { name: 'Edit as SQL' }).click();
  await expect(sqlText(editor)).toHaveValue(/avg\(v\)/);
  await page.getByRole('button', { name: 'Preview', exact: true }).click();
  // The mean of both points. With buckets, the rule would see the last one alone.
  await expect(workbench.instances()).toContainText(['2.5']);
});

test('a SimpleJSON query opens in the builder, where Restart below can be typed', async ({
  page,
  workbench,
  iotdb,
}) => {
  const path = `${iotdb.prefix}.meter.kwh`;
  await iotdb.tree(`insert into ${iotdb.prefix}.meter(time, kwh) values (1000, 100), (2000, 110), (3000, 105)`);
  await workbench.explore(
    { target: path, type: 'timeserie', read: 'aggregate', aggregates: ['increase'], interval: '10s' },
    time
  );
  const editor = workbench.query();
  const series = () => workbench.panel('Graph').series();
  await expect.poll(series).toEqual({ [path]: [[0, 5]] });

  await editor.getByRole('button', { name: 'Options' }).first().click();
  await fill(editor, 'Restart below', '90');
  await expect(editor.getByText('Use a number from 0 to 1')).toBeVisible();
  await fill(editor, 'Restart below', '1');
  await expect.poll(series).toEqual({ [path]: [[0, 115]] });
  const [stored] = storedQueries(page);
  expect(stored).toMatchObject({ series: [path], restartBelow: 1 });
  expect(stored).not.toHaveProperty('target');
});
