// The servers that the tests run against.
import type { ServerOptions } from './server';

export interface TestServer {
  name: string;
  /** The environment variable in which the tests look for its address. */
  variable: string;
  /** Where the tests look without that variable, and where `npm run servers` puts it. */
  port: number;
  options: ServerOptions;
}

export const testServers: TestServer[] = [
  { name: 'V2', variable: 'IOTDB_TEST_V2', port: 16667, options: { heap: '3g' } },
  {
    name: 'V2Micro',
    variable: 'IOTDB_TEST_V2_MICRO',
    port: 16668,
    options: { precision: 'us', compact: true, frugal: true },
  },
  { name: 'V2Nano', variable: 'IOTDB_TEST_V2_NANO', port: 16669, options: { precision: 'ns', frugal: true } },
  { name: 'V012', variable: 'IOTDB_TEST_V012', port: 16670, options: { release: '0.12.0', frugal: true } },
  {
    name: 'V012Compact',
    variable: 'IOTDB_TEST_V012_COMPACT',
    port: 16671,
    options: { release: '0.12.0', compact: true, frugal: true },
  },
  { name: 'V1', variable: 'IOTDB_TEST_V1', port: 16672, options: { release: '1.0.1', frugal: true } },
];
