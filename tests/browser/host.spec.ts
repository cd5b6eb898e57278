// The plugin under the rules of Grafana's own pages.
import { combobox, openSqlPreview, option, storedQueries, time, typeInto } from './editor/controls';
import { expect, test } from './fixtures';

async function fleet(iotdb) {
  const table = iotdb.tableName;
  await iotdb.table(
    `create table ${table}(depot string tag, truck string tag, v double field)`,
    `insert into ${table}(time, depot, truck, v) values
      (1000, 'north', 'T-1', 1), (1000, 'north', 'T-2', 3), (1000, 'south', 'T-3', 10), (9000, 'north', 'T-late', 1)`
  );
  return { model: 'table', database: 't', table, columns: ['v'] };
}

test('a live query does not hold up a Mixed panel', async ({ workbench, iotdb, dataSource }) => {
  const now = Date.now();
  await iotdb.tree(`insert into ${iotdb.prefix}.a(time, v) values (${now}, 1)`);
  const targets = [{ datasource: dataSource, series: [`${iotdb.prefix}.a.v`], live: true }];
  await workbench.openDashboard({
    panels: [{ title: 'Mixed', datasource: { type: 'datasource', uid: '-- Mixed --' }, targets }],
  });
  await expect.poll(() => workbench.panel('Mixed').series()).toEqual({ 'a v': [[now, 1]] });
  expect(await workbench.panel('Mixed').notices()).toEqual([expect.stringContaining('Mixed data source')]);
});

test('a panel of the official plugin keeps its query, which converts to the builder', async ({
  page,
  workbench,
  iotdb,
  dataSource,
}) => {
  await iotdb.tree(`insert into ${iotdb.prefix}.a(time, v) values (1000, 4)`);
  const datasource = { type: 'apache-iotdb-datasource', uid: 'official' };
  const targets = [{ expression: ['v'], prefixPath: [`${iotdb.prefix}.a`] }];
  await workbench.openDashboard({ time, panels: [{ title: 'Old', datasource, targets }] }, '?editPanel=1');
  await page.getByRole('combobox', { name: 'Data source' }).fill(dataSource.uid);
  await page.getByRole('option', { name: `IoTDB ${dataSource.uid}` }).click();
  const values = async () => Object.values(await workbench.panel('Old').series());
  await expect.poll(values).toEqual([[[1000, 4]]]);

  await page.getByRole('button', { name: 'Convert…' }).click();
  await page.getByRole('button', { name: 'Use this query' }).click();
  await expect(combobox(workbench.query(), 'Path 1')).toHaveValue(`${iotdb.prefix}.a.v`);
  await expect.poll(() => workbench.panel('Old').series()).toEqual({ 'a v': [[1000, 4]] });
});

test('the minimum interval sets the automatic buckets', async ({ workbench, iotdb }) => {
  await iotdb.tree(`insert into ${iotdb.prefix}.a(time, v) values (1000, 1), (4000, 3)`);
  const datasource = await workbench.createDataSource({ timeInterval: '>10s' });
  const targets = [{ series: [`${iotdb.prefix}.a.v`], read: 'aggregate' }];
  await workbench.openDashboard({ time, panels: [{ title: 'Mean', datasource, targets }] });
  await expect.poll(() => workbench.panel('Mean').series()).toEqual({ 'a v': [[0, 2]] });
});

test('a query that has left its dashboard shows the values that it brought along', async ({
  page,
  workbench,
  iotdb,
}) => {
  const { prefix } = iotdb;
  await iotdb.tree(
    `insert into ${prefix}.a(time, v) values (1000, 1)`,
    `insert into ${prefix}.b(time, v) values (1000, 2)`
  );
  const adHocFilters = [{ key: 'device', operator: '!=', value: `${prefix}.b` }];
  await workbench.explore({ series: `${prefix}.$d.v`, variables: { d: ['a'] }, adHocFilters }, time);
  const editor = workbench.query();
  await expect(editor.getByRole('group', { name: 'Path 1' })).toContainText('1 series');

  await typeInto(editor, '$d', 'b');
  await expect(editor.getByRole('group', { name: 'Path 1' })).toContainText('2 series');
  await editor.getByRole('button', { name: /^Remove device !=/ }).click();
  await expect.poll(() => workbench.panel('Graph').series()).toEqual({ 'a v': [[1000, 1]], 'b v': [[1000, 2]] });
  expect(storedQueries(page)[0]).not.toHaveProperty('adHocFilters');
});

test('a click on a cell filters the dashboard, and narrows the values of other keys', async ({
  page,
  workbench,
  iotdb,
}) => {
  const query = await fleet(iotdb);
  await workbench.openDashboard({
    time,
    templating: { list: [{ name: 'filters', type: 'adhoc' }] },
    panels: [
      { title: 'Rows', type: 'table', targets: [{ ...query, format: 'table' }] },
      { title: 'Lines', targets: [query] },
    ],
  });
  const cell = workbench.panel('Rows').locator.getByRole('cell').filter({ hasText: 'north' }).first();
  await cell.hover();
  await cell.getByRole('button', { name: 'Filter for value' }).click();
  await expect
    .poll(async () => Object.keys(await workbench.panel('Lines').series()))
    .toEqual(['north T-1 v', 'north T-2 v']);

  await page
    .getByRole('combobox', { name: /filter/i })
    .or(page.getByPlaceholder(/filter|label/i))
    .first()
    .click();
  await option(page, 'truck').click();
  await option(page, /^=\s*Equals/).click();
  await expect(page.getByRole('option')).toHaveText(['T-1', 'T-2']);
});

test('a Group by variable splits a table by the keys that it has', async ({ workbench, iotdb }) => {
  const trucks = await fleet(iotdb);
  const targets = [{ ...trucks, read: 'aggregate', interval: '1h' }];
  const doubled = { datasource: { type: '__expr__', uid: '__expr__' }, type: 'math', expression: '$A * 2' };
  const current = { value: ['depot', 'other'], text: ['depot', 'other'] };
  await workbench.openDashboard({
    time,
    templating: { list: [{ name: 'by', type: 'groupby', current }] },
    annotations: { list: [{ name: 'Means', target: { refId: 'Anno', ...targets[0] } }] },
    panels: [
      { title: 'Mean', targets },
      { title: 'Doubled', targets: [{ ...targets[0], hide: true }, doubled] },
      { title: 'Latest', targets: [{ ...trucks, read: 'latest' }] },
    ],
  });
  const values = (title) => async () => Object.values(await workbench.panel(title).series()).map(([[, v]]) => v);
  const marks = async () => (await workbench.panel('Mean').annotations()).map(({ text }) => text);
  await expect
    .poll(() => workbench.panel('Mean').series())
    .toEqual({ 'north v (avg)': [[0, 2]], 'south v (avg)': [[0, 10]] });
  await expect.poll(values('Doubled')).toEqual([4, 20]);
  await expect.poll(values('Latest')).toEqual([1, 3, 10]);
  await expect.poll(marks).toEqual(['1', '3', '10']);
});

test('a variable has a definition, and searches on the server', async ({ page, workbench, iotdb }) => {
  const { model, database, table } = await fleet(iotdb);
  const query = { refId: 'variable', model, database, table, lookup: { kind: 'tagValues', tag: 'truck' } };
  await workbench.openDashboard(
    { time, templating: { list: [{ name: 'truck', type: 'query', query }] } },
    '?editview=variables'
  );
  await page.getByText('Search on server', { exact: true }).click();
  await expect(page.getByText(`Definition: Tag values of truck in t.${table}`)).toBeVisible();
  await page.getByRole('button', { name: 'Back to dashboard' }).click();

  const searched = page.waitForResponse((response) =>
    /"__searchFilter":\["lat"\]/.test(response.request().postData() ?? '')
  );
  await page.getByRole('combobox').first().pressSequentially('lat');
  const { results } = await (await searched).json();
  expect(results.variable.frames[0].data.values).toEqual([['T-late']]);
});

test('the workbench tells why an annotation failed, and asks before it deletes', async ({
  page,
  workbench,
  dataSource,
  pageErrors,
}) => {
  const target = { refId: 'Anno', sql: 'selekt 1' };
  await workbench.openDashboard({ annotations: { list: [{ name: 'Broken', target }] } }, '?editview=annotations');
  await expect(page.getByTestId('error')).toContainText('read-only');
  pageErrors.length = 0;

  await workbench.openConfig(dataSource);
  await page.getByRole('button', { name: 'Delete' }).click();
  await expect(page.getByRole('dialog')).toContainText('Delete the data source?');
});

test('a rule’s SQL preview is for the rule’s range', async ({ page, workbench, iotdb, dataSource }) => {
  await iotdb.tree(`insert into ${iotdb.prefix}.a(time, v) values (1000, 1)`);
  const query = { refId: 'A', datasource: dataSource, series: [`${iotdb.prefix}.a.v`] };
  await page.goto(`/alerting/new?seconds=90&queries=${encodeURIComponent(JSON.stringify([query]))}`);
  const preview = await openSqlPreview(workbench.query());
  await expect(preview).toContainText('time >=');
  const [, from, to] = /time >= (\d+) AND time <= (\d+)/.exec((await preview.textContent())!)!;
  expect(Number(to) - Number(from)).toBe(90_000);
});
