// Runs other programs, and makes sure that none outlives the script.
import execa, { type ExecaChildProcess, type ExecaError, type Options } from 'execa';
import type { ChildProcess } from 'node:child_process';
import { root } from '../project';

const windows = process.platform === 'win32';
const children = new Set<ChildProcess>();

/** Ends a child and whatever it has started. */
function signal(child: ChildProcess, name: NodeJS.Signals): void {
  try {
    if (child.pid !== undefined) {
      process.kill(windows ? child.pid : -child.pid, name);
    }
  } catch {
    // It has ended already.
  }
}

process.on('exit', () => children.forEach((child) => signal(child, 'SIGKILL')));

/** Starts a program in a process group of its own, so that its children end with it. */
export function launch(command: string, args: string[], options: Options = {}): ExecaChildProcess {
  const child = execa(command, args, { cwd: root, detached: !windows, reject: false, buffer: false, ...options });
  // Unless its result is asked for, a program that cannot start would end the script.
  child.catch(() => undefined);
  children.add(child);
  child.on('exit', () => children.delete(child)).on('error', () => children.delete(child));
  return child;
}

export async function end(child: ChildProcess, name: NodeJS.Signals = 'SIGKILL'): Promise<void> {
  if (children.has(child)) {
    const ended = new Promise((resolve) => child.once('exit', resolve));
    signal(child, name);
    await ended;
  }
}

/** Asks every child to stop, so that it can clean up, and kills those that take too long. */
export async function endAll(): Promise<void> {
  const patience = setTimeout(() => children.forEach((child) => signal(child, 'SIGKILL')), 5000);
  await Promise.all([...children].map((child) => end(child, 'SIGTERM')));
  clearTimeout(patience);
}

export interface Outcome {
  ok: boolean;
  stdout: string;
  stderr: string;
  /** Both streams, in the order they came. */
  output: string;
}

/** Runs a program to its end. Its failure is an outcome, not an error. */
export async function attempt(command: string, args: string[], options: Options = {}): Promise<Outcome> {
  const capture = { buffer: true, maxBuffer: Infinity, all: true, stripFinalNewline: false };
  const finished = launch(command, args, { stdio: ['ignore', 'pipe', 'pipe'], ...capture, ...options });
  const { failed, stdout = '', stderr = '', all, originalMessage = '' }: Partial<ExecaError> = await finished;
  return { ok: !failed, stdout, stderr, output: all || originalMessage };
}

/** Runs a program to its end and returns what it printed, or fails with that. */
export async function run(command: string, args: string[], options: Options = {}): Promise<string> {
  const { ok, stdout, output } = await attempt(command, args, options);
  if (!ok) {
    throw new Error(`\`${[command, ...args].join(' ')}\` failed.\n${output}`.trim());
  }
  return stdout;
}
