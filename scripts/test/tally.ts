// Counts what each test runner reports.
export interface Tally {
  passed: number;
  failed: number;
  skipped: number;
}

export const emptyTally = (): Tally => ({ passed: 0, failed: 0, skipped: 0 });

interface GoEvent {
  Action: string;
  Package?: string;
  Test?: string;
  Output?: string;
}

/**
 * Reads `go test -json`. A test with subtests is counted through them, unless it fails while they pass.
 * `report` has each package's result, and the output of what failed or never ended.
 */
export function tallyGo(text: string): Tally & { report: string } {
  const tests = new Map<string, { result?: string; output: string }>();
  let report = '';
  for (const line of text.split('\n').filter((line) => line.startsWith('{"'))) {
    const { Action, Package, Test, Output = '' } = JSON.parse(line) as GoEvent;
    if (Test) {
      const test = tests.get(`${Package} ${Test}`) ?? { output: '' };
      tests.set(`${Package} ${Test}`, test);
      test.output += Output.startsWith('=== ') ? '' : Output;
      test.result = ['pass', 'fail', 'skip'].includes(Action) ? Action : test.result;
    } else if (Output !== 'PASS\n' && !Output.includes('[no test files]')) {
      report += Output;
    }
  }
  const kinds = { pass: 'passed', skip: 'skipped' } as Record<string, keyof Tally>;
  const all = [...tests].map(([name, { result = '', output }]) => ({ name, output, kind: kinds[result] ?? 'failed' }));
  const parentsOf = (some: typeof all) =>
    new Set(some.flatMap(({ name }) => [...name.matchAll(/\//g)].map(({ index }) => name.slice(0, index))));
  const failures = all.filter(({ kind }) => kind === 'failed');
  const [parents, parentsOfFailures] = [parentsOf(all), parentsOf(failures)];
  const tally = emptyTally();
  for (const { name, kind } of all) {
    if (!(kind === 'failed' ? parentsOfFailures : parents).has(name)) {
      tally[kind]++;
    }
  }
  return { ...tally, report: failures.map(({ output }) => output).join('') + report };
}

export function tallyJest(text: string): Tally {
  const counts = JSON.parse(text) as Record<string, number>;
  return {
    passed: counts.numPassedTests,
    // A file that cannot be loaded has no tests to count.
    failed: counts.numFailedTests + counts.numRuntimeErrorTestSuites,
    skipped: counts.numPendingTests + counts.numTodoTests,
  };
}

export function tallyPlaywright(text: string): Tally {
  const { stats } = JSON.parse(text) as { stats: Record<string, number> };
  return { passed: stats.expected, failed: stats.unexpected + stats.flaky, skipped: stats.skipped };
}
