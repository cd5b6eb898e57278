// npm run dev: rebuilds dist whenever a source file changes.
import debounce from 'lodash/debounce';
import fs from 'node:fs';
import path from 'node:path';
import { main, untilInterrupted } from '../process/main';
import { requireTools } from '../process/tools';
import { root } from '../project';
import { buildBackend } from './backend';
import { watchFrontend } from './frontend';

const report = (part: string, error: Error | null) =>
  console.log(`${new Date().toLocaleTimeString()} ${error ? error.message : `Built the ${part}.`}`);

main(async () => {
  await requireTools('go');
  watchFrontend((error) => report('frontend', error));
  let queue = Promise.resolve();
  const rebuild = debounce(() => {
    queue = queue.then(buildBackend).then(
      () => report('backend', null),
      (error: Error) => report('backend', error)
    );
  }, 200);
  fs.watch(path.join(root, 'pkg'), { recursive: true }, (_, name) => /(?<!_test)\.go$/.test(name ?? '') && rebuild());
  rebuild();
  await untilInterrupted();
});
