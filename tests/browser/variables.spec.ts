import { expect, test } from './fixtures';

const time = { from: 1000, to: 2000 };

const lookup = (name, query, options = {}) => ({
  type: 'query',
  name,
  query: { refId: 'variable', ...query },
  ...options,
});
const everything = { multi: true, includeAll: true, current: { text: ['All'], value: ['$__all'] } };

/** Each series' last value, in order. */
const lastValues = (panel) => async () =>
  Object.values(await panel.series())
    .map((points) => points.at(-1)[1])
    .sort((a, b) => a - b);

async function choose(scope, label, option) {
  await scope.getByRole('combobox', { name: label, exact: true }).fill(option);
  await scope
    .page()
    .getByRole('option', { name: new RegExp(`^${option}`) })
    .first()
    .click();
}

function plant({ prefix }) {
  const devices = { 'north.p1': [1000, 1], 'north.`p-2`': [1000, 2], 'south.p1': [1000, 3], 'south.old': [5, 4] };
  return Object.entries(devices).map(
    ([device, point]) => `insert into ${prefix}.${device}(time, temp) values (${point.join()})`
  );
}

function fleet({ tableName }) {
  return [
    `create table ${tableName} (depot string tag, truck string tag, speed double field)`,
    `insert into ${tableName}(time, depot, truck, speed) values
      (1000, 'north', 'T-1', 10), (1000, 'o''hare', 'T-2', 20), (1000, 'south', 'T-3', 30), (5, 'south', 'T-4', 40)`,
  ];
}

test('the variable editor lists from a picker and from SQL', async ({ page, workbench, iotdb }) => {
  const { prefix, tableName } = iotdb;
  await iotdb.tree(...plant(iotdb));
  await iotdb.table(...fleet(iotdb));
  await workbench.openDashboard({ time }, '?editview=variables');
  await page.getByRole('button', { name: 'New variable' }).click();
  const editor = page.getByRole('group', { name: 'Variable query' });
  const preview = page.getByRole('list', { name: 'Preview of values' }).getByRole('listitem');
  const typePath = async (label, path) => {
    await editor.getByRole('combobox', { name: label }).fill(path);
    await editor.getByRole('combobox', { name: label }).press('Enter');
  };

  await choose(editor, 'List', 'Child nodes');
  await typePath('Parent', prefix);
  await expect(preview).toHaveText(['north', 'south']);

  await choose(editor, 'List', 'Devices');
  await typePath('Devices', `${prefix}.south.*`);
  await expect(preview).toHaveText([`${prefix}.south.old`, `${prefix}.south.p1`]);
  await editor.getByText('Only with data', { exact: true }).click();
  await expect(preview).toHaveText([`${prefix}.south.p1`]);

  await choose(editor, 'List', 'Measurements');
  await expect(preview).toHaveText(['temp']);

  await choose(editor, 'List', 'Tag values');
  await choose(editor, 'Database', 't');
  await choose(editor, 'Table', tableName);
  await choose(editor, 'Tag', 'depot');
  await expect(preview).toHaveText(['north', "o'hare", 'south']);

  await choose(editor, 'List', 'Any query');
  await editor.getByRole('code').click();
  await page.keyboard.insertText(
    `select depot as __text, truck as __value from ${tableName} where speed < 25 order by 2`
  );
  await page.getByLabel('Variable name').click();
  await expect(preview).toHaveText(['north', "o'hare"]);
  await expect(preview.last()).toHaveAttribute('title', 'T-2');
});

test('variables chain, combine in one path, repeat panels and follow the time range', async ({
  page,
  workbench,
  iotdb,
}) => {
  const { prefix } = iotdb;
  await iotdb.tree(...plant(iotdb));
  const series = [`${prefix}.$site.$device.temp`];
  const uid = await workbench.openDashboard({
    time,
    templating: {
      list: [
        lookup('site', { lookup: { kind: 'nodes', path: prefix } }, everything),
        lookup(
          'device',
          { lookup: { kind: 'nodes', path: `${prefix}.$site`, inRange: true } },
          { ...everything, refresh: 2 }
        ),
        lookup('any', { lookup: { kind: 'nodes', path: `${prefix}.north` } }, { ...everything, allValue: '*' }),
      ],
    },
    panels: [
      { title: 'Chosen', targets: [{ series, read: 'latest' }] },
      { title: 'Site $site', repeat: 'site', targets: [{ series, read: 'latest' }] },
      { title: 'Custom All', targets: [{ series: [`${prefix}.south.[[any]].temp`], read: 'latest' }] },
    ],
  });
  const shown = (title) => expect.poll(lastValues(workbench.panel(title)));

  // `old` has no point in the range, so All leaves it out; the custom All is a wildcard, and does not.
  await shown('Chosen').toEqual([1, 2, 3]);
  await shown('Site north').toEqual([1, 2]);
  await shown('Site south').toEqual([3]);
  await shown('Custom All').toEqual([3, 4]);

  await page.goto(`/d/${uid}?var-site=south&from=${new Date(0).toISOString()}&to=${new Date(2000).toISOString()}`);
  await shown('Chosen').toEqual([3, 4]);
  await expect(workbench.panel('Site north').locator).toBeHidden();
  expect((await workbench.saveDashboard()).panels[0].targets[0]).not.toHaveProperty('variables');
});

test('table variables chain through filters and go into SQL as text', async ({ page, workbench, iotdb }) => {
  await iotdb.table(...fleet(iotdb));
  const from = { model: 'table', database: 't', table: iotdb.tableName };
  const filters = [{ key: 'depot', operator: '=|', values: ['$depot'] }];
  const sql = `select time, truck, speed from ${from.table} where depot in ($depot) and truck in (\${truck:sqlstring})`;
  await workbench.openDashboard({
    time,
    templating: {
      list: [
        lookup(
          'depot',
          { ...from, lookup: { kind: 'tagValues', tag: 'depot' } },
          { multi: true, current: { value: ['north'] } }
        ),
        lookup('truck', { ...from, filters, lookup: { kind: 'tagValues', tag: 'truck' } }, everything),
      ],
    },
    panels: [{ title: 'Speed', targets: [{ model: 'table', database: 't', sql }] }],
  });
  await expect.poll(lastValues(workbench.panel('Speed'))).toEqual([10]);

  await page.getByLabel('depot', { exact: true }).click();
  await page.getByRole('option', { name: "o'hare" }).click();
  await page.keyboard.press('Tab');
  await expect.poll(lastValues(workbench.panel('Speed'))).toEqual([10, 20]);
});

test('ad hoc filters offer and apply table tags and tree labels', async ({ page, workbench, iotdb }) => {
  const { prefix, tableName } = iotdb;
  await iotdb.tree(...plant(iotdb));
  await iotdb.table(...fleet(iotdb));
  const inTable = { model: 'table', database: 't' };
  await workbench.openDashboard({
    time,
    templating: { list: [{ type: 'adhoc', name: 'Filters' }] },
    panels: [
      { title: 'Tree', targets: [{ series: [`${prefix}.*.*.temp`] }] },
      { title: 'Builder', targets: [{ ...inTable, table: tableName, columns: ['speed'] }] },
      {
        title: 'SQL',
        targets: [
          { ...inTable, sql: `select time, truck, speed from ${tableName} where $__timeFilter and $__adHocFilters` },
        ],
      },
    ],
  });
  const shown = (title) => expect.poll(lastValues(workbench.panel(title)));
  const pick = (name) => page.getByRole('option', { name }).first().click();
  await shown('Tree').toEqual([1, 2, 3]);

  await page.getByPlaceholder('+ label = value').click();
  await expect(page.getByRole('option')).toHaveText(['depot', 'device', 'measurement', 'truck']);
  await pick('depot');
  await pick('One of');
  await expect(page.getByRole('option')).toHaveText(['north', "o'hare", 'south']);
  await pick("o'hare");
  await pick('south');
  await page.getByRole('button', { name: 'Apply' }).click();
  await shown('Builder').toEqual([20, 30]);
  await shown('SQL').toEqual([20, 30]);
  await expect.poll(() => workbench.panel('Tree').notices()).toEqual([expect.stringContaining('depot')]);

  await page.getByPlaceholder('+ label = value').click();
  await pick('device');
  await pick('Not equal');
  await pick('p-2');
  await shown('Tree').toEqual([1, 3]);
});
