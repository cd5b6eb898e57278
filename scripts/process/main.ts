// The frame of every command: one plain message for a failure, and nothing left running after it.
import { endAll } from './run';

const leaving = new AbortController();

/** Calls back when the command ends, before its children are stopped. */
export function onLeave(callback: () => unknown): void {
  leaving.signal.addEventListener('abort', callback);
}

export async function leave(code: number): Promise<void> {
  if (!leaving.signal.aborted) {
    leaving.abort();
    await endAll();
    process.exit(code);
  }
}

/** Runs a command. The number it returns, if any, is the exit status. */
export function main(command: () => Promise<number | void>): void {
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(name, () => void leave(130));
  }
  command().then(
    (code) => leave(code ?? 0),
    (error: unknown) => {
      // Stopping makes the work in progress fail, which is no news.
      if (!leaving.signal.aborted) {
        console.error(error instanceof Error ? error.message : error);
      }
      return leave(1);
    }
  );
}

/** Never settles: the command goes on until it is interrupted. */
export function untilInterrupted(): Promise<never> {
  return new Promise(() => setInterval(() => {}, 2 ** 30));
}
