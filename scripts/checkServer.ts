// npm run check-server -- <address>: compares the plugin's results on that IoTDB with plain arithmetic.
import { spawnSync } from 'node:child_process';
import { buildHostProgram } from './build/hostProgram';
import { main } from './process/main';
import { requireTools } from './process/tools';
import { root } from './project';

main(async () => {
  await requireTools('go');
  const program = await buildHostProgram('check');
  // It stays in the terminal's process group, to read the reply to its question and to clean up after Ctrl+C.
  return spawnSync(program, process.argv.slice(2), { cwd: root, stdio: 'inherit' }).status ?? 1;
});
