// The programs that only the tests need.
import fs from 'node:fs';
import path from 'node:path';
import { findChromium } from '../chromium';
import { attempt, run } from '../process/run';
import { downloads } from '../project';

const golangciVersion = '2.12.2';

/** Returns the command of the pinned golangci-lint. */
export async function installGolangci(): Promise<string> {
  if ((await attempt('golangci-lint', ['version', '--short'])).stdout.trim() === golangciVersion) {
    return 'golangci-lint';
  }
  const prefix = path.join(downloads, `golangci-lint-${golangciVersion}`);
  const command = path.join(prefix, 'bin', 'golangci-lint');
  const works = async () => (await attempt(command, ['version'])).ok;
  if (!(await works())) {
    // conda-forge has it ready-made, where compiling it takes minutes.
    fs.rmSync(prefix, { recursive: true, force: true });
    const pinned = `golangci-lint=${golangciVersion}`;
    await attempt('micromamba', ['create', '-y', '-q', '--no-deps', '-p', prefix, '-c', 'conda-forge', pinned]);
  }
  if (!(await works())) {
    await run('go', ['install', `github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v${golangciVersion}`], {
      env: { ...process.env, GOBIN: path.dirname(command) },
    });
  }
  return command;
}

export async function installChromium(): Promise<void> {
  if (findChromium()) {
    return;
  }
  if (process.getuid?.() !== 0 || !(await attempt('apt-get', ['--version'])).ok) {
    throw new Error('The browser tests need Chromium or Chrome. Install one, or name its program in CHROMIUM.');
  }
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  await run('apt-get', ['update', '-q'], { env });
  await run('apt-get', ['install', '-y', '-q', '--no-install-recommends', 'chromium', 'fonts-dejavu-core'], { env });
}
