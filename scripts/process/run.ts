// Runs other programs, and makes sure that none outlives the script.
import { spawn, type ChildProcess, type SpawnOptions } from 'node:child_process';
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
export function launch(command: string, args: string[], options: SpawnOptions = {}): ChildProcess {
  // Maven and npm are batch files on Windows, which only a shell starts.
  const shell = windows && ['mvn', 'npm', 'npx'].includes(command);
  const child = spawn(command, args, { cwd: root, detached: !windows, shell, ...options });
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
export function attempt(command: string, args: string[], options: SpawnOptions = {}): Promise<Outcome> {
  return new Promise((resolve) => {
    const child = launch(command, args, { stdio: ['ignore', 'pipe', 'pipe'], ...options });
    const printed = { stdout: '', stderr: '', output: '' };
    for (const stream of ['stdout', 'stderr'] as const) {
      child[stream]?.setEncoding('utf8').on('data', (text: string) => {
        printed[stream] += text;
        printed.output += text;
      });
    }
    child.on('error', ({ message }) => resolve({ ok: false, stdout: '', stderr: message, output: message }));
    child.on('close', (code) => resolve({ ok: code === 0, ...printed }));
  });
}

/** Runs a program to its end and returns what it printed, or fails with that. */
export async function run(command: string, args: string[], options: SpawnOptions = {}): Promise<string> {
  const { ok, stdout, output } = await attempt(command, args, options);
  if (!ok) {
    throw new Error(`\`${[command, ...args].join(' ')}\` failed.\n${output}`.trim());
  }
  return stdout;
}
