import { expect, test } from './fixtures';

test('a query of the official plugin opens unchanged, is edited in its own fields, and converts when asked', async ({
  page,
  workbench,
  iotdb,
  dataSource,
}) => {
  const { prefix } = iotdb;
  await iotdb.tree(
    `insert into ${prefix}.w1(time, rpm) values (1000, 10), (1500, 14), (2000, 20)`,
    `insert into ${prefix}.w2(time, rpm) values (1000, 99)`
  );
  const stored = {
    refId: 'A',
    datasource: dataSource,
    sqlType: 'SQL: Full Customized',
    expression: ['avg(rpm)'],
    prefixPath: [`${prefix}.$turbine`],
    condition: '',
    control: 'group by([$__from, $__to), 1s)',
    paths: ['lingering'],
  };
  const variable = { type: 'query', name: 'turbine', query: `show child paths ${prefix}`, sort: 1 };
  await workbench.openDashboard(
    { time: { from: 1000, to: 3000 }, templating: { list: [variable] }, panels: [{ title: 'RPM', targets: [stored] }] },
    '?editPanel=1'
  );
  const [panel, editor] = [workbench.panel('RPM'), workbench.query()];
  const savedQuery = async () => (await workbench.saveDashboard()).panels[0].targets[0];
  const points = (...values) => values.map((value, i) => [1000 * (i + 1), value]);

  await expect.poll(() => panel.series()).toEqual({ [`avg(${prefix}.w1.rpm)`]: points(12, 20) });
  await editor.getByLabel('Control').focus();
  await editor.getByLabel('Where').focus();
  expect(await savedQuery()).toEqual(stored);

  await editor.getByLabel('Select').fill('max_value(rpm)');
  await editor.getByLabel('Select').press('Enter');
  await expect.poll(() => panel.series()).toEqual({ [`max_value(${prefix}.w1.rpm)`]: points(14, 20) });

  await editor.getByRole('button', { name: 'Convert…' }).click();
  await expect(editor.locator('pre')).toContainText('max_value(rpm)');
  expect(await savedQuery()).toEqual({ ...stored, expression: ['max_value(rpm)'] });

  await editor.getByRole('button', { name: 'Use this query' }).click();
  await expect(editor.getByRole('radio', { name: 'SQL' })).toBeChecked();
  await expect.poll(async () => Object.keys(await panel.series())).not.toContain(`max_value(${prefix}.w1.rpm)`);
  expect(Object.values(await panel.series())).toEqual([points(14, 20)]);
  const converted = await savedQuery();
  expect(converted).toMatchObject({
    refId: 'A',
    datasource: dataSource,
    rawSql: expect.stringMatching(/turbine[^]*\$__/),
  });
  expect(converted).not.toHaveProperty('sqlType');

  await page.getByRole('button', { name: 'Back to dashboard' }).click();
  await page.getByRole('button', { name: 'Variables' }).click();
  await expect(page.getByRole('textbox', { name: 'Query' })).toHaveValue(variable.query);
  await expect(page.getByRole('list', { name: 'Preview of values' }).getByRole('listitem')).toHaveText(['w1', 'w2']);
  expect((await workbench.saveDashboard()).templating.list[0].query).toBe(variable.query);
});

test('the official plugin’s drop-down and table shapes open and run', async ({ workbench, iotdb }) => {
  const { prefix, tableName } = iotdb;
  await iotdb.tree(`insert into ${prefix}.d(time, v) values (1000, 1), (1500, 2)`);
  await iotdb.table(`create table ${tableName} (v double field)`, `insert into ${tableName}(time, v) values (1000, 7)`);
  const targets = [
    {
      sqlType: 'SQL: Drop-down List',
      paths: ['t', tableName, 'd', 'v'],
      aggregateFun: 'SUM',
      groupBy: { samplingInterval: '1s', step: '', groupByLevel: '' },
    },
    { sqlType: 'SQL: Table Model', database: 't', sql: `select time, v from ${tableName} where $__timeFilter(time)` },
  ];
  await workbench.openDashboard(
    { time: { from: 1000, to: 2000 }, panels: [{ title: 'Both', targets }] },
    '?editPanel=1'
  );
  const values = async () => Object.values(await workbench.panel('Both').series());
  await expect.poll(values).toEqual([[[1000, 3]], [[1000, 7]]]);

  await workbench.query('A').getByLabel('Function').fill('COUNT');
  await workbench.query('A').getByLabel('Function').press('Enter');
  await expect.poll(values).toEqual([[[1000, 2]], [[1000, 7]]]);
  await expect(workbench.query('B').getByLabel('Database')).toHaveValue('t');
});
