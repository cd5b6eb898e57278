import {
  type DataQueryRequest,
  type DataQueryResponse,
  dateTime,
  isLiveChannelMessageEvent,
  isLiveChannelStatusEvent,
  type LiveChannelEvent,
  LoadingState,
  rangeUtil,
} from '@grafana/data';
import { t } from '@grafana/i18n';
import { debounceTime, filter, last, Observable, repeat, retry, share, startWith, Subscription } from 'rxjs';

import { messageOf, translateMessage } from '../../api';
import { type IoTDBQuery, withDefaults } from '../../model';
import { needsTotals } from '../panel';
import { totalsOf } from '../totals';
import type { TailMessage } from './channel';
import { errorsOf } from './errorsOf';
import { LiveView } from './LiveView';
import { asSteps } from './merge';

export type Run = (request: DataQueryRequest<IoTDBQuery>) => Observable<DataQueryResponse>;

const RETRY_MS = 5000;

// Reads for totals alone pause this many times as long as they took, so that they do not keep the server busy.
const TOTALS_PAUSE = 4;

// Grafana reports neither a refused channel nor a proxy that drops WebSockets. But every poll sends a message.
const SILENCE_MS = 30_000;
const silentMessage = () =>
  t(
    'follow.grafana-live-has',
    'Grafana Live has sent nothing for 30 seconds. Check that IoTDB answers, and that any proxy passes WebSockets.'
  );

/** Draws the range of a request's one query, then keeps it up to date from the tail's events. */
export function follow(
  request: DataQueryRequest<IoTDBQuery>,
  run: Run,
  events: Observable<LiveChannelEvent<TailMessage>>
): Observable<DataQueryResponse> {
  const [stored] = request.targets;
  // The value that steps repeat at the end is no point. It stays out of the view, where it would outlive a late one.
  const steps = Boolean(stored.steps) && stored.read !== 'latest';
  const target = steps ? { ...stored, steps: false, carryIn: true } : stored;
  const query = withDefaults(target);
  const { refId } = query;
  const range = () => rangeUtil.convertRawToRange(request.range.raw, request.timezone);
  // A range that ends now goes by the server's clock, which may be ahead of the browser's.
  const end = () => (request.range.raw.to === 'now' ? Infinity : range().to.valueOf());

  return new Observable((subscriber) => {
    const view = new LiveView(query, request.maxDataPoints ?? 1000);
    const subscriptions = new Subscription();
    let reading = false;
    let drawn = false;
    let notBefore = 0;
    let readBegan = 0;
    let totalsDue = 0;
    let readError: string | undefined;
    let tailError: string | undefined;

    const show = () => {
      const message =
        readError ??
        (tailError && t('follow.live-updates-are', 'Live updates are paused. {{tailError}}', { tailError }));
      if (drawn) {
        subscriber.next({
          data: steps
            ? view.frames.map((frame) => asSteps(frame, Math.min(view.until || Date.now(), end())))
            : view.frames,
          state: LoadingState.Streaming,
          errors: message ? [{ refId, message }] : undefined,
        });
      }
    };

    const finishRead = (response: DataQueryResponse) => {
      const [error] = errorsOf(response);
      reading = false;
      drawn = true;
      readError = error && messageOf(error);
      notBefore = readError ? Date.now() + RETRY_MS : 0;
      totalsDue = Date.now() + TOTALS_PAUSE * (Date.now() - readBegan);
      view.endRead(readError ? undefined : response.data, range().from.valueOf());
      show();
    };

    const read = () => {
      reading = true;
      readBegan = Date.now();
      view.beginRead();
      const now = range();
      const to = dateTime(Math.min(Math.max(now.to.valueOf(), view.until), end()));
      subscriptions.add(
        run({ ...request, targets: [target], range: { ...now, to }, skipQueryCache: true })
          .pipe(last())
          .subscribe({
            next: finishRead,
            error: (error: unknown) => finishRead({ data: [], errors: [{ message: messageOf(error) }] }),
          })
      );
    };

    const onEvent = (event: LiveChannelEvent<TailMessage>) => {
      if (isLiveChannelMessageEvent(event)) {
        const { error, errorCode } = event.message;
        tailError = error && translateMessage(error, errorCode);
        view.receive(event.message, range().from.valueOf(), end());
        // The points that a downsampled series loses as the range moves on are known only to the server.
        const totalsAreOld = Date.now() >= totalsDue && view.frames.some(totalsOf) && needsTotals(request);
        // A message paces the reads, so there is at most one a poll.
        if ((view.stale || totalsAreOld) && !reading && !tailError && Date.now() >= notBefore) {
          read();
        }
        show();
      } else if (isLiveChannelStatusEvent(event) && event.error) {
        tailError = messageOf(event.error);
        show();
      }
    };

    read();
    const lasting = events.pipe(retry({ delay: RETRY_MS }), repeat({ delay: RETRY_MS }), share());
    const silences = lasting.pipe(filter(isLiveChannelMessageEvent), startWith(null), debounceTime(SILENCE_MS));
    subscriptions.add(lasting.subscribe(onEvent));
    subscriptions.add(
      silences.subscribe(() => {
        tailError ??= silentMessage();
        show();
      })
    );
    return subscriptions;
  });
}
