// A session that runs statements and reads no rows.
import { once } from 'node:events';
import net from 'node:net';
import { type Struct, ThriftClient } from './thrift';

export interface Target {
  /** `host` or `host:port`. */
  address: string;
  username?: string;
  password?: string;
}

export type Model = 'tree' | 'table';

const SUCCESS = 200;
const REDIRECT = 400;
const DATABASE_EXISTS = 501;
const SERIES_EXISTS = 503;
const ALIAS_EXISTS = 505;
const PROTOCOL_V3 = 2;
const TIMEOUT_MS = 120_000;
const ZEROS: Record<string, string> = { ms: '', us: '000', ns: '000000' };

export class Session {
  private readonly client: ThriftClient;
  private id = 0n;
  private statement = 0n;
  private zeros = '';

  private constructor(private readonly socket: net.Socket) {
    this.client = new ThriftClient(socket);
  }

  static async open({ address, username = 'root', password = 'root' }: Target, model: Model): Promise<Session> {
    const url = URL.parse(`iotdb://${address.trim()}`);
    if (!url?.hostname || url.href !== `iotdb://${url.host}`) {
      throw new Error("Give the server's address as host or host:port, such as 127.0.0.1:6667.");
    }
    const { hostname, port } = url;
    const socket = net.connect(Number(port || 6667), hostname.replace(/^\[|\]$/g, ''));
    socket.setTimeout(TIMEOUT_MS, () => socket.destroy(new Error('The server did not answer in time.')));
    const session = new Session(socket);
    try {
      await once(socket, 'connect');
      const options = new Map(Object.entries({ version: 'V_1_0', sql_dialect: model }));
      const login = { 1: PROTOCOL_V3, 2: 'UTC', 3: username, 4: password, 5: options };
      const opened = (await session.client.call('openSession', { 1: login })) as Struct;
      check(opened, [SUCCESS]);
      session.id = opened[3] as bigint;
      session.statement = (await session.client.call('requestStatementId', { 1: session.id })) as bigint;
      const properties = (await session.client.call('getProperties', {})) as Struct;
      session.zeros = ZEROS[properties[3] as string];
      return session;
    } catch (error) {
      session.close();
      throw new Error(`Could not log in to IoTDB at ${address}: ${(error as Error).message || String(error)}`);
    }
  }

  /** Epoch milliseconds as a literal in the server's precision. */
  readonly time = (millis: number): string => `${millis}${this.zeros}`;

  /** Creating what exists already is no error, so that the demo can be loaded twice. */
  async run(statement: string): Promise<void> {
    const request = { 1: this.id, 2: statement, 3: this.statement };
    const answer = (await this.client.call('executeStatementV2', { 1: request })) as Struct;
    check(
      answer,
      [SUCCESS, REDIRECT, DATABASE_EXISTS, SERIES_EXISTS, ALIAS_EXISTS],
      ` in "${statement.slice(0, 120)}"`
    );
  }

  close(): void {
    this.socket.destroy();
  }
}

function check(answer: Struct, accepted: number[], place = ''): void {
  const { 1: code, 2: message } = answer[1] as Struct;
  if (!accepted.includes(code as number)) {
    throw new Error(`${String(message)} (status ${String(code)})${place}`);
  }
}
