import fs from 'node:fs';
import path from 'node:path';
import { run } from '../process/run';
import { dist, root } from '../project';
import { buildBackend } from './backend';

/** Builds the backend, and a Go program of `tests` that drives it. Returns the program's path. */
export async function buildHostProgram(name: string): Promise<string> {
  await buildBackend();
  // The host finds the binary by plugin.json, which otherwise comes with the frontend.
  if (!fs.existsSync(path.join(dist, 'plugin.json'))) {
    fs.copyFileSync(path.join(root, 'src', 'plugin.json'), path.join(dist, 'plugin.json'));
  }
  const program = path.join(root, '.cache', process.platform === 'win32' ? `${name}.exe` : name);
  await run('go', ['build', '-o', program, `./tests/${name}`]);
  return program;
}
