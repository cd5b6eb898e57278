import type { TreeNode } from '../../api';
import { keyEffect } from './keys';
import { type Listing, treeRows } from './rows';

const node = (path: string, kind: TreeNode['kind']): TreeNode => ({
  path,
  kind,
  name: path.split('.').pop()!,
  sql: '',
});

const rows = treeRows({
  listings: new Map<string, Listing>([
    ['root', { nodes: [node('root.a', 'device'), node('root.b', 'device'), node('root.c', 'branch')], next: 3 }],
    ['root.a', { nodes: [node('root.a.x', 'series'), node('root.a.y', 'series')] }],
    ['root.b', { nodes: [node('root.b.hidden', 'series')] }],
    ['root.c', { nodes: [], error: 'No answer.' }],
  ]),
  open: new Set(['root.a', 'root.c']),
});

test('open branches show their children, and lists say when they failed or are partial', () => {
  expect(rows.map(({ level, role, path, label }) => [level, role, path, label])).toEqual([
    [1, 'branch', 'root.a', 'a'],
    [2, 'pick', 'root.a.*', 'All measurements'],
    [2, 'pick', 'root.a.x', 'x'],
    [2, 'pick', 'root.a.y', 'y'],
    [1, 'branch', 'root.b', 'b'],
    [1, 'branch', 'root.c', 'c'],
    [2, 'load', 'root.c', 'No answer. Select to try again.'],
    [1, 'load', 'root', 'The list is partial: 3 shown. Show more'],
  ]);
});

test.each([
  ['ArrowUp', 0, { move: 0 }],
  ['ArrowDown', 7, { move: 7 }],
  ['End', 0, { move: 7 }],
  ['ArrowRight', 0, { move: 1 }],
  ['ArrowRight', 2, { move: 2 }],
  ['ArrowRight', 4, 'activate'],
  ['ArrowLeft', 0, 'activate'],
  ['ArrowLeft', 3, { move: 0 }],
  ['ArrowLeft', 4, { move: 4 }],
  [' ', 2, 'activate'],
  ['X', 4, { move: 2 }],
  ['Tab', 0, undefined],
])('%j on row %d', (key, index, effect) => {
  expect(keyEffect(key, rows, index)).toEqual(effect);
});
