// The property tests, on new random data and queries for as long as they are given.
import { randomInt } from 'node:crypto';

import type { Result } from './stages';
import { goTests } from './runners';

const DEFAULT_MINUTES = 20;

export async function longPropertyRun(env: NodeJS.ProcessEnv): Promise<Result> {
  const minutes = Number(env.IOTDB_TEST_MINUTES ?? DEFAULT_MINUTES);
  if (!(minutes > 0)) {
    throw new Error(`IOTDB_TEST_MINUTES must be a number above 0, not "${env.IOTDB_TEST_MINUTES}".`);
  }
  const end = Date.now() + minutes * 60_000;
  let result: Result;
  do {
    const seed = randomInt(1, 2 ** 40);
    const args = ['./tests/engine', '-run=AgreesWithArithmetic|AddUp', `-rapid.seed=${seed}`, '-rapid.checks=300'];
    // The seed picks the data too, so the one that rapid prints for a failure does not repeat it.
    console.log(`To repeat this round: go test '${args.join("' '")}'`);
    result = await goTests(args, env);
  } while (result.ok && Date.now() < end);
  return result;
}
