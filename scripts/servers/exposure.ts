// The servers take the login root / root, so none of them may be reachable from the network.
import { attempt } from '../process/run';

const loopback = /^(127\.|\[::1]|\[::ffff:127\.)/;

/** The addresses other than loopback on which a process listens. Empty where there is no `ss`, as outside Linux. */
export async function exposedAddresses(pid: number): Promise<string[]> {
  const { stdout } = await attempt('ss', ['--listening', '--tcp', '--numeric', '--processes', '--no-header']);
  return stdout
    .split('\n')
    .filter((line) => line.includes(`pid=${pid},`))
    .map((line) => line.trim().split(/\s+/)[3])
    .filter((address) => !loopback.test(address));
}
