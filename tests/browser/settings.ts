// What the browser tests take from the environment.
import fs from 'node:fs';
import path from 'node:path';
import { testServers } from '../../scripts/servers/testServers';

const v2 = testServers.find(({ name }) => name === 'V2')!;

/** The IoTDB that the tests write to and read from. */
export const address = process.env[v2.variable] || `127.0.0.1:${v2.port}`;

export const port = Number(process.env.WORKBENCH_PORT || 3100);

export function chromium(): string {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  const found =
    process.env.CHROMIUM ||
    ['chromium', 'chromium-browser', 'google-chrome']
      .flatMap((name) => folders.map((folder) => path.join(folder, name)))
      .find((file) => fs.existsSync(file));
  if (!found) {
    throw new Error('The browser tests need Chromium. Put it on the PATH, or set CHROMIUM to its executable.');
  }
  return found;
}
