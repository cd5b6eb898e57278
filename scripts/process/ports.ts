import { randomInt } from 'node:crypto';
import net from 'node:net';

/** Whether a server could listen on a port of this machine. */
export function isFree(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const server = net.createServer();
    server.once('error', () => resolve(false));
    server.listen(port, '127.0.0.1', () => server.close(() => resolve(true)));
  });
}

export async function requireFree(port: number, user: string, remedy: string): Promise<void> {
  if (!(await isFree(port))) {
    throw new Error(`Port ${port} is in use, and ${user} needs it. Stop the program that holds it, or ${remedy}.`);
  }
}

const given = new Set<number>();

/** A free port below those that the system lends to outgoing connections, so that it stays free while a JVM starts. */
export async function freePort(): Promise<number> {
  for (;;) {
    const port = randomInt(20000, 32000);
    if (!given.has(port)) {
      given.add(port);
      if (await isFree(port)) {
        return port;
      }
    }
  }
}
