// A plant's own questions, asked from an empty panel by typing.
import { expect, test } from '../fixtures';
import { add, combobox, fill, option, pick, storedQueries, typeInto } from './controls';

const MINUTE = 60_000;
const hour = { from: 60 * MINUTE, to: 120 * MINUTE };
const at = (minute: number) => hour.from + minute * MINUTE;

test.beforeEach(async ({ iotdb }) => {
  const insert = (name: string, byMinute: object) => {
    const rows = Object.entries(byMinute).map(([minute, value]) => `(${at(Number(minute))}, ${JSON.stringify(value)})`);
    return `insert into ${iotdb.prefix}.m1(time, ${name}) values ${rows.join()}`;
  };
  await iotdb.tree(
    `create timeseries ${iotdb.prefix}.m1.power with datatype=DOUBLE attributes(unit='kW')`,
    insert('state', { '-10': 'run', 20: 'jam', 25: 'run', 40: 'starved', 55: 'jam', 57: 'run' }),
    insert('temp', { 5: 70, 15: 90, 25: 50, 35: 80, 45: 88, 55: 30 }),
    insert('power', { '-10': 300, 20: 30, 30: 300, 50: 30 }),
    insert('tonnes', { '-1': 100, 19: 102, 49: 104 })
  );
});

async function typePath(editor, path: string) {
  await editor.getByRole('button', { name: 'Type a path' }).press('Enter');
  await editor.page().keyboard.insertText(path);
  await editor.page().keyboard.press('Enter');
}

async function addCondition(editor, key: string, operator: string) {
  await add(editor, 'While');
  await typeInto(editor, 'While 1 key', key);
  await typeInto(editor, 'While 1 operator', operator);
}

async function openEmptyPanel(workbench, page, type: string) {
  await workbench.openDashboard({ time: hour, panels: [{ type, title: 'New', targets: [{}] }] }, '?editPanel=1');
  const editor = workbench.query();
  await expect(editor.getByLabel('Search series')).toBeVisible();
  await expect(page.getByRole('button', { name: 'Add While' })).toHaveCount(0);
  return editor;
}

test('a downtime Pareto', async ({ page, workbench, iotdb }) => {
  const editor = await openEmptyPanel(workbench, page, 'table');
  await typePath(editor, `${iotdb.prefix}.m1.state`);
  await pick(editor, 'Read', 'Aggregate');
  await typeInto(editor, 'Aggregates', 'Duration');
  await typeInto(editor, 'Interval', 'whole');
  await typeInto(editor, 'Split by value', 'state');
  await addCondition(editor, 'state', 'is not');
  await combobox(editor, 'While 1 value').click();
  await expect(page.getByRole('option')).toHaveText(['jam', 'run', 'starved']);
  await option(page, 'run').click();
  await add(editor, 'Top');
  await pick(editor, 'Format', 'Table');
  await expect
    .poll(async () => (await workbench.panel('New').rows()).map((row) => Object.values(row).slice(1)))
    .toEqual([
      ['starved', 900],
      ['jam', 420],
    ]);
});

test('an excursion table', async ({ page, workbench, iotdb }) => {
  const editor = await openEmptyPanel(workbench, page, 'table');
  await typePath(editor, `${iotdb.prefix}.m1.temp`);
  await pick(editor, 'Read', 'Episodes');
  await addCondition(editor, 'temp', '>');
  await fill(editor, 'While 1 value', '85');
  await typeInto(editor, 'Aggregates', 'Maximum');
  const rows = () => workbench.panel('New').rows();
  await expect.poll(rows).toMatchObject([
    { time: at(15), timeEnd: at(25), duration: 600, 'max(temp)': 90 },
    { time: at(45), timeEnd: at(55), duration: 600, 'max(temp)': 88 },
  ]);
  await fill(editor, 'Merge within', '20m');
  await expect.poll(rows).toMatchObject([{ duration: 2400, 'max(temp)': 90 }]);
});

test('kWh per tonne, with completion and an error in its place', async ({ page, workbench, iotdb }) => {
  const editor = await openEmptyPanel(workbench, page, 'stat');
  await typePath(editor, `${iotdb.prefix}.m1.power`);
  await pick(editor, 'Read', 'Aggregate');
  await typeInto(editor, 'Interval', 'whole');
  await add(editor, 'Formula');
  const formula = combobox(editor, 'Formula 1');
  await expect(formula).toBeFocused();
  for (const typed of ['integ', 'powe', ') / incr']) {
    await page.keyboard.type(typed);
    await expect(page.getByRole('option')).toHaveCount(1);
    await page.keyboard.press('Tab');
  }
  await page.keyboard.type('tons)\n');
  await expect(formula).toHaveValue('integral(power) / increase(tons)');
  await expect(editor.locator('mark')).toHaveText('tons');
  await expect(editor.getByRole('alert').first()).toContainText('are: power, state, temp, tonnes');

  await formula.fill('integral(power) / increase(tonnes)');
  await formula.press('Enter');
  await expect.poll(async () => Object.values(await workbench.panel('New').series())).toEqual([[52.5]]);
});

test('a text series turns Steps on, and Integral of a power gives energy', async ({ page, workbench, iotdb }) => {
  await workbench.explore({}, hour);
  await typePath(workbench.query(), `${iotdb.prefix}.m1.state`);
  await expect.poll(() => storedQueries(page)).toMatchObject([{ steps: true }]);

  await workbench.explore(
    { series: [`${iotdb.prefix}.m1.power`], read: 'aggregate', interval: 'range', aggregates: [] },
    hour
  );
  await typeInto(workbench.query(), 'Aggregates', 'Integral');
  await expect.poll(() => storedQueries(page)).toMatchObject([{ aggregates: ['integral'], per: '1h' }]);
  expect(storedQueries(page)[0]).not.toHaveProperty('carryIn');
  await expect(workbench.panel('Table').locator).toContainText('210 kWh');
});

test('the preselected mean of a signal that reports on change is weighted by time', async ({ workbench, iotdb }) => {
  await workbench.explore({ series: [`${iotdb.prefix}.m1.power`] }, hour);
  await pick(workbench.query(), 'Read', 'Aggregate');
  await typeInto(workbench.query(), 'Interval', 'whole');
  // 40 minutes at 300 and 20 at 30. The mean of the three points is 120.
  await expect(workbench.panel('Table').locator).toContainText('210 kW');
});

test('an annotation marks episodes', async ({ workbench, iotdb }) => {
  const series = [`${iotdb.prefix}.m1.temp`];
  const target = { series, read: 'episodes', byValue: 'state', annotation: { kind: 'episodes', skip: ['run'] } };
  await workbench.openDashboard({
    time: hour,
    annotations: { list: [{ name: 'Stops', target }] },
    panels: [{ title: 'Trend', targets: [{ series }] }],
  });
  await expect
    .poll(() => workbench.panel('Trend').annotations())
    .toMatchObject([
      { time: at(20), timeEnd: at(25), title: 'jam' },
      { time: at(40), timeEnd: at(55), title: 'starved' },
      { time: at(55), timeEnd: at(57), title: 'jam' },
    ]);
});
