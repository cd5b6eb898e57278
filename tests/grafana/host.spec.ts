// What only Grafana's own pages and server can prove.
import { expect, test } from '@grafana/plugin-e2e';

const datasource = { type: 'native-iotdb-datasource', uid: 'iotdb' };
const temps = { refId: 'A', datasource, series: ['root.plant.*.temp'] };
const events = {
  refId: 'A',
  datasource,
  model: 'table',
  database: 'fleet',
  table: 'events',
  columns: ['message', 'level'],
  format: 'logs',
};

async function saveDashboard(request, panel, more = {}) {
  const panels = [
    { id: 1, title: 'Panel', type: 'timeseries', gridPos: { x: 0, y: 0, w: 24, h: 10 }, datasource, ...panel },
  ];
  const dashboard = { title: `Test ${crypto.randomUUID()}`, schemaVersion: 41, panels, ...more };
  const response = await request.post('/api/dashboards/db', { data: { dashboard } });
  await expect(response).toBeOK();
  return { uid: (await response.json()).uid };
}

function explore(page, query) {
  const panes = { a: { datasource: datasource.uid, queries: [query], range: { from: 'now-6h', to: 'now' } } };
  return page.goto(`/explore?schemaVersion=1&panes=${encodeURIComponent(JSON.stringify(panes))}`);
}

test('a Mixed panel with a live query draws', async ({ request, gotoDashboardPage }) => {
  const mixed = { type: 'datasource', uid: '-- Mixed --' };
  const dashboard = await gotoDashboardPage(
    await saveDashboard(request, { datasource: mixed, targets: [{ ...temps, live: true }] })
  );
  await expect(dashboard.getPanelByTitle('Panel').locator).toContainText('boiler');
});

test('a panel of the official plugin keeps its query on a change of data source', async ({
  request,
  gotoPanelEditPage,
  page,
}) => {
  const official = { type: 'apache-iotdb-datasource', uid: 'official' };
  const installed = await request.get(`/api/plugins/${official.type}/settings`);
  test.skip(!installed.ok(), 'This needs the official plugin beside this one.');
  await request.post('/api/datasources', { data: { ...official, name: 'Official', access: 'proxy' } });
  const targets = [{ refId: 'A', datasource: official, expression: ['temp'], prefixPath: ['root.plant.boiler'] }];
  const editor = await gotoPanelEditPage({
    dashboard: await saveDashboard(request, { datasource: official, targets }),
    id: '1',
  });
  await editor.datasource.set('IoTDB');
  await expect(page.getByText('The official IoTDB plugin stored this query')).toBeVisible();
});

test('a SQL expression gets a kept table', async ({ request, grafanaVersion }) => {
  const [major, minor] = grafanaVersion.split('.').map(Number);
  test.skip(major * 100 + minor < 1302, 'SQL expressions are on by default from Grafana 13.2.');
  const queries = [
    { ...temps, read: 'latest', format: 'table', keepTable: true },
    {
      refId: 'B',
      datasource: { type: '__expr__', uid: '__expr__' },
      type: 'sql',
      expression: "SELECT Device FROM A WHERE Device LIKE '%boiler'",
    },
  ];
  const response = await request.post('/api/ds/query', { data: { from: 'now-1h', to: 'now', queries } });
  expect((await response.json()).results.B.frames[0].data.values).toEqual([['root.plant.boiler']]);
});

test('a click on a device cell adds an ad hoc filter', async ({ request, gotoDashboardPage, page }) => {
  const panel = { type: 'table', targets: [{ ...temps, read: 'latest', format: 'table' }] };
  const templating = { list: [{ type: 'adhoc', name: 'filters', datasource }] };
  const table = (await gotoDashboardPage(await saveDashboard(request, panel, { templating }))).getPanelByTitle(
    'Panel'
  ).locator;
  await table.getByText('root.plant.boiler').hover();
  await table.getByRole('button', { name: 'Filter for value' }).first().click();
  await expect(page).toHaveURL(/var-filters=Device/);
  await expect(table).not.toContainText('pump1');
});

test('Explore asks for the volume of logs, and tails them', async ({ page }) => {
  const volume = page.waitForResponse((response) => Boolean(response.request().postData()?.includes('"logsVolume"')));
  await explore(page, events);
  expect((await volume).ok()).toBe(true);
  await page.getByRole('button', { name: 'Live', exact: true }).click();
  await expect(page.getByRole('button', { name: /Exit live mode/ })).toBeVisible();
  await page.waitForResponse((response) => Boolean(response.request().postData()?.includes('"events"')));
});

test('Explore graphs a boolean', async ({ page }) => {
  await explore(page, { ...temps, series: ['root.plant.*.valve'] });
  await expect(page.getByRole('heading', { name: 'Graph' })).toBeVisible();
});

test('the included dashboard opens on the data source that imported it', async ({ request }) => {
  const inputs = [{ name: '*', type: 'datasource', pluginId: datasource.type, value: datasource.uid }];
  // The demo provisions the same dashboard, which an import cannot replace.
  const dashboard = await (await request.get(`/public/plugins/${datasource.type}/dashboards/server.json`)).json();
  const imported = await request.post('/api/dashboards/import', {
    data: { inputs, overwrite: true, dashboard: { ...dashboard, uid: 'imported', title: 'Imported' } },
  });
  await expect(imported).toBeOK();
  const stored = await (await request.get('/api/dashboards/uid/imported')).json();
  expect(stored.dashboard.templating.list[0].current.value).toBe(datasource.uid);
});
