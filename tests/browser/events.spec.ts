import { expect, test } from './fixtures';

const time = { from: 1000, to: 9000 };

test('annotations come from events, from states and from rows', async ({ page, workbench, iotdb }) => {
  const { prefix, tableName } = iotdb;
  await iotdb.tree(
    `insert into ${prefix}.pump(time, temp) values (1000, 1), (9000, 2)`,
    `insert into ${prefix}.pump(time, event) values (500, 'too early'), (2500, 'belt changed')`,
    `insert into ${prefix}.pump(time, state) values (10, 'fault'), (2000, 'running'), (4000, 'idle'), (5000, 'idle')`
  );
  await iotdb.table(
    `create table ${tableName} (truck string tag, end_time timestamp field, goal string field)`,
    `insert into ${tableName}(time, truck, end_time, goal) values (3000, 'T-1', 6000, 'Harbour')`
  );
  const sql = `select time, end_time as timeEnd, goal as text, truck as tags from ${tableName} where $__timeFilter(time)`;
  const rows = { model: 'table', database: 't', sql, annotation: { kind: 'rows' } };
  await workbench.openDashboard(
    {
      time,
      annotations: {
        list: [
          { name: 'States', target: { refId: 'Anno', series: [`${prefix}.pump.state`] } },
          { name: 'Events', target: { refId: 'Anno', sql: `select event from ${prefix}.pump where $__timeFilter` } },
          { name: 'Trips', target: { refId: 'Anno', ...rows } },
        ],
      },
      panels: [{ title: 'Temp', targets: [{ series: [`${prefix}.pump.temp`] }] }],
    },
    '?editview=annotations'
  );

  const editor = page.getByRole('group', { name: 'Annotation query' });
  await expect(page.getByText('Events found: 3')).toBeVisible();
  await editor.getByRole('radio', { name: 'States' }).check();
  await editor.getByLabel('Leave out').fill('running');
  await editor.getByLabel('Leave out').press('Enter');
  await expect(page.getByText('Events found: 2')).toBeVisible();
  await page.getByRole('button', { name: 'Back to dashboard' }).click();

  const marks = async () =>
    (await workbench.panel('Temp').annotations())
      .map(({ time, timeEnd, text, tags }) => [time, timeEnd ?? null, text, tags])
      .sort(([a], [b]) => a - b);
  await expect.poll(marks).toEqual([
    [1000, 2000, 'fault', [`${prefix}.pump`]],
    [2500, null, 'belt changed', [`${prefix}.pump`]],
    [3000, 6000, 'Harbour', ['T-1']],
    [4000, 9000, 'idle', [`${prefix}.pump`]],
  ]);
});

test('a filtered state ends at the next point, and the last one at the present', async ({ workbench, iotdb }) => {
  const now = Date.now();
  const [first, second, third] = [now - 3000_000, now - 2000_000, now - 1000_000];
  const pump = `${iotdb.prefix}.pump`;
  await iotdb.tree(
    `insert into ${pump}(time, state, temp) values (${first}, 'fault', 1), (${second}, 'run', 2), (${third}, 'fault', 3)`
  );
  const filters = [{ key: 'state', operator: '=', value: 'fault' }];
  const target = { refId: 'Anno', series: [`${pump}.state`], filters, annotation: { kind: 'states' } };
  await workbench.openDashboard({
    time: { from: now - 3600_000, to: now + 3600_000 },
    annotations: { list: [{ name: 'Faults', target }] },
    panels: [{ title: 'Temp', targets: [{ series: [`${pump}.temp`] }] }],
  });
  const regions = async () => (await workbench.panel('Temp').annotations()).sort((a, b) => a.time - b.time);
  await expect.poll(regions).toMatchObject([{ time: first, timeEnd: second }, { time: third }]);
  const [, { timeEnd }] = await regions();
  expect(timeEnd).toBeGreaterThanOrEqual(now);
  expect(timeEnd).toBeLessThanOrEqual(Date.now());
});

test('an annotation’s text arrives whole', async ({ page, workbench, iotdb }) => {
  const pump = `${iotdb.prefix}.pump`;
  await iotdb.tree(`insert into ${pump}(time, alarm, temp) values (2000, 'Level<min, pump off', 1)`);
  await workbench.openDashboard({
    time,
    annotations: { list: [{ name: 'Alarms', target: { refId: 'Anno', series: [`${pump}.alarm`] } }] },
    panels: [{ title: 'Temp', targets: [{ series: [`${pump}.temp`] }] }],
  });
  await expect(page.getByRole('img', { name: /^Event/ })).toHaveAccessibleName(/· Level<min, pump off ·/);
});

test('text series show as logs in Explore, newest first', async ({ page, workbench, iotdb }) => {
  await iotdb.tree(
    `insert into ${iotdb.prefix}.a(time, event) values (1000, 'started'), (3000, '<b>stopped</b>')`,
    `insert into ${iotdb.prefix}.b(time, event) values (2000, 'door open')`
  );
  await workbench.explore({ series: [`${iotdb.prefix}.*.event`], format: 'logs' }, time);
  await expect(page.getByTestId('log-body')).toHaveText(['<b>stopped</b>', 'door open', 'started']);
  await expect(page.getByRole('list', { name: 'Log lines' }).getByRole('listitem').nth(1)).toContainText(
    `${iotdb.prefix}.b`
  );
});
