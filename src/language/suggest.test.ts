import type { TreeNode } from '../api';
import type { Model } from '../model';
import { type Scope, suggest } from './suggest';

const node = (sql: string, kind: TreeNode['kind']): TreeNode => ({ name: sql, sql, path: sql, kind });

const TREE: Record<string, TreeNode[]> = {
  root: [node('plant', 'database')],
  'root.plant': [node('boiler', 'device'), node('`kiln.2`', 'device')],
  'root.plant.`kiln.2`': [node('`level`', 'series')],
  'root.plant.*': [node('temp', 'series')],
  'root.plant.boiler': [node('temp', 'series'), node('state', 'series')],
  'root.plant.${site}': [node('flow', 'series')],
  'root.plant.{a,b}': [node('rpm', 'series')],
};
const TABLES: Record<string, string[]> = { fleet: ['trucks', 'order'], depot: ['bays'] };
const COLUMNS: Record<string, string[]> = { 'fleet.trucks': ['speed', 'Unit "no"'], 'depot.bays': ['free'] };

function found<T>(items?: T[]) {
  return items ? Promise.resolve({ items, partial: false }) : Promise.reject(new Error('No such thing.'));
}

const api: Scope['api'] = {
  children: ({ path }) => found(TREE[path]),
  databases: () => found(Object.keys(TABLES)),
  tables: ({ database = '' }) => found(TABLES[database]),
  columns: ({ database, table }) =>
    found(COLUMNS[`${database}.${table}`]?.map((name) => ({ name, type: 'DOUBLE', category: 'field' }) as const)),
};

/** Suggests at the | in a statement. */
function at(model: Model, marked: string) {
  return suggest(marked.replace('|', ''), marked.indexOf('|'), { api, model, database: 'fleet', variables: ['site'] });
}

async function texts(model: Model, marked: string, kinds = /series|node|table|column/) {
  return (await at(model, marked)).items.filter(({ kind }) => kinds.test(kind)).map(({ text }) => text);
}

test.each([
  ['select * from |', ['root']],
  ['select * from root.|', ['plant']],
  ['select * from root.plant.boiler, root.plant.k|', ['boiler', '`kiln.2`']],
  ['show timeseries root.|', ['plant']],
  ['select | from root.plant.`kiln.2`', ['`level`']],
  ['select avg(t|) from root.plant.* group by $__timeGroup', ['temp']],
  ['select boiler.| from root.plant', ['temp', 'state']],
  ['select x from root.plant.boiler,\n root.plant.* where |', ['temp', 'state']],
  ['select | from root.plant.${site}', ['flow']],
  ['select | from root.plant.{a,b}', ['rpm']],
  ['select v--1, | from root.plant.*', ['temp']],
  ["select |, 'from root.plant.boiler' from root.plant.*", ['temp']],
  ['select | from root.absent', []],
  ['select x from root.plant.* |', []],
])('tree names in %s', async (sql, names) => {
  expect(await texts('tree', sql)).toEqual(names);
});

test.each([
  ['select * from |', ['trucks', '"order"', 'fleet', 'depot']],
  ['select * from depot.|', ['bays']],
  ['select | from trucks', ['speed', '"Unit ""no"""']],
  ['select * from "depot"."bays" where |', ['free']],
  ['select b.| from trucks t join depot.bays as b on t.time = b.time', ['free']],
  ['select * from (select | from depot.bays) x', ['free']],
])('table names in %s', async (sql, names) => {
  expect(await texts('table', sql)).toEqual(names);
});

test('a suggestion replaces only the node being typed, with its opening quote', async () => {
  expect((await at('tree', 'select * from root.plant.`kiln.|')).typed).toBe('`kiln.');
  expect((await at('tree', 'select * from root.plant.$si|')).typed).toBe('$si');
});

test('each model has its own functions and macros, also when a look-up fails', async () => {
  expect(await texts('tree', 'select | from root.absent', /function|macro|keyword/)).toEqual(
    expect.arrayContaining(['time', 'max_value', '$__timeGroup'])
  );
  const table = await texts('table', 'select | from absent', /function|macro/);
  expect(table).toEqual(expect.arrayContaining(['date_bin', '$__timeGroup(time)']));
  expect(table).not.toContain('max_value');
});

test('a string takes only variables and the macros that expand in one, and a comment takes nothing', async () => {
  expect(await texts('tree', "select x from root.a where s = '$|'", /./)).toEqual([
    '$site',
    '$__interval',
    '$__interval_ms',
    '$__from',
    '$__to',
  ]);
  expect(await texts('tree', "select x from root.a where s = 'ro|'", /./)).toEqual([]);
  expect(await texts('table', 'select --se|\n1', /./)).toEqual([]);
  expect(await texts('tree', 'select x from root.${s|', /variable/)).toEqual(['${site}']);
});

test.each([
  ['table', 'select "sp| from trucks', ['speed', '"Unit ""no"""'], ''],
  ['table', 'select "|", "x" from trucks', ['speed', '"Unit ""no"""'], '"'],
  ['table', 'select "U|nit x" from trucks', ['speed', '"Unit ""no"""'], 'nit x"'],
  ['tree', 'select `te| from root.plant.*', ['temp'], ''],
])('inside quotes, the %s model offers only names: %s', async (model, sql, names, rest) => {
  expect(await texts(model, sql, /./)).toEqual(names);
  expect((await at(model, sql)).rest).toBe(rest);
});

test('full-width marks count as plain ones', async () => {
  expect(await texts('tree', 'select | from root.absent，root.plant.*')).toEqual(['temp']);
  expect(await texts('tree', 'select * from root.plant.boiler，|')).toEqual(['root']);
});
