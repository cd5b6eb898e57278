// How each checker and test runner is called.
import fs from 'node:fs';
import path from 'node:path';
import { goToolEnv } from '../build/backend';
import { attempt } from '../process/run';
import { root } from '../project';
import type { Result } from './stages';
import { tallyGo, tallyJest, tallyPlaywright, type Tally } from './tally';

const npx = (args: string[], env = process.env) => attempt('npx', ['--no', '--', ...args], { env });

export const eslint = () => npx(['eslint', '--max-warnings=0', '.']);
export const prettier = () => npx(['prettier', '--check', '.']);
export const typecheck = () => npx(['tsc']);

// The linter's cache keeps findings under their absolute paths, so one that checkouts share reports another's files.
export const golangci = (command: string) =>
  attempt(command, ['run', '--allow-serial-runners'], {
    env: { ...goToolEnv, GOLANGCI_LINT_CACHE: path.join(root, '.cache', 'golangci-lint') },
  });

/** Runs something that writes its counts to a file. */
async function counted(name: string, start: (file: string) => Promise<Result>, read: (text: string) => Tally) {
  const file = path.join(root, '.cache', `${name}.json`);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.rmSync(file, { force: true });
  const result = await start(file);
  return fs.existsSync(file) ? { ...result, tally: read(fs.readFileSync(file, 'utf8')) } : { ...result, ok: false };
}

export const unitTests = (): Promise<Result> =>
  counted('jest', (file) => npx(['jest', '--json', `--outputFile=${file}`]), tallyJest);

export const browserTests = (env: NodeJS.ProcessEnv, files: string[] = []): Promise<Result> =>
  counted(
    'playwright',
    (file) =>
      npx(['playwright', 'test', '-c', 'tests/browser', '--forbid-only', '--reporter=list,json', ...files], {
        ...env,
        PLAYWRIGHT_JSON_OUTPUT_FILE: file,
      }),
    tallyPlaywright
  );

async function cachedGoTests(args: string[], env: NodeJS.ProcessEnv): Promise<Result> {
  // golangci-lint runs `go vet`.
  const { ok, stdout, stderr } = await attempt('go', ['test', '-json', '-vet=off', ...args], { env });
  const { report, ...tally } = tallyGo(stdout);
  return { ok, tally, output: report + stderr };
}

// Go's cache cannot know that the servers are new.
export const goTests = (args: string[], env: NodeJS.ProcessEnv) => cachedGoTests(['-count=1', ...args], env);

/** Runs the packages with tests that need no server. Their other tests skip themselves when they ask the rig for one. */
export function quickGoTests(): Promise<Result> {
  const mixed = ['bench', 'engine', 'provisioning', 'releases', 'rig'].map((name) => `./tests/${name}...`);
  return cachedGoTests(['./pkg/...', './workbench/...', ...mixed], { ...process.env, IOTDB_TEST_QUICK: '1' });
}
