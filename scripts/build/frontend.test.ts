import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { root, version } from '../project';
import { buildFrontend } from './frontend';

const out = fs.mkdtempSync(path.join(os.tmpdir(), 'frontend-'));
const read = (name) => fs.readFileSync(path.join(out, name), 'utf8');

beforeAll(() => buildFrontend({ out, id: 'acme-iotdb-datasource' }), 120_000);
afterAll(() => fs.rmSync(out, { recursive: true }));

test('a build under another id keeps no trace of the usual one', () => {
  const files = fs.readdirSync(out, { recursive: true }).filter((name) => /\.(js|json)$/.test(name));
  expect(files.filter((name) => read(name).includes('native-iotdb-datasource'))).toEqual([]);
  expect(JSON.parse(read('plugin.json'))).toMatchObject({ id: 'acme-iotdb-datasource', info: { version } });
});

test('every file that plugin.json names is there', () => {
  const { info, includes } = JSON.parse(read('plugin.json'));
  const named = [...Object.values(info.logos), ...[...info.screenshots, ...includes].map((entry) => entry.path)];
  expect(named.filter((name) => !fs.existsSync(path.join(out, name)))).toEqual([]);
});

test('every language that plugin.json lists has its file', () => {
  const { id, languages } = JSON.parse(read('plugin.json'));
  for (const language of languages) {
    expect(JSON.parse(read(`locales/${language}/${id}.json`))).toBeInstanceOf(Object);
  }
});

test('no file names a folder of the machine that built it', () => {
  const folders = [root, fs.realpathSync(path.join(root, 'node_modules'))];
  const files = fs.readdirSync(out, { recursive: true }).filter((name) => /\.(js|json|map)$/.test(name));
  expect(files.filter((name) => folders.some((folder) => read(name).includes(folder)))).toEqual([]);
});

test('the included dashboard opens on the data source that it is imported from', () => {
  const { __inputs, templating } = JSON.parse(read('dashboards/server.json'));
  expect(__inputs).toMatchObject([{ name: 'DS_IOTDB', type: 'datasource', pluginId: 'acme-iotdb-datasource' }]);
  expect(templating.list[0].current.value).toBe('${DS_IOTDB}');
});

test('module.js asks for what every supported Grafana supplies, and bundles none of it', () => {
  const asked = JSON.parse(read('module.js').match(/^define\((\[.*?\])/m)[1]);
  expect(asked.sort()).toEqual([
    '@emotion/css',
    '@grafana/data',
    '@grafana/runtime',
    '@grafana/ui',
    'lodash',
    'react',
    'rxjs',
  ]);
  const { sources } = JSON.parse(read('module.js.map'));
  expect(
    sources.filter((source) => /node_modules\/(@grafana(?!\/i18n)|@emotion|react|react-dom|rxjs|lodash)\//.test(source))
  ).toEqual([]);
});
