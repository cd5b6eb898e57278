import type { PanelData, TimeRange } from '@grafana/data';

import type { AppliedSignal, Preview, PreviewRequest } from '../../../api';
import { type AsyncState, useAsync } from '../../../components';
import type { IoTDBDataSource } from '../../../datasource/DataSource';
import { type IoTDBQuery, isComplete, withDefaults } from '../../../model';
import { asRule } from '../edit';

interface Source {
  datasource: IoTDBDataSource;
  query: IoTDBQuery;
  data?: PanelData;
  range?: TimeRange;
}

const DEFAULT_POINTS = 1000;
const DEFAULT_SPAN = 6 * 3600 * 1000;
const PAUSE = 150;

function requestOf({ datasource, data, range = data?.request?.range, query }: Source, inRule: boolean) {
  const { scopedVars = {}, filters, intervalMs, maxDataPoints = DEFAULT_POINTS } = data?.request ?? {};
  return {
    query: datasource.applyTemplateVariables(inRule ? asRule(query) : query, scopedVars, filters),
    from: range?.from.valueOf(),
    to: range?.to.valueOf(),
    intervalMs,
    maxDataPoints,
  };
}

/** The panel's last request, with a usual range and interval where there has been none. */
function filledRequestOf(source: Source, inRule: boolean): PreviewRequest {
  const request = requestOf(source, inRule);
  const to = request.to ?? Date.now();
  const from = request.from ?? to - DEFAULT_SPAN;
  const intervalMs = request.intervalMs ?? Math.ceil((to - from) / request.maxDataPoints);
  return { ...request, from, to, intervalMs };
}

const isReady = ({ query }: Source) => withDefaults(query).editor === 'builder' && isComplete(query);

/** What the backend would run for a builder query, in the panel's last request. */
export function previewOf(source: Source, inRule: boolean): Promise<Preview> {
  return source.datasource.api.preview(filledRequestOf(source, inRule));
}

export function usePreview(source: Source, inRule: boolean, attempt: number): AsyncState<Preview> {
  return useAsync(isReady(source) && [requestOf(source, inRule), attempt], () => previewOf(source, inRule), PAUSE);
}

/** The data source's signals that bear on a builder query. A failure gives none, since the query itself reports it. */
export function useAppliedSignals(source: Source, inRule: boolean, attempt: number): AppliedSignal[] {
  const { api, hasSignals, uid } = source.datasource;
  const input = hasSignals && isReady(source) && [uid, requestOf(source, inRule), attempt];
  return useAsync(input, () => api.appliedSignals(filledRequestOf(source, inRule)), PAUSE).value?.entries ?? [];
}
