// Writes the demo into a 2.x server: its history, then a new sample every second.
import { setTimeout as sleep } from 'node:timers/promises';
import { chunk } from 'lodash';
import { factory } from './factory';
import { fleet } from './fleet';
import { plant } from './plant';
import { Session, type Target } from './session';
import { siblings } from './siblings';
import { DAY, floor, HOUR, MINUTE, SECOND } from './signals';
import type { Cell, Site, Span } from './site';
import { water } from './water';

const ROWS_PER_INSERT = 500;

export interface Demo {
  /** Stops the new samples. What was written stays. */
  stop(): Promise<void>;
}

/** Older samples are thinner, so that loading takes seconds. */
function history(now: number, days = 7): Span[] {
  const recent = floor(now - 6 * HOUR, HOUR);
  return [
    { from: floor(now - days * DAY, DAY), to: recent, step: 10 * MINUTE },
    { from: recent, to: now, step: 10 * SECOND },
  ];
}

async function write(session: Session, site: Site, span: Span): Promise<void> {
  const literal = (cell: Cell) => {
    if (cell instanceof Date) {
      return session.time(cell.getTime());
    }
    return typeof cell === 'string' ? `'${cell}'` : String(cell);
  };
  for (const { into, columns, rows } of site.rows(span)) {
    for (const part of chunk(rows, ROWS_PER_INSERT)) {
      const values = part.map(([time, ...cells]) => `(${session.time(time)},${cells.map(literal).join(',')})`);
      await session.run(`insert into ${into}(time,${columns.join(',')}) values ${values.join(',')}`);
    }
  }
}

async function load(target: Target, site: Site, now: number): Promise<void> {
  const session = await Session.open(target, site.model);
  try {
    for (const statement of site.schema) {
      await session.run(statement);
    }
    for (const span of history(now, site.days)) {
      await write(session, site, span);
    }
  } finally {
    session.close();
  }
}

/** Outlasts a restart of the server, or a laptop's sleep, and then fills in what was missed. */
async function feed(target: Target, site: Site, from: number, stop: AbortSignal): Promise<void> {
  let session: Session | undefined;
  let failing = false;
  while (!stop.aborted) {
    const to = Date.now();
    try {
      session ??= await Session.open(target, site.model);
      await write(session, site, { from, to, step: to - from > 10 * MINUTE ? 10 * SECOND : SECOND });
      [from, failing] = [to, false];
    } catch (error) {
      if (!failing && !stop.aborted) {
        console.error(`The demo's ${site.model} data is paused until IoTDB is back. ${(error as Error).message}`);
      }
      session?.close();
      [session, failing] = [undefined, true];
    }
    await sleep(SECOND);
  }
  session?.close();
}

/** Resolves once the history is in. Loading again rewrites the same points. */
export async function startDemo(target: Target): Promise<Demo> {
  const now = Date.now();
  const sites = [plant(now - 40 * MINUTE), factory, water, siblings, fleet];
  await Promise.all(sites.map((site) => load(target, site, now)));
  const stopping = new AbortController();
  const feeds = sites.map((site) => feed(target, site, now, stopping.signal));
  return {
    async stop() {
      stopping.abort();
      await Promise.all(feeds);
    },
  };
}
