import { t } from '@grafana/i18n';
import { config } from '@grafana/runtime';
import fs from 'node:fs';
import path from 'node:path';

import { loadTranslations } from '.';
import { translateMessage } from '../api';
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
  const code = sources('src', /\.tsx?$/);
  const calls = [...code.matchAll(/\bt\(\s*'([^']+)',\s*(['"])(.*?)\2\s*[,)]/g)];
  // A key or a text that is worked out would escape this test.
  expect(calls).toHaveLength(code.match(/(?<![\w$.])t\(/g).length);
  expect(Object.keys(editor).sort()).toEqual([...new Set(calls.map(([, key]) => key))].sort());
  for (const [, key, , english] of calls) {
    expect([key, placeholders(editor[key])]).toEqual([key, placeholders(english)]);
    // Only a name such as SQL is the same in both languages.
    const hasWords = /[a-z]{2}/.test(english.replace(/{{\w+}}/g, ''));
    expect([key, hasWords && !/\P{ASCII}/u.test(editor[key])]).toEqual([key, false]);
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
  expect(translateMessage('Choose a table.', { id: 'choose-table' })).toBe('Choose a table.');
});

test.each([
  [
    'In the formula "f", at character 3: There is no signal "x". The signals of root.a are: b, c.',
    { id: 'in-formula', args: ['"f"', '3', { id: 'unknown-signal', args: ['"x"', 'root.a', 'b, c'] }] },
    '公式 "f" 的第 3 个字符处：没有信号 "x"。root.a 的信号有：b, c。',
  ],
  [
    '2 of 3 nodes answer. Choose a table.',
    { id: 'two-sentences', args: [{ id: 'nodes-answering', args: ['2', '3'] }, { id: 'choose-table' }] },
    '3 个节点中有 2 个响应。请选择一张表。',
  ],
  [
    'No dashboard variable gave a value for $pump at line 1:7. Check its name; a shared dashboard has no variables. If it is a name in IoTDB, quote it.',
    { id: 'unknown-variable', args: ['$pump', { id: 'at-place', args: [{ id: 'place', args: ['1', '7'] }] }] },
    '没有仪表板变量为 $pump（位置 1:7） 提供值。请检查变量名；公开共享的仪表板没有变量。如果它是 IoTDB 中的名称，请加引号。',
  ],
  [
    'The query\'s "steps" must be true or false, not 3.',
    { id: 'bad-query-field', args: ['"steps"', { id: 'true-or-false' }, '3'] },
    '查询的 "steps" 必须是 true 或 false，而不是 3。',
  ],
  [
    'The filter on Choose a table. is ignored: the query has no such label or tag.',
    { id: 'filter-ignored', args: ['Choose a table.', { id: 'no-such-label' }] },
    '已忽略对 Choose a table. 的筛选：查询没有该标签。',
  ],
  [
    'The table {{2}} $t(a) $& has no column "{{3}}". It has b.',
    { id: 'unknown-column', args: ['{{2}} $t(a) $&', '"{{3}}"', 'b'] },
    '表 {{2}} $t(a) $& 没有列 "{{3}}"。现有的列：b。',
  ],
  ['Choose a table.', undefined, 'Choose a table.'],
  ['In Per, something new.', { id: 'in-field', args: ['Per', { id: 'new' }] }, 'In Per, something new.'],
])('%s is translated by its code', async (english, code, chinese) => {
  await speak('zh-Hans');
  expect(translateMessage(english, code)).toBe(chinese);
});
