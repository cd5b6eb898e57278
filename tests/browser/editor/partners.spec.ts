// Signals of other tables and of other rows, picked from the lists. The recipes cover the tree model.
import { expect, test } from '../fixtures';
import type { Workbench } from '../fixtures/workbench';
import { add, choose, combobox, meaning, option } from './controls';

const MINUTE = 60_000;
const time = { from: 0, to: 60 * MINUTE };
const energy = {
  model: 'table',
  database: 't',
  read: 'aggregate',
  aggregates: ['integral'],
  per: '1h',
  interval: 'range',
  format: 'table',
};

/** The minute, and the line and the value as SQL. */
type Reading = [number, string];

const POWERS: Reading[] = [
  [0, "'l1', 60"],
  [30, "'l1', 120"],
  [0, "'l2', 45"],
];
const STATES: Reading[] = [
  [0, "'l1', 'run'"],
  [20, "'l1', 'idle'"],
  [40, "'l1', 'run'"],
  [0, "'l2', 'idle'"],
];

const rows = (readings: Reading[], ...first: string[]) =>
  readings.map(([minute, cells]) => `(${[minute * MINUTE, ...first, cells].join(', ')})`).join(', ');

/** Line 1 idles for ten minutes at 60 kW and for ten at 120 kW, and line 2 for the whole hour. */
async function expectIdleEnergy(workbench: Workbench) {
  await expect
    .poll(async () => (await workbench.panel('Table').rows()).map((row) => [row.line, Object.values(row).at(-1)]))
    .toEqual([
      ['l1', 30],
      ['l2', 45],
    ]);
}

test('the energy while a narrow table’s other rows say idle', async ({ page, workbench, iotdb }) => {
  const table = iotdb.tableName;
  // IoTDB 2.0.1 mixes up the tags of an insert of several rows, unless it names them in the table's order.
  await iotdb.table(
    `create table ${table}(signal string tag, line string tag, value double field, word string field)`,
    `insert into ${table}(time, signal, line, value) values ${rows(POWERS, "'kw'")}`,
    `insert into ${table}(time, signal, line, word) values ${rows(STATES, "'state'")}`
  );
  await workbench.explore({ ...energy, table, columns: ['value'], filters: [{ key: 'signal', value: 'kw' }] }, time);
  const editor = workbench.query();
  await editor.getByRole('button', { name: 'Use as Signal tag' }).click();
  await add(editor, 'While');
  await choose(editor, 'While 1 key', 'state.w', /^state\.word word where signal is state/);
  await combobox(editor, 'While 1 value').click();
  await expect(page.getByRole('option')).toHaveText(['idle', 'run']);
  await option(page, 'idle').click();
  await expect(meaning(editor)).toContainText('while state.word is idle');
  await expectIdleEnergy(workbench);
});

test('the energy while another table says idle', async ({ page, workbench, iotdb }) => {
  const [meters, states] = [`${iotdb.tableName}_meters`, `${iotdb.tableName}_states`];
  await iotdb.table(
    `create table ${meters}(line string tag, kw double field)`,
    `create table ${states}(line string tag, state string field)`,
    `insert into ${meters}(time, line, kw) values ${rows(POWERS)}`,
    `insert into ${states}(time, line, state) values ${rows(STATES)}`
  );
  await workbench.explore({ ...energy, table: meters, columns: ['kw'] }, time);
  const editor = workbench.query();
  await add(editor, 'While');
  await choose(editor, 'While 1 key', `${states}.`, /_states\.state with the same line$/);
  await combobox(editor, 'While 1 value').click();
  await option(page, 'idle').click();
  await expectIdleEnergy(workbench);
});
