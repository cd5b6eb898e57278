// npm run servers [name...]: holds the test servers, so that single tests can be run again and again.
import { main, untilInterrupted } from '../process/main';
import { requireFree } from '../process/ports';
import { requireTools } from '../process/tools';
import { startServer } from './server';
import { testServers } from './testServers';

main(async () => {
  const names = process.argv.slice(2);
  const known = testServers.map(({ name }) => name);
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) {
    throw new Error(`There is no test server named "${unknown}". Choose from ${known.join(', ')}.`);
  }
  const chosen = testServers.filter(({ name }) => names.length === 0 || names.includes(name));
  await requireTools('java', 'mvn');
  for (const { name, port } of chosen) {
    await requireFree(port, `the test server ${name}`, 'name only the other servers');
  }
  for (const { name, port, options } of chosen) {
    const { address, home } = await startServer({ ...options, port });
    console.log(`${name.padEnd(12)} ${address}  ${home}`);
  }
  console.log('Ready, with the login root / root. Ctrl+C stops the servers and deletes their data.');
  await untilInterrupted();
});
