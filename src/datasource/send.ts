import type { DataQueryRequest, DataQueryResponse } from '@grafana/data';
import {
  type BackendDataSourceResponse,
  config,
  getBackendSrv,
  getTemplateSrv,
  toDataQueryResponse,
} from '@grafana/runtime';
import { catchError, map, type Observable, of } from 'rxjs';

import type { IoTDBQuery } from '../model';
import { dashboardZone } from './interpolate';
import type { Run } from './live/follow';
import { pointsNeeded } from './panel';

/** What the backend cannot see of a request's panel. It travels as X-Query-Group-Id, a header that Grafana passes on. */
function noteOf(request: DataQueryRequest, timezone?: string): string {
  const points = pointsNeeded(request);
  return `iotdb:${new URLSearchParams({ ...(points && { points }), ...(timezone && { timezone }) })}`;
}

/** Asks for the stored queries of a public dashboard's panel, as Grafana does, but with headers. */
function sendPublic(request: DataQueryRequest, token: string): Observable<DataQueryResponse> {
  const {
    panelId,
    panelPluginId = '',
    requestId,
    intervalMs,
    maxDataPoints,
    queryCachingTTL,
    range,
    timezone,
  } = request;
  const timeRange = { from: String(range.from.valueOf()), to: String(range.to.valueOf()), timezone };
  const note = noteOf(request, dashboardZone(getTemplateSrv(), request.scopedVars));
  return getBackendSrv()
    .fetch<BackendDataSourceResponse>({
      url: `/api/public/dashboards/${token}/panels/${panelId}/query`,
      method: 'POST',
      headers: { 'X-Panel-Plugin-Id': panelPluginId, 'X-Query-Group-Id': note },
      data: { intervalMs, maxDataPoints, queryCachingTTL, timeRange },
      requestId,
    })
    .pipe(
      map((response) => toDataQueryResponse(response, request.targets)),
      catchError((error) => of(toDataQueryResponse(error)))
    );
}

/** Sends a request with a note on its panel. `run` is Grafana's own way to the backend. */
export function send(request: DataQueryRequest<IoTDBQuery>, run: Run): Observable<DataQueryResponse> {
  const token = config.publicDashboardAccessToken;
  const isPanel = Number.isInteger(request.panelId);
  return token && isPanel ? sendPublic(request, token) : run({ ...request, queryGroupId: noteOf(request) });
}
