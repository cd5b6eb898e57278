// Data sources that Grafana has besides the plugin's own.
import {
  DataSourceApi,
  LoadingState,
  type DataQuery,
  type DataQueryRequest,
  type DataQueryResponse,
  type DataSourceInstanceSettings,
  type DataSourceRef,
} from '@grafana/data';
import { getDataSourceSrv } from '@grafana/runtime';
import { groupBy } from 'lodash';
import { forkJoin, from, map, mergeMap, of, type Observable } from 'rxjs';

export const MIXED = { type: 'datasource', uid: '-- Mixed --' };

/** Stands for a data source whose plugin is not installed. It gives no data, but its panels can be edited. */
export class Foreign extends DataSourceApi {
  constructor({ type = 'unknown', uid = type }: DataSourceRef) {
    super({
      type,
      uid,
      name: uid,
      meta: { id: type, mixed: uid === MIXED.uid },
      jsonData: {},
    } as DataSourceInstanceSettings);
  }

  query(_request: DataQueryRequest): Observable<DataQueryResponse> {
    return of({ data: [] });
  }

  async testDatasource() {
    return { status: 'error', message: `The workbench cannot run ${this.type}.` };
  }
}

/** Like Grafana's, it shows nothing until each data source's response has ended. */
class Mixed extends Foreign {
  query(request: DataQueryRequest): Observable<DataQueryResponse> {
    const parts = Object.values(groupBy(request.targets, (query) => query.datasource?.uid)).map((targets, index) =>
      from(getDataSourceSrv().get(targets[0].datasource, request.scopedVars)).pipe(
        mergeMap((source) => source.query({ ...request, targets, requestId: `mixed-${index}-${request.requestId}` }))
      )
    );
    return forkJoin(parts).pipe(
      map((responses) => ({
        state: LoadingState.Done,
        data: responses.flatMap(({ data }) => data),
        errors: responses.flatMap(({ errors }) => errors ?? []),
      }))
    );
  }
}

export const mixed = new Mixed(MIXED);

/** A panel's queries after a change of its data source. Another plugin's are lost unless the new one imports them. */
export async function queriesFor(
  next: DataSourceApi,
  before: DataSourceApi,
  queries: DataQuery[]
): Promise<DataQuery[]> {
  const kept = next.type === before.type ? queries : ((await next.importQueries?.(queries, before)) ?? []);
  return kept.length > 0 ? kept : [{ refId: 'A' }];
}
