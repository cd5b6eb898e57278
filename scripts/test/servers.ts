// Gives a test run its servers.
import { startDemo } from '../demo/demo';
import { onLeave } from '../process/main';
import { requireTools } from '../process/tools';
import { startServer } from '../servers/server';
import { testServers } from '../servers/testServers';

/**
 * Starts the named test servers on free ports, or with IOTDB_TEST_REUSE takes those of `npm run servers`, and loads
 * the demo. Returns the variables that tell the tests where they are.
 */
export async function provideServers(names?: string[]): Promise<Record<string, string>> {
  const reuse = !['', '0', 'false'].includes(process.env.IOTDB_TEST_REUSE ?? '');
  if (!reuse) {
    await requireTools('java', 'mvn');
  }
  const addresses: Record<string, string> = {};
  for (const { variable, port, options } of testServers.filter(({ name }) => names?.includes(name) ?? true)) {
    addresses[variable] = reuse ? process.env[variable] || `127.0.0.1:${port}` : (await startServer(options)).address;
  }
  if (addresses.IOTDB_TEST_V2) {
    onLeave((await startDemo({ address: addresses.IOTDB_TEST_V2 })).stop);
  }
  return addresses;
}
