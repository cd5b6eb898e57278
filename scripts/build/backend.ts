import path from 'node:path';
import { run } from '../process/run';
import { dist, executable } from '../project';

/** Lets Go's compiler and linter collect garbage less often. Tests do not get it, as some measure memory. */
export const goToolEnv: NodeJS.ProcessEnv = { GOGC: '400', GOMEMLIMIT: '3GiB', ...process.env };

/** Builds the backend for this machine into dist. */
export async function buildBackend(): Promise<void> {
  await run('go', ['tool', 'mage', 'host'], { env: goToolEnv });
}

/** Builds a static binary for a platform such as `linux_arm64`, beside the plugin.json in a folder. */
export async function buildRelease(folder: string, platform: string): Promise<void> {
  await run('go', ['tool', 'mage', 'release', folder, ...platform.split('_')]);
}

/** This machine's processor, as Go names it. */
export const hostArch = process.arch === 'x64' ? 'amd64' : process.arch;

export const hostBinary = path.join(
  dist,
  process.platform === 'win32'
    ? `${executable}_windows_${hostArch}.exe`
    : `${executable}_${process.platform}_${hostArch}`
);
