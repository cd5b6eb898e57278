import {
  CoreApp,
  hasSupplementaryQuerySupport,
  LoadingState,
  preProcessPanelData,
  rangeUtil,
  SupplementaryQueryType,
  type DataQuery,
  type DataQueryRequest,
  type DataSourceApi,
  type DataSourceRef,
  type PanelData,
} from '@grafana/data';
import { getDataSourceSrv, getRunRequest, locationService } from '@grafana/runtime';
import { SceneObjectBase, sceneGraph, type SceneObjectState, type VizPanel } from '@grafana/scenes';
import { uniqueId } from 'lodash';
import { EMPTY, from, Subscription, switchMap, type Observable } from 'rxjs';
import { explorePath } from './address';
import { createResultPanels } from './results';

interface State extends SceneObjectState {
  datasource: DataSourceRef;
  queries: DataQuery[];
  data?: PanelData;
  /** The number of log lines over the whole range. */
  volume?: PanelData;
  live?: boolean;
  panels: VizPanel[];
}

/** Explore's queries and their answer. Unlike a dashboard's, its requests name no scene object. */
export class Exploration extends SceneObjectBase<State> {
  private running?: Subscription;

  constructor(state: Pick<State, 'datasource' | 'queries'>) {
    super({ ...state, panels: createResultPanels() });
    this.addActivationHandler(() => {
      this._subs.add(sceneGraph.getTimeRange(this).subscribeToState(this.run));
      this.run();
      return () => this.running?.unsubscribe();
    });
  }

  run = (): void => {
    const { datasource, queries } = this.state;
    const time = sceneGraph.getTimeRange(this);
    const range = { from: time.state.from, to: time.state.to };
    locationService.replace(explorePath({ datasource: datasource.uid, queries, range, timezone: time.state.timeZone }));
    this.running?.unsubscribe();
    this.setState({
      volume: undefined,
      data: { series: [], ...this.state.data, timeRange: time.state.value, state: LoadingState.Loading },
    });
    this.running = new Subscription();
    const main = from(getDataSourceSrv().get(datasource))
      .pipe(switchMap((source) => getRunRequest()(source, this.request(source, queries))))
      .subscribe({
        next: (data) => this.setState({ data: preProcessPanelData(data, this.state.data) }),
        // The query rows say why a data source did not load.
        error: () => this.setState({ data: undefined }),
      });
    this.running.add(main);
    this.running.add(
      from(getDataSourceSrv().get(datasource))
        .pipe(switchMap((source) => this.volume(source)))
        .subscribe({ next: (volume) => this.setState({ volume: preProcessPanelData(volume) }), error: () => {} })
    );
  };

  private volume(source: DataSourceApi): Observable<PanelData> {
    const type = SupplementaryQueryType.LogsVolume;
    const wanted = !this.state.live && hasSupplementaryQuerySupport(source, type);
    const request = wanted && source.getSupplementaryRequest?.(type, this.request(source, this.state.queries));
    return request ? getRunRequest()(source, request) : EMPTY;
  }

  private request(source: DataSourceApi, targets: DataQuery[]): DataQueryRequest {
    const time = sceneGraph.getTimeRange(this);
    const timezone = time.getTimeZone();
    const range = rangeUtil.convertRawToRange(time.state.value.raw, timezone);
    const maxDataPoints = window.innerWidth;
    const { interval, intervalMs } = rangeUtil.calculateInterval(range, maxDataPoints, source.interval);
    return {
      app: CoreApp.Explore,
      requestId: uniqueId('explore_'),
      startTime: Date.now(),
      targets,
      liveStreaming: this.state.live,
      timezone,
      range,
      rangeRaw: range.raw,
      maxDataPoints,
      interval,
      intervalMs,
      scopedVars: {
        __interval: { text: interval, value: interval },
        __interval_ms: { text: intervalMs, value: intervalMs },
      },
    };
  }
}
