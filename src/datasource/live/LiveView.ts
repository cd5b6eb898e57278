import { type DataFrame, dataFrameFromJSON } from '@grafana/data';

import type { FilledQuery } from '../../model';
import type { TailMessage } from './channel';
import { lastRow, seriesKey, splice, trim, upTo } from './merge';

/**
 * One viewer's series: a read of the range, with the tail's messages laid over it.
 *
 * A message proves that the poll will report every later point, and a read that starts after it holds every earlier
 * one. So the view is `stale` until such a read, and again whenever messages were missed.
 */
export class LiveView {
  frames: DataFrame[] = [];
  /** Only another read of the range makes the view right. */
  stale = false;
  private last?: TailMessage;
  /** What arrived since the read in flight began, which that read may not hold. */
  private overlap?: DataFrame[];
  private appended = new Map<string, number>();

  constructor(
    private readonly query: FilledQuery,
    private readonly maxDataPoints: number
  ) {}

  /** How far the poll has looked. A read must reach that far, whatever the browser's clock says. */
  get until(): number {
    return this.last?.until ?? 0;
  }

  beginRead(): void {
    this.stale = false;
    this.overlap = [];
  }

  /** Takes the read's frames, or none if it failed. */
  endRead(frames: DataFrame[] | undefined, from: number): void {
    const overlap = this.overlap ?? [];
    this.overlap = undefined;
    if (!frames) {
      this.stale = true;
      return;
    }
    this.frames = frames;
    this.appended.clear();
    this.applyUpdates(overlap, from);
  }

  receive(message: TailMessage, from: number, to: number): void {
    const follows = message.run === this.last?.run && message.seq === this.last.seq + 1;
    this.stale ||= !follows || Boolean(message.reload);
    this.last = message;
    const updates = (message.frames ?? [])
      .map((json) => upTo(dataFrameFromJSON(json), to))
      .filter(({ length }) => length > 0);
    this.overlap?.push(...updates);
    this.applyUpdates(updates, from);
  }

  private applyUpdates(updates: DataFrame[], from: number): void {
    const isLatest = this.query.read === 'latest';
    const frames = [...this.frames];
    const places = new Map(frames.map((frame, place) => [seriesKey(frame), place]));
    for (const update of updates) {
      const key = seriesKey(update) ?? '';
      const place = places.get(key);
      if (place === undefined) {
        // Legends depend on the whole set of series, so a new one comes in by a read. One in flight may bring it.
        this.stale ||= !this.overlap && (isLatest || update.fields[0].values[update.length - 1] >= from);
        continue;
      }
      frames[place] = splice(frames[place], update);
      const count = (this.appended.get(key) ?? 0) + update.length;
      this.appended.set(key, count);
      // Appended points are raw. Reading again downsamples them before they outgrow the panel.
      this.stale ||= this.query.read === 'auto' && count > 4 * this.maxDataPoints;
    }
    this.frames = frames.map((frame) => {
      if (seriesKey(frame) === undefined) {
        return frame;
      }
      return isLatest ? lastRow(frame) : trim(frame, from, Boolean(this.query.carryIn));
    });
  }
}
