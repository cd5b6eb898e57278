import { pick, storedQueries, typeInto } from './editor/controls';
import { expect, test } from './fixtures';

async function events(iotdb, rows) {
  const table = iotdb.tableName;
  await iotdb.table(
    `create table ${table}(truck string tag, level string field, message string field)`,
    `insert into ${table}(time, truck, level, message) values ${rows.join(', ')}`
  );
  return { model: 'table', database: 't', table, columns: ['message', 'level'], format: 'logs' };
}

test('logs have a volume over the whole range, filters that toggle, and a context', async ({
  page,
  workbench,
  iotdb,
}) => {
  const rows = Array.from(
    { length: 30 },
    (_, i) => `(${i * 1000}, 'T-${i % 2}', '${i % 3 ? 'info' : 'error'}', 'line ${i}')`
  );
  const query = await events(iotdb, rows);
  await workbench.explore({ ...query, limit: 4, where: "level = 'error'" }, { from: 0, to: 20_000 });
  const bodies = page.getByTestId('log-body');
  await expect(bodies).toHaveText(['line 18', 'line 15', 'line 12', 'line 9']);
  const { error } = await workbench.panel('Logs volume').series();
  expect(error.reduce((sum, [, count]) => sum + count, 0)).toBe(7);

  const firstLine = page.getByRole('list', { name: 'Log lines' }).getByRole('listitem').first();
  await firstLine.getByRole('button', { name: 'truck', pressed: false }).click();
  await expect(bodies).toHaveText(['line 18', 'line 12', 'line 6', 'line 0']);
  await firstLine.getByRole('button', { name: 'truck', pressed: true }).click();
  await expect(bodies).toHaveText(['line 18', 'line 15', 'line 12', 'line 9']);

  await firstLine.getByRole('button', { name: 'Show context' }).click();
  const ofTruck = Array.from({ length: 15 }, (_, i) => `line ${28 - 2 * i}`);
  await expect(page.getByRole('dialog').locator('p')).toHaveText(ofTruck);
});

test('the filter buttons work on SQL too', async ({ page, workbench, iotdb }) => {
  const { table, ...query } = await events(iotdb, ["(1000, 'T-0', 'info', 'a')", "(2000, 'T-1', 'info', 'b')"]);
  await workbench.explore({ ...query, rawSql: `SELECT time, truck, message FROM ${table}` }, { from: 0, to: 5000 });
  const bodies = page.getByTestId('log-body');
  await expect(bodies).toHaveText(['b', 'a']);
  const firstLine = page.getByRole('list', { name: 'Log lines' }).getByRole('listitem').first();
  await firstLine.getByRole('button', { name: 'truck', pressed: false }).click();
  await expect(bodies).toHaveText(['b']);
  await firstLine.getByRole('button', { name: 'truck', pressed: true }).click();
  await expect(bodies).toHaveText(['b', 'a']);
});

test('Explore’s live tail appends log lines', async ({ page, workbench, iotdb }) => {
  const query = await events(iotdb, [`(${Date.now() - 5000}, 'T-1', 'info', 'old')`]);
  await workbench.explore(query);
  await page.getByRole('button', { name: 'Live tail' }).click();
  await expect(page.getByTestId('log-body')).toHaveText(['old']);
  await iotdb.table(
    `insert into ${query.table}(time, truck, level, message) values (${Date.now()}, 'T-2', 'info', 'new')`
  );
  await expect(page.getByTestId('log-body')).toHaveText(['new', 'old']);
});

test('logs of a table start with its message', async ({ page, workbench, iotdb }) => {
  const { model, database, table } = await events(iotdb, [`(${Date.now()}, 'T-1', 'info', 'door open')`]);
  await workbench.explore({ model, database });
  await typeInto(workbench.query(), 'Table', table);
  await expect.poll(() => storedQueries(page)[0].columns).toEqual(['message']);
  await pick(workbench.query(), 'Format', 'Logs');
  await expect.poll(() => storedQueries(page)[0].columns).toEqual(['message', 'level']);
  await expect(page.getByTestId('log-body')).toHaveText(['door open']);
});
