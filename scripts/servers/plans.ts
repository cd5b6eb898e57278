// How each release is laid out and configured.
import path from 'node:path';
import { freePort } from '../process/ports';
import type { JvmPlan } from './jvm';
import type { Release } from './releases';

export interface ServerOptions {
  release?: Release;
  /** The first DataNode's RPC port. A free one if left out. */
  port?: number;
  precision?: 'ms' | 'us' | 'ns';
  /** Thrift's compact protocol instead of the binary one. */
  compact?: boolean;
  /** Serves REST on this port too. 2.x only. */
  restPort?: number;
  /** 2.x only. Each of them holds a copy of all data. */
  dataNodes?: number;
  /** A DataNode's heap, such as `2g`. */
  heap?: string;
  /** Starts sooner and leaves more of the processor to others, but reads more slowly. */
  frugal?: boolean;
  /** More of the server's own settings. */
  properties?: Record<string, string>;
}

export interface Plan {
  configNode?: JvmPlan;
  dataNodes: JvmPlan[];
}

async function freePorts(...names: string[]): Promise<Record<string, number>> {
  return Object.fromEntries(await Promise.all(names.map(async (name) => [name, await freePort()])));
}

async function dataNodeSettings(port: number, { compact = false }: ServerOptions) {
  return {
    dn_rpc_address: '127.0.0.1',
    dn_rpc_port: port,
    dn_rpc_thrift_compression_enable: compact,
    ...(await freePorts(
      'dn_internal_port',
      'dn_mpp_data_exchange_port',
      'dn_schema_region_consensus_port',
      'dn_data_region_consensus_port'
    )),
  };
}

async function cluster(home: string, ports: number[], options: ServerOptions): Promise<Plan> {
  const own = await freePorts('cn_internal_port', 'cn_consensus_port');
  const seed = `127.0.0.1:${own.cn_internal_port}`;
  const shared = {
    ...own,
    cn_seed_config_node: seed,
    dn_seed_config_node: seed,
    // Nodes speak to each other in the protocol that they speak to clients.
    cn_rpc_thrift_compression_enable: options.compact ?? false,
    dn_rpc_thrift_compression_enable: options.compact ?? false,
    timestamp_precision: options.precision ?? 'ms',
    schema_replication_factor: ports.length,
    data_replication_factor: ports.length,
    // By default IoTDB turns read-only when a disk is 95% full, however much room that leaves.
    disk_space_warning_threshold: 0.001,
    ...options.properties,
  };
  const file = 'conf/iotdb-system.properties';
  const rest = options.restPort && { enable_rest_service: true, rest_service_port: options.restPort };
  return {
    configNode: {
      home: path.join(home, 'confignode'),
      main: ['org.apache.iotdb.confignode.service.ConfigNode', '-s'],
      heap: '400m',
      files: { [file]: shared },
    },
    dataNodes: await Promise.all(
      ports.map(async (port, index) => ({
        home: path.join(home, `datanode${index}`),
        main: ['org.apache.iotdb.db.service.DataNode', '-s'],
        heap: options.heap ?? '1g',
        files: { [file]: { ...(await dataNodeSettings(port, options)), ...(index === 0 && rest), ...shared } },
      }))
    ),
  };
}

/** Plans a server under `home`, with a DataNode for each RPC port. */
export async function plan(release: Release, home: string, ports: number[], options: ServerOptions): Promise<Plan> {
  if (release === '2.0.1-beta') {
    return cluster(home, ports, options);
  }
  if (ports.length > 1 || options.restPort) {
    throw new Error(`IoTDB ${release} runs here as one node without REST.`);
  }
  const shared = { timestamp_precision: options.precision ?? 'ms', ...options.properties };
  const single = (main: string, files: JvmPlan['files']): Plan => ({
    dataNodes: [{ home, main: [`org.apache.iotdb.db.service.${main}`], heap: options.heap ?? '1g', files }],
  });
  if (release === '1.0.1') {
    return single('NewIoTDB', {
      'conf/iotdb-datanode.properties': await dataNodeSettings(ports[0], options),
      'conf/iotdb-common.properties': shared,
      // Without it the single-process server takes its empty folder for an old release's data.
      'data/datanode/system/schema/system.properties': { iotdb_version: release },
    });
  }
  return single('IoTDB', {
    'conf/iotdb-engine.properties': {
      rpc_address: '127.0.0.1',
      rpc_port: ports[0],
      rpc_thrift_compression_enable: options.compact ?? false,
      ...shared,
    },
  });
}
