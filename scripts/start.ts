// npm start: the plugin in the workbench, over a demo IoTDB or over the one that IOTDB_ADDRESS names.
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { buildBackend } from './build/backend';
import { buildFrontend } from './build/frontend';
import { startDemo } from './demo/demo';
import { main, onLeave } from './process/main';
import { requireFree } from './process/ports';
import { launch } from './process/run';
import { requireTools } from './process/tools';
import { startServer } from './servers/server';
import { buildWorkbench, workbenchCommand } from './workbench';

const login = { IOTDB_USERNAME: 'root', IOTDB_PASSWORD: 'root' };

async function freePortFrom(variable: string, fallback: number, user: string): Promise<number> {
  const text = process.env[variable]?.trim() || String(fallback);
  if (!/^\d+$/.test(text) || Number(text) < 1 || Number(text) > 65535) {
    throw new Error(`${variable} must be a port from 1 to 65535, not "${text}".`);
  }
  await requireFree(Number(text), user, `set ${variable} to another port`);
  return Number(text);
}

function ownServer(address: string) {
  const { IOTDB_USERNAME, IOTDB_PASSWORD } = { ...login, ...process.env };
  return { IOTDB_ADDRESS: address, IOTDB_USERNAME, IOTDB_PASSWORD };
}

async function demoServer(port: number) {
  const { address } = await startServer({ port });
  onLeave((await startDemo({ address })).stop);
  console.log(`IoTDB runs at ${address} with the demo data.`);
  return { IOTDB_ADDRESS: address, ...login };
}

async function answers(url: string): Promise<boolean> {
  return fetch(`${url}/api/health`).then(
    (response) => response.ok,
    () => false
  );
}

main(async () => {
  const address = process.env.IOTDB_ADDRESS?.trim();
  await (address ? requireTools('go') : requireTools('go', 'java', 'mvn'));
  const port = await freePortFrom('WORKBENCH_PORT', 3000, 'the workbench');
  const iotdbPort = address ? 0 : await freePortFrom('IOTDB_PORT', 6667, 'the demo IoTDB');

  console.log('Building the plugin and the workbench. The first time takes a few minutes.');
  const [connection] = await Promise.all([
    address ? ownServer(address) : demoServer(iotdbPort),
    buildFrontend(),
    buildBackend().then(() => buildWorkbench()),
  ]);

  const { command, args } = workbenchCommand({ port });
  const workbench = launch(command, args, {
    env: { ...process.env, ...connection },
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  workbench.stderr?.pipe(process.stderr);
  // Its complaints about a plugin that is being stopped are no news.
  onLeave(() => workbench.stderr?.unpipe().resume());
  const ended = once(workbench, 'exit').then(() => Promise.reject(new Error('The workbench has ended.')));
  const url = `http://127.0.0.1:${port}`;
  while (!(await Promise.race([answers(url), ended]))) {
    await sleep(200);
  }
  console.log(`\nOpen ${url}\n`);
  console.log(
    address
      ? 'It reads the server in IOTDB_ADDRESS and writes nothing there. The demo dashboards stay empty: use Explore.'
      : 'The demo IoTDB listens on this machine only, with the login root / root. Its data is deleted when it stops.'
  );
  console.log('Ctrl+C stops everything.');
  await ended;
});
