import fs from 'node:fs';
import path from 'node:path';

import queries from './recipes.json';

test.each(['recipes.md', 'zh-CN/recipes.md'])('%s shows the very queries that the help offers', (page) => {
  const text = fs.readFileSync(path.join(__dirname, '../../../../docs', page), 'utf8');
  const shown = [...text.matchAll(/```json\n(.*?)```/gs)].map(([, block]) => JSON.parse(block));
  expect(shown).toEqual(Object.values(queries));
});
