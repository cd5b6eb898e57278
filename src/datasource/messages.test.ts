import { config, toDataQueryResponse } from '@grafana/runtime';

import { positionOf } from '../api';
import { loadTranslations } from '../locales';
import { withTranslatedMessages } from './messages';

const frame = (meta: object) => ({ schema: { fields: [], meta }, data: { values: [] } });
const position = { line: 1, column: 7 };
const errorCode = { id: 'syntax-error', args: ['line 1:7 no'], position };
const notices = [
  { severity: 'info', text: 'Choose a table.' },
  { severity: 'info', text: 'Cached response' },
];

async function respond(language: string) {
  config.bootData.user.language = language;
  await loadTranslations();
  const results = {
    A: { error: 'IoTDB found a syntax error: line 1:7 no', frames: [frame({ custom: { errorCode } })] },
    B: { frames: [frame({ notices, custom: { noticeCodes: [{ id: 'choose-table' }] } })] },
    // A public dashboard may drop a frame's custom metadata.
    C: { error: 'Choose a column.', frames: [frame({})] },
  };
  return withTranslatedMessages(toDataQueryResponse({ data: { results } }));
}

test.each([
  ['en-US', 'IoTDB found a syntax error: line 1:7 no', 'Choose a table.'],
  ['zh-Hans', 'IoTDB 发现语法错误：line 1:7 no', '请选择一张表。'],
])('in %s, an error keeps its position and leaves no frame behind', async (language, error, notice) => {
  const { data, errors = [] } = await respond(language);
  expect(errors.map(({ message }) => message)).toEqual([error, 'Choose a column.']);
  expect(errors.map(positionOf)).toEqual([position, undefined]);
  expect(data).toMatchObject([{ refId: 'B', meta: { notices: [{ text: notice }, { text: 'Cached response' }] } }]);
});
