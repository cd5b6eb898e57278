// Runs the stages of a test run, times them and adds up their counts.
import { emptyTally, type Tally } from './tally';

export interface Result {
  ok: boolean;
  /** Printed when the stage fails. */
  output?: string;
  tally?: Tally;
}

const duration = (since: number) => `${Math.round((Date.now() - since) / 1000)} s`;

export class Stages {
  private readonly started = Date.now();
  private readonly total = emptyTally();
  private readonly failures: string[] = [];

  /** Resolves to whether the stage passed, and never rejects. It fails unrun if a stage that it needs has failed. */
  async run(name: string, work: () => Promise<Result | void>, needs: Array<Promise<boolean>> = []): Promise<boolean> {
    const ready = (await Promise.all(needs)).every(Boolean);
    const started = Date.now();
    const outcome = ready ? work() : Promise.reject(new Error('Not run: a stage before it failed.'));
    const result = await outcome.catch((error: Error): Result => ({ ok: false, output: error.message }));
    const { ok: exited = true, output = '', tally } = result ?? {};
    const ok = exited && (!tally || (tally.failed === 0 && tally.passed > 0));

    this.total.passed += tally?.passed ?? 0;
    this.total.skipped += tally?.skipped ?? 0;
    if (!ok) {
      // A linter's complaint or a server that does not start is a failure too.
      this.total.failed += Math.max(tally?.failed ?? 0, 1);
      this.failures.push(name);
      console.log(output.trimEnd());
    }
    const counts = tally ? `  (${tally.passed + tally.failed} tests)` : '';
    console.log(`${ok ? 'ok  ' : 'FAIL'}  ${name.padEnd(24)}${duration(started).padStart(6)}${counts}`);
    return ok;
  }

  /** Prints the totals and returns the exit status. */
  finish(): number {
    const { passed, failed, skipped } = this.total;
    console.log(`\nTook ${duration(this.started)}.${failed > 0 ? ` Failed: ${this.failures.join(', ')}.` : ''}`);
    console.log(`${passed} passed, ${failed} failed${skipped > 0 ? `, ${skipped} skipped` : ''}`);
    return failed > 0 ? 1 : 0;
  }
}
