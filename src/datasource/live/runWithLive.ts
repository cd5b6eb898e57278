import { type DataFrame, type DataQueryRequest, type DataQueryResponse, LoadingState } from '@grafana/data';
import { t } from '@grafana/i18n';
import { config, getGrafanaLiveSrv } from '@grafana/runtime';
import { combineLatest, defer, map, type Observable } from 'rxjs';

import { type IoTDBQuery, isComplete, whyNotLive } from '../../model';
import { isTooLarge, tailAddress, type TailMessage } from './channel';
import { errorsOf } from './errorsOf';
import { follow, type Run } from './follow';
import { pollLogs } from './pollLogs';

interface Backend {
  uid: string;
  run: Run;
  interpolate: (query: IoTDBQuery) => IoTDBQuery;
}

const tooLargeMessage = () =>
  t(
    'run-with-live.its-variables-have',
    'Its variables have too many values for Grafana Live. Give All the custom value *.'
  );

const isMixed = ({ requestId }: DataQueryRequest) => requestId?.startsWith('mixed-');

function whyNotHere(request: DataQueryRequest): string | undefined {
  const { raw, to } = request.range;
  if (isMixed(request)) {
    return t(
      'run-with-live.panel-with-mixed',
      'A panel with the Mixed data source waits until all its queries have ended.'
    );
  }
  if (!config.liveEnabled || config.publicDashboardAccessToken) {
    return t('run-with-live.grafana-live-not', 'Grafana Live is not available here.');
  }
  return raw.to === 'now' || to.valueOf() > Date.now()
    ? undefined
    : t('run-with-live.time-range-does', 'The time range does not reach the present.');
}

function withNotices(response: DataQueryResponse, reasons: Map<string, string>): DataQueryResponse {
  const data = response.data.map((frame: DataFrame) => {
    const reason = reasons.get(frame.refId ?? '');
    const notice = {
      severity: 'info',
      text: t('run-with-live.this-query-not', 'This query is not live. {{reason}}', { reason }),
    };
    return reason ? { ...frame, meta: { ...frame.meta, notices: [...(frame.meta?.notices ?? []), notice] } } : frame;
  });
  return { ...response, data };
}

function combine(responses: DataQueryResponse[], { targets, requestId }: DataQueryRequest): DataQueryResponse {
  const place = (frame: DataFrame) => targets.findIndex(({ refId }) => refId === frame.refId);
  const errors = responses.flatMap(errorsOf);
  return {
    // Without a key Grafana files a result under its first frame, and keeps an old one when that changes.
    key: requestId,
    // Series take their colours by position, so they keep the order of the queries.
    data: responses.flatMap(({ data }) => data).sort((a, b) => place(a) - place(b)),
    state: errors.length > 0 ? LoadingState.Error : LoadingState.Streaming,
    ...(errors.length > 0 && { errors }),
  };
}

/** Runs a request, and keeps its live queries running. */
export function runWithLive(request: DataQueryRequest<IoTDBQuery>, backend: Backend): Observable<DataQueryResponse> {
  const wanted = request.targets.filter(
    (query) => (query.live || request.liveStreaming) && !query.hide && isComplete(query)
  );
  if (wanted.length === 0) {
    return backend.run(request);
  }
  const addressOf = (query: IoTDBQuery) => tailAddress(backend.uid, backend.interpolate(query));
  // Explore's Live button sets liveStreaming.
  const isPolled = ({ format }: IoTDBQuery) => request.liveStreaming && format === 'logs' && !isMixed(request);
  const reasons = new Map<string, string>();
  for (const query of wanted) {
    const reason =
      !isPolled(query) &&
      (whyNotLive(query) ?? whyNotHere(request) ?? (isTooLarge(addressOf(query)) && tooLargeMessage()));
    if (reason) {
      reasons.set(query.refId, reason);
    }
  }
  const live = wanted.filter(({ refId }) => !reasons.has(refId));
  const targets = request.targets.filter((query) => !live.includes(query));
  const once = defer(() => backend.run({ ...request, targets })).pipe(
    map((response) => withNotices(response, reasons))
  );
  if (live.length === 0) {
    return once;
  }
  const tails = live.map((query) => {
    // Grafana cancels a request in flight when another takes its id.
    const own = { ...request, requestId: `${request.requestId}-${query.refId}`, targets: [query] };
    if (isPolled(query)) {
      return pollLogs(own, backend.run);
    }
    const address = addressOf(query);
    const events = defer(() => getGrafanaLiveSrv().getStream<TailMessage>(address));
    return follow(own, backend.run, events);
  });
  return combineLatest(targets.length > 0 ? [once, ...tails] : tails).pipe(map((all) => combine(all, request)));
}
