import {
  CoreApp,
  DataTopic,
  LoadingState,
  rangeUtil,
  type DataQueryError,
  type DataQueryRequest,
  type DataQueryResponse,
  type DataSourceApi,
  type PanelData,
} from '@grafana/data';
import { isExpressionReference, toDataQueryError } from '@grafana/runtime';
import { catchError, defer, map, merge, of, share, takeUntil, tap, timer, type Observable } from 'rxjs';
import { expressions } from './expressions';

type Query = DataSourceApi['query'];

const isBlank = (target: object) =>
  Object.keys(target).every((key) => ['refId', 'key', 'hide', 'datasource'].includes(key));

function send(source: DataSourceApi, request: DataQueryRequest, custom?: Query): ReturnType<Query> {
  request.targets = request.targets.map((target) =>
    isBlank(target) ? { ...source.getDefaultQuery?.(CoreApp.PanelEditor), ...target } : target
  );
  if (request.targets.some((target) => isExpressionReference(target.datasource))) {
    return expressions.query(request);
  }
  if (custom) {
    return custom(request);
  }
  request.targets = request.targets.filter((target) => source.filterQuery?.(target) ?? true);
  return request.targets.length > 0 ? source.query(request) : of({ data: [] });
}

function compose(request: DataQueryRequest, packets: DataQueryResponse[], latest: DataQueryResponse): PanelData {
  const hidden = request.targets.filter((target) => target.hide).map((target) => target.refId);
  const frames = packets.flatMap((packet) => packet.data).filter((frame) => !hidden.includes(frame.refId));
  const failed = packets.findLast((packet) => packet.error || packet.errors?.length);
  const state = failed ? LoadingState.Error : (latest.state ?? LoadingState.Done);
  const moving = state === LoadingState.Streaming && typeof request.range.raw.from === 'string';
  return {
    state,
    request,
    series: frames.filter((frame) => frame.meta?.dataTopic !== DataTopic.Annotations),
    annotations: frames.filter((frame) => frame.meta?.dataTopic === DataTopic.Annotations),
    error: failed?.error,
    errors: failed?.errors,
    timeRange: moving ? rangeUtil.convertRawToRange(request.range.raw) : request.range,
  };
}

/** Scenes passes on only that an annotation's query failed, so its reason is kept here, by layer. */
export const lastErrors = new WeakMap<object, DataQueryError | undefined>();

/** Runs a request by Grafana's rules: a packet replaces the earlier one with its key, and the rest stay. */
export function runRequest(source: DataSourceApi, request: DataQueryRequest, custom?: Query): Observable<PanelData> {
  const packets = new Map<string, DataQueryResponse>();
  let data: PanelData = { state: LoadingState.Loading, series: [], request, timeRange: request.range };
  const answers = defer(() => send(source, request, custom)).pipe(
    map((packet) => {
      packets.set(packet.key ?? packet.data[0]?.refId ?? 'A', packet);
      request.endTime = Date.now();
      return (data = compose(request, [...packets.values()], packet));
    }),
    catchError((error) => of({ ...data, state: LoadingState.Error, error: toDataQueryError(error) })),
    tap(({ errors, error }) => {
      const owner = request.scopedVars.__sceneObject?.value.valueOf();
      if (owner) {
        lastErrors.set(owner, errors?.[0] ?? error);
      }
    }),
    share()
  );
  const slow = timer(200).pipe(
    map(() => data),
    takeUntil(answers)
  );
  return merge(slow, answers);
}
