// The workbench itself: what other tests rely on it for, and where it must be as strict as Grafana.
import { expect, test } from './fixtures';

const time = { from: 0, to: 5000 };

test('Explore graphs the inserted points, and shows a failed query’s error beside them', async ({
  workbench,
  iotdb,
}) => {
  await iotdb.tree(`insert into ${iotdb.prefix}.pump(time, flow) values (1000, 1.5), (2000, 2.5)`);
  const good = { sql: `select flow from ${iotdb.prefix}.pump where $__timeFilter`, legend: 'flow' };
  await workbench.explore([good, { sql: 'select from' }], time);

  await expect(workbench.panel('Graph').locator.locator('canvas')).toBeVisible();
  expect(await workbench.panel('Graph').series()).toEqual({
    flow: [
      [1000, 1.5],
      [2000, 2.5],
    ],
  });
  await expect(workbench.query('B').getByTestId('query-error')).toContainText('line 1');
  await expect(workbench.query('A').getByTestId('query-error')).toHaveCount(0);
});

test('a panel’s expression pairs two queries by device, with the dashboard’s variables in them', async ({
  workbench,
  iotdb,
}) => {
  await iotdb.tree(
    `insert into ${iotdb.prefix}.a(time, volts, amps) values (1000, 230.0, 2.0), (2000, 240.0, 3.0)`,
    `insert into ${iotdb.prefix}.b(time, volts, amps) values (1000, 110.0, 5.0)`,
    `insert into ${iotdb.prefix}.c(time, volts, amps) values (1000, 1.0, 1.0)`
  );
  const read = (name: string) => ({
    sql: `select ${name} from ${iotdb.prefix}.$device where $__timeFilter`,
    hide: true,
  });
  const power = { datasource: { type: '__expr__', uid: '__expr__' }, type: 'math', expression: '$A * $B' };
  await workbench.openDashboard({
    time,
    templating: {
      list: [{ name: 'device', type: 'custom', query: 'a,b,c', multi: true, current: { value: ['a', 'b'] } }],
    },
    panels: [{ title: 'Power', targets: [read('volts'), read('amps'), power] }],
  });

  await expect
    .poll(() => workbench.panel('Power').series())
    .toEqual({
      [`C ${iotdb.prefix}.a`]: [
        [1000, 460],
        [2000, 720],
      ],
      [`C ${iotdb.prefix}.b`]: [[1000, 550]],
    });
});

test('a rule made from a panel has an instance for each device that the panel showed', async ({
  page,
  workbench,
  iotdb,
}) => {
  const now = Date.now();
  await iotdb.tree(
    ...Object.entries({ a: 7, b: -3, c: 1 }).map(
      ([device, v]) => `insert into ${iotdb.prefix}.${device}(time, v) values (${now - 1000}, ${v}.0)`
    )
  );
  await workbench.openDashboard({
    templating: {
      list: [{ name: 'device', type: 'custom', query: 'a,b,c', multi: true, current: { value: ['a', 'b'] } }],
    },
    panels: [{ title: 'V', targets: [{ sql: `select v from ${iotdb.prefix}.$device where $__timeFilter` }] }],
  });
  await workbench.panel('V').locator.hover();
  await page.getByRole('button', { name: 'Menu for panel V' }).click();
  await page.getByRole('menuitem', { name: 'New alert rule' }).click();
  await page.getByRole('region', { name: 'Instances' }).getByRole('button', { name: 'Preview' }).click();

  await expect(workbench.instances().locator('td')).toHaveText([
    ...['Alerting', `device=${iotdb.prefix}.a`, '7', '1'],
    ...['Normal', `device=${iotdb.prefix}.b`, '-3', '0'],
  ]);
});

test('a password reaches the plugin, survives a save that leaves it out, and never comes back', async ({
  request,
  workbench,
}) => {
  const { uid } = await workbench.createDataSource({}, { password: 'root', tlsClientKey: 'hush-hush' });
  const path = `/api/datasources/uid/${uid}`;
  const stored = await (await request.get(path)).json();
  const saved = await request.put(path, { data: stored });

  expect(stored.secureJsonFields).toEqual({ password: true, tlsClientKey: true });
  await expect(await request.get(`${path}/health`)).toBeOK();
  for (const response of [saved, await request.get(path), await request.get('/api/frontend/settings')]) {
    expect(await response.text()).not.toContain('hush-hush');
  }
  await request.put(path, { data: { ...stored, secureJsonData: { password: 'wrong' } } });
  expect((await request.get(`${path}/health`)).status()).toBe(400);
});

test('the role reaches the plugin, and other sites reach nothing', async ({ request, workbench }) => {
  const { uid } = await workbench.createDataSource({ allowStatements: true });
  const status = async (headers) => {
    const data = { model: 'tree', statements: ['show version'] };
    return (await request.post(`/api/datasources/uid/${uid}/resources/statements`, { data, headers })).status();
  };

  expect(await status({})).toBe(200);
  expect(await status({ Cookie: 'workbench_role=Editor' })).toBe(403);
  expect(await status({ Origin: 'http://elsewhere.example' })).toBe(403);
  expect(await status({ Host: 'elsewhere.example' })).toBe(403);
});

test('a live query whose first read failed loses the error when it recovers', async ({ page, workbench, iotdb }) => {
  const at = Date.now() - 1000;
  await iotdb.tree(`insert into ${iotdb.prefix}.pump(time, flow) values (${at}, 1.5)`);
  await page.route('**/api/ds/query*', (route) => route.fulfill({ status: 502, json: { message: 'Bad gateway' } }));
  // An answer without frames is filed under A unless it has a key, so the query must be another.
  const query = { refId: 'B', series: [`${iotdb.prefix}.pump.flow`], legend: 'flow', live: true };
  await workbench.openDashboard({ panels: [{ title: 'Flow', targets: [query] }] });
  await expect.poll(() => workbench.panel('Flow').errors()).toEqual(['Bad gateway']);

  await page.unroute('**/api/ds/query*');
  await expect.poll(() => workbench.panel('Flow').series()).toEqual({ flow: [[at, 1.5]] });
  expect(await workbench.panel('Flow').errors()).toEqual([]);
});
