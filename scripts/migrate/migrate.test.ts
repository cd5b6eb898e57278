import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { migrate } from './migrate';

const official = 'apache-iotdb-datasource';
const ours = 'native-iotdb-datasource';
const sample = (name, id) => fs.readFileSync(path.join(__dirname, 'testdata', name), 'utf8').replaceAll('PLUGIN', id);

let folder;
beforeEach(() => {
  folder = fs.mkdtempSync(path.join(os.tmpdir(), 'migrate-'));
});
afterEach(() => {
  jest.restoreAllMocks();
  fs.rmSync(folder, { recursive: true });
});

function put(name, content) {
  const file = path.join(folder, name);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, content);
  return file;
}

function run(names = [folder], dryRun = false) {
  const lines = [];
  const ok = migrate(names, { id: ours, dryRun }, (line) => lines.push(line.replace(folder + path.sep, '')));
  return { ok, lines };
}

describe.each(['dashboard.json', 'provisioning.yaml'])('%s keeps every other byte', (name) => {
  test.each([
    ['UTF-8', (text) => Buffer.from(text)],
    ['a byte order mark and CRLF', (text) => Buffer.from('\uFEFF' + text.replaceAll('\n', '\r\n'))],
    ['CR alone', (text) => Buffer.from(text.replaceAll('\n', '\r'))],
    ['UTF-16 LE', (text) => Buffer.from('\uFEFF' + text, 'utf16le')],
    ['UTF-16 BE', (text) => Buffer.from('\uFEFF' + text, 'utf16le').swap16()],
  ])('saved with %s', (_, save) => {
    const file = put(name, save(sample(name, official)));
    expect(run().ok).toBe(true);
    expect(fs.readFileSync(file)).toEqual(save(sample(name, ours)));
  });
});

test.each([
  ['Latin-1', Buffer.from(`type: ${official} # °C`, 'latin1')],
  ['UTF-16 without a mark', Buffer.from(`type: ${official}`, 'utf16le')],
  ['UTF-16 with half a character', Buffer.from(`\uFEFFtype: ${official} # \uD83D`, 'utf16le')],
  ['UTF-16 that is cut short', Buffer.from(`\uFEFFtype: ${official} `, 'utf16le').subarray(0, -1)],
  ['UTF-8 with a mark and a stray byte', Buffer.concat([Buffer.from(`\uFEFFtype: ${official} # `), Buffer.of(0xb0)])],
])('a file in %s is refused, and stays as it is', (_, bytes) => {
  const file = put('a.yaml', bytes);
  const { ok, lines } = run();
  expect([ok, lines[0]]).toEqual([false, expect.stringMatching(/^a.yaml: error: .* Save it as UTF-8\./)]);
  expect(fs.readFileSync(file)).toEqual(bytes);
});

test('reports each file, and finds nothing to change the second time', () => {
  put('a/dashboard.json', sample('dashboard.json', official));
  put('b.YML', sample('provisioning.yaml', official));
  put('chart.yaml', '{{- if .Values.x }}: [');
  put('notes.txt', `type: ${official}`);
  put('node_modules/c.json', `{"type":"${official}"}`);
  const dashboard = path.join('a', 'dashboard.json');
  expect(run().lines).toEqual([
    `${dashboard}: changed 1 import input, 1 required plugin, 4 data source types, 1 data source variable`,
    `${dashboard}:27: warning: Query A of "Flow" holds fixed times (1700000000000, 1700003600000). ` +
      'If it should follow the time picker, write $__from and $__to in their place.',
    'b.YML: changed 3 data source types',
    expect.stringMatching(/^b.YML:4: warning: .* port 6667/),
    'Changed 2 of 3 files; 2 warnings, 0 errors.',
  ]);
  expect(run().lines.at(-1)).toBe('Changed 0 of 3 files; 1 warning, 0 errors.');
});

test('a broken or missing file is named, stays as it is, and does not stop the others', () => {
  const cut = `{\n"type": "${official}",\n"panels": [`;
  const files = [put('cut.json', cut), path.join(folder, 'gone.json'), put('good.yaml', `type: ${official}`)];
  expect(run(files)).toEqual({
    ok: false,
    lines: [
      expect.stringMatching(/^cut.json: error: Line 3 is not valid JSON/),
      expect.stringMatching(/^gone.json: error: There is no such file/),
      'good.yaml: changed 1 data source type',
      'Changed 1 of 3 files; 0 warnings, 2 errors.',
    ],
  });
  expect(fs.readFileSync(files[0], 'utf8')).toBe(cut);
});

test('a disk that fills up in mid-write leaves the old file and no other', () => {
  const file = put('a.yaml', `type: ${official}`);
  const write = fs.writeFileSync;
  jest.spyOn(fs, 'writeFileSync').mockImplementation((target, bytes) => {
    write(target, bytes.subarray(0, 5));
    throw Object.assign(new Error('write failed'), { code: 'ENOSPC' });
  });
  expect(run().lines[0]).toContain('The disk is full.');
  expect(fs.readdirSync(folder)).toEqual(['a.yaml']);
  expect(fs.readFileSync(file, 'utf8')).toBe(`type: ${official}`);
});

test('links stay links, loops end, and the mode is kept', () => {
  const file = put('real/a.yaml', `type: ${official}`);
  fs.chmodSync(file, 0o640);
  fs.symlinkSync(file, path.join(folder, 'link.yaml'));
  fs.symlinkSync(folder, path.join(folder, 'loop'));
  expect(run().lines.at(-1)).toBe('Changed 1 of 1 file; 0 warnings, 0 errors.');
  expect(fs.readlinkSync(path.join(folder, 'link.yaml'))).toBe(file);
  expect(fs.readFileSync(file, 'utf8')).toBe(`type: ${ours}`);
  expect(fs.statSync(file).mode & 0o777).toBe(0o640);
});

test('an empty file gets a warning', () => {
  expect(run([put('a.json', '\n')]).lines[0]).toMatch(/^a.json:1: warning: This file is empty/);
});

test('an empty folder is an error', () => {
  expect(run()).toEqual({ ok: false, lines: ['Found no .json, .yaml or .yml file there.'] });
});

describe('the command, run from the folder of the files', () => {
  const command = (args) =>
    spawnSync(`npm --prefix "${path.resolve(__dirname, '../..')}" run migrate ${args}`, {
      cwd: folder,
      shell: true,
      encoding: 'utf8',
    });

  test.each([
    ['-- a.yaml', 0, ours],
    ['-- --id acme-iotdb-datasource a.yaml', 0, 'acme-iotdb-datasource'],
    ['-- --dry-run a.yaml', 0, official],
    ['--dry-run a.yaml', 0, official],
    ['-- --dryrun a.yaml', 1, official],
    ['-- --id "Not an id" a.yaml', 1, official],
  ])('%s', (args, status, id) => {
    const file = put('a.yaml', `type: ${official}`);
    expect(command(args).status).toBe(status);
    expect(fs.readFileSync(file, 'utf8')).toBe(`type: ${id}`);
  });
});
