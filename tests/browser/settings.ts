// What the browser tests take from the environment.
import { testServers } from '../../scripts/servers/testServers';

const v2 = testServers.find(({ name }) => name === 'V2')!;

/** The IoTDB that the tests write to and read from. */
export const address = process.env[v2.variable] || `127.0.0.1:${v2.port}`;

export const port = Number(process.env.WORKBENCH_PORT || 3100);
