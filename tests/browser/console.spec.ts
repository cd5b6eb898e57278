import { address, expect, test } from './fixtures';

const point = (time, value) => [`1970-01-01T00:00:00.00${time}Z`, String(value)];

// IoTDB's JDBC walk-through, with what each step must show: its rows, a name among them, or some words.
const DONE = 'Done';
const WALK_THROUGH = [
  ['SET STORAGE GROUP TO root.demo', DONE],
  ['SET STORAGE GROUP TO root.demo', /root\.demo has already been created/],
  ['SHOW STORAGE GROUP', { lists: 'root.demo' }],
  ['CREATE TIMESERIES root.demo.s0 WITH DATATYPE=INT32,ENCODING=RLE', DONE],
  ['SHOW TIMESERIES root.demo', []],
  // Other tests' devices would fill the table's first page.
  ['SHOW DEVICES root.demo', { lists: 'root.demo' }],
  ['COUNT TIMESERIES root', [['0']]],
  ['COUNT NODES root LEVEL=3', [['0']]],
  ['COUNT TIMESERIES root GROUP BY LEVEL=3', []],
  ['insert into root.demo(timestamp,s0) values(1,1)', DONE],
  ['insert into root.demo(timestamp,s0) values(2,15)', DONE],
  ['insert into root.demo(timestamp,s0) values(2,17)', DONE],
  ['insert into root.demo(timestamp,s0) values(4,12)', DONE],
  ['select * from root.demo', [point(1, 1), point(2, 17), point(4, 12)]],
  ['select s0 from root.demo where time = 4', [point(4, 12)]],
  ['select s0 from root.demo where time >= 2 and time < 5', [point(2, 17), point(4, 12)]],
  ['select count(s0) from root.demo', [['3']]],
  ['delete timeseries root.demo.s0', DONE],
];

const cells = (result) =>
  result.locator('tbody tr').evaluateAll((rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));

const results = (page) => page.getByRole('list', { name: 'Results' }).locator('> li');

async function run(page, script) {
  await page.getByRole('textbox', { name: /^Script/ }).fill(script);
  await page.getByRole('button', { name: 'Run script' }).click();
}

test('a pasted JDBC URL is all the set-up, and the walk-through runs in the console', async ({ page, workbench }) => {
  const dataSource = await workbench.createDataSource({ address: undefined }, {});
  await workbench.openConfig(dataSource);
  const field = page.getByRole('textbox', { name: /^Address/ });
  await field.fill(` "jdbc:iotdb://${address}/?user=root&password=root&version=V_0_13" `);
  await expect(page.getByText('The password was moved to its own field')).toBeVisible();
  await expect(page.getByRole('textbox', { name: /^Script/ })).toBeHidden();
  await page.getByText('Allow statements').click();
  await expect(field).toHaveValue(`jdbc:iotdb://${address}/?version=V_0_13`);
  await expect(await workbench.saveAndTest()).toContainText('2.0.1');

  const stored = await (await page.request.get(`/api/datasources/uid/${dataSource.uid}`)).json();
  expect(stored.jsonData).toEqual({
    address: `jdbc:iotdb://${address}/?version=V_0_13`,
    username: 'root',
    allowStatements: true,
  });
  expect(stored.secureJsonFields).toEqual({ password: true });

  // Whether or not an earlier run left it.
  await run(page, 'DELETE STORAGE GROUP root.demo');
  await expect(results(page)).toHaveCount(1);

  await run(page, `-- The walk-through; it's IoTDB's own\n${WALK_THROUGH.map(([sql]) => `${sql};`).join('\n')}`);
  await expect(page.getByText('18 statements, 1 failed')).toBeVisible({ timeout: 60_000 });
  for (const [index, [sql, expected]] of WALK_THROUGH.entries()) {
    const result = results(page).nth(index);
    await expect(result).toContainText(sql);
    if (Array.isArray(expected)) {
      await expect(result.getByRole('table')).toBeVisible();
      expect(await cells(result), sql).toEqual(expected);
    } else if (expected.lists) {
      expect((await cells(result)).map(([name]) => name)).toContain(expected.lists);
    } else {
      await expect(result).toContainText(expected);
    }
  }

  await run(page, "DELETE STORAGE GROUP root.demo;\nselect 'never closed");
  await expect(page.getByText("The quote ' at line 2:7 is never closed. Nothing was run.")).toBeVisible();
  await run(page, 'DELETE STORAGE GROUP root.demo');
  await expect(page.getByText('1 statement, none failed')).toBeVisible();
});

test('the console runs nothing inside a comment', async ({ page, workbench, iotdb }) => {
  const { prefix } = iotdb;
  await iotdb.tree(`insert into ${prefix}.a(time, v, w) values (1, 1, 2)`);
  await workbench.openConfig(await workbench.createDataSource({ allowStatements: true }));
  await run(
    page,
    `/*DELETE FROM ${prefix}.a.v;\nDELETE FROM ${prefix}.a.w;\n*/\n` +
      `--select v from ${prefix}.a; delete from ${prefix}.a.v;\nselect count(v), count(w) from ${prefix}.a`
  );
  await expect(page.getByText('1 statement, none failed')).toBeVisible();
  expect(await cells(results(page))).toEqual([['1', '1']]);
});

test('the console runs nothing until its switch is saved', async ({ page, workbench, dataSource }) => {
  await workbench.openConfig(dataSource);
  await page.getByText('Allow statements').click();
  await run(page, 'show version');
  await expect(page.getByRole('alert', { name: 'The script failed' })).toContainText(/statements/i);
});

test('a Viewer or an Editor cannot run statements', async ({ page, workbench }) => {
  const { uid } = await workbench.createDataSource({ allowStatements: true });
  const data = { model: 'tree', statements: ['show version'] };
  for (const [role, status] of Object.entries({ Viewer: 403, Editor: 403, Admin: 200 })) {
    await workbench.setRole(role);
    const response = await page.request.post(`/api/datasources/uid/${uid}/resources/statements`, { data });
    expect(response.status(), role).toBe(status);
  }
});

test('settings of the official plugin show as they are used, and their password is secured', async ({
  page,
  workbench,
}) => {
  const official = { address: undefined, url: 'http://127.0.0.1:18080', rpcAddress: address, password: 'root' };
  const dataSource = await workbench.createDataSource({ ...official, timeout: '45', refreshCache: 'false' }, {});
  await workbench.openConfig(dataSource);
  await expect(page.getByRole('textbox', { name: /^Address/ })).toHaveValue(address);
  await expect(page.getByRole('textbox', { name: /^Timeout/ })).toHaveValue('45');
  await expect(page.getByRole('switch', { name: /^Refresh cache/ })).not.toBeChecked();
  await expect(await workbench.saveAndTest()).toContainText('2.0.1');

  const stored = await (await page.request.get(`/api/datasources/uid/${dataSource.uid}`)).json();
  expect(stored.jsonData).toEqual({ url: official.url, rpcAddress: address, timeout: '45', refreshCache: 'false' });
  expect(stored.secureJsonFields).toEqual({ password: true });
});

test('the page shows what the URL sets, and warns of an interval that is none', async ({ page, workbench }) => {
  await workbench.openConfig(
    await workbench.createDataSource({ address: `jdbc:iotdb://${address}/fleet?time_zone=Asia/Shanghai` })
  );
  await expect(page.getByRole('combobox', { name: /^Time zone/ })).toHaveAttribute('placeholder', /Asia\/Shanghai/);
  await expect(page.getByRole('textbox', { name: /^Default database/ })).toHaveAttribute('placeholder', 'fleet');
  await page.getByRole('textbox', { name: /^Minimum interval/ }).pressSequentially('ten seconds');
  await expect(page.getByText('Not saved. Enter a number and a unit')).toBeVisible();

  for (const settings of [{ address: `jdbc:iotdb://${address}/?use_ssl=1` }, { tlsAuthWithCACert: true }]) {
    await workbench.openConfig(await workbench.createDataSource(settings));
    await expect(page.getByRole('switch', { name: /^Use TLS/ })).toBeChecked();
  }
});

test('the console shows large integers and nulls as they are', async ({ page, workbench, iotdb }) => {
  const table = iotdb.tableName;
  await iotdb.table(
    `create table ${table}(n int64 field, s string field)`,
    `insert into ${table}(time, n, s) values (1, 9007199254740993, 'null'), (2, 1, null)`
  );
  await workbench.openConfig(await workbench.createDataSource({ allowStatements: true }));
  await page.getByRole('radio', { name: 'Table' }).check();
  const database = page.getByRole('textbox', { name: 'Database', exact: true });
  await database.pressSequentially('t');
  await database.press('Enter');
  await run(page, `select n, s from ${table} order by time`);
  await expect
    .poll(() => cells(results(page)))
    .toEqual([
      ['9007199254740993', 'null'],
      ['1', 'no value'],
    ]);
  await expect(results(page).locator('td').first()).toHaveCSS('font-family', /mono/i);
  await expect(page.getByTestId('test-result')).toBeHidden();
});

test('a double click runs a script once, however quick it is', async ({ page, workbench }) => {
  await workbench.openConfig(await workbench.createDataSource({ allowStatements: true }));
  let runs = 0;
  page.on('request', (request) => (runs += Number(request.url().endsWith('/statements'))));
  await page.getByRole('textbox', { name: /^Script/ }).fill('show version');
  await page.getByRole('button', { name: 'Run script' }).dblclick({ delay: 200 });
  await expect(page.getByText('1 statement, none failed')).toBeVisible();
  expect(runs).toBe(1);
});
