// npm run bench: builds the backend, starts a 2.x server of its own with the REST service, and runs tests/bench.
//
//   --keep              leaves the server and its data up, and says how to use them again
//   --address, --rest   use such a server instead of starting one
//
// Every other flag is the measuring program's: see --help.
import { once } from 'node:events';
import { buildHostProgram } from './build/hostProgram';
import { main, untilInterrupted } from './process/main';
import { freePort } from './process/ports';
import { launch, run } from './process/run';
import { requireTools } from './process/tools';
import { startServer } from './servers/server';

async function ownServer(): Promise<string[]> {
  await requireTools('java', 'mvn');
  const restPort = await freePort();
  const { address } = await startServer({ restPort, heap: '4g' });
  return ['--address', address, '--rest', `127.0.0.1:${restPort}`];
}

main(async () => {
  const given = process.argv.slice(2);
  const has = (name: string) => given.some((flag) => new RegExp(`^--?${name}(=|$)`).test(flag));
  await requireTools('go');
  const [server, program] = await Promise.all([
    has('address') || has('help') ? [] : ownServer(),
    buildHostProgram('bench'),
  ]);

  const flags = [...server, ...given.filter((flag) => flag !== '--keep')];
  const [code] = (await once(launch(program, flags, { stdio: 'inherit' }), 'exit')) as [number | null];
  if (has('write') && code === 0) {
    await run('npx', ['prettier', '--write', 'docs/performance.md']);
  }
  if (has('keep') && server.length > 0) {
    console.log(`\nThe server stays up until Ctrl+C. Use it with:\n  npm run bench -- ${server.join(' ')}`);
    await untilInterrupted();
  }
  return code ?? 1;
});
