// Starts a real IoTDB on empty data. It ends with this process, and its data goes with it.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { onLeave } from '../process/main';
import { freePort } from '../process/ports';
import { Jvm } from './jvm';
import { plan, type ServerOptions } from './plans';
import { fetchRelease, newest } from './releases';

export type { ServerOptions };

export interface Server {
  /** The first DataNode's `host:port`. */
  address: string;
  addresses: string[];
  /** To kill and start one by one, in the order of `addresses`. */
  dataNodes: Jvm[];
  /** Holds the data and the logs. */
  home: string;
  stop(): Promise<void>;
}

export async function startServer(options: ServerOptions = {}): Promise<Server> {
  const { release = newest, dataNodes: count = 1, frugal = false } = options;
  const jars = await fetchRelease(release);
  const ports = await Promise.all(Array.from({ length: count }, (_, i) => (i === 0 && options.port) || freePort()));
  const home = fs.mkdtempSync(path.join(os.tmpdir(), `iotdb-${ports[0]}-`));
  const remove = () => fs.rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  process.on('exit', remove);

  const planned = await plan(release, home, ports, options);
  const configNode = planned.configNode && new Jvm(planned.configNode, jars, true);
  const dataNodes = planned.dataNodes.map((node) => new Jvm(node, jars, frugal));
  const stop = async () => {
    await Promise.all([configNode, ...dataNodes].map((node) => node?.kill()));
    process.off('exit', remove);
    remove();
  };
  // An orderly shutdown takes seconds to save data that is about to be deleted.
  onLeave(stop);
  try {
    await configNode?.start();
    await Promise.all(dataNodes.map((node) => node.start()));
  } catch (error) {
    await stop();
    throw error;
  }
  const addresses = ports.map((port) => `127.0.0.1:${port}`);
  return { address: addresses[0], addresses, dataNodes, home, stop };
}
