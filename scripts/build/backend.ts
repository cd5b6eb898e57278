import { run } from '../process/run';

/** Builds the backend for this machine into dist. */
export async function buildBackend(): Promise<void> {
  await run('go', ['tool', 'mage', 'host']);
}
