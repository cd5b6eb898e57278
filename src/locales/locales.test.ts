import { t } from '@grafana/i18n';
import { config } from '@grafana/runtime';
import fs from 'node:fs';
import path from 'node:path';

import { loadTranslations } from '.';
import { translateMessage } from '../api';
import backend from './zh-Hans/backend.json';
import editor from './zh-Hans/editor.json';

function sources(folder, pattern) {
  const root = path.join(__dirname, '../..', folder);
  const names = fs
    .readdirSync(root, { recursive: true })
    .filter((name) => pattern.test(name) && !/[._]test\./.test(name));
  return names.map((name) => fs.readFileSync(path.join(root, name), 'utf8')).join('\n');
}

const placeholders = (text) => [...new Set(text.match(/{{\w+}}/g))].sort();

test('each text of the editors has a translation with the same placeholders, and there is no other', () => {
  const calls = [...sources('src', /\.tsx?$/).matchAll(/\bt\(\s*'([^']+)',\s*(['"])(.*?)\2\s*[,)]/g)];
  expect(Object.keys(editor).sort()).toEqual([...new Set(calls.map(([, key]) => key))].sort());
  for (const [, key, , english] of calls) {
    expect([key, placeholders(editor[key])]).toEqual([key, placeholders(english)]);
  }
});

test('each translated message is still one of the backend’s, and keeps its values', () => {
  const go = sources('pkg', /\.go$/)
    .replace(/"\s*\+\s*"/g, '')
    .replaceAll('\\"', '"');
  for (const [format, translation] of Object.entries(backend)) {
    const parts = format.split(/%[.\d]*[a-z]/);
    expect(parts.filter((part) => !go.includes(part))).toEqual([]);
    expect([format, new Set(translation.match(/{\d}/g)).size]).toEqual([format, parts.length - 1]);
  }
});

async function speak(language) {
  config.bootData.user.language = language;
  await loadTranslations();
}

test('the language follows Grafana’s setting, and values stay as they are', async () => {
  const label = () => t('pattern-line.remove', 'Remove {{label}}', { label: "<O'Hare> {{x}} $t(a)" });
  await speak('zh-Hans');
  expect(label()).toBe("移除<O'Hare> {{x}} $t(a)");
  await speak('de-DE');
  expect(label()).toBe("Remove <O'Hare> {{x}} $t(a)");
  expect(translateMessage('Choose a table.')).toBe('Choose a table.');
});

test.each([
  [
    'In the formula "f", at character 3: There is no signal "x". The signals of root.a are: b, c.',
    '公式 "f" 的第 3 个字符处：没有信号 "x"。root.a 的信号有：b, c。',
  ],
  ['2 of 3 nodes answer. Choose a table.', '3 个节点中有 2 个响应。请选择一张表。'],
  ['IoTDB found a syntax error: line 1:7 no viable. Input', 'IoTDB 发现语法错误：line 1:7 no viable. Input'],
  ['Something else. Entirely.', 'Something else. Entirely.'],
])('%s is translated', async (english, chinese) => {
  await speak('zh-Hans');
  expect(translateMessage(english)).toBe(chinese);
});
