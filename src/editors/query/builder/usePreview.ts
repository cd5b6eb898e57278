import type { PanelData, TimeRange } from '@grafana/data';

import type { Preview } from '../../../api';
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

/** What the backend would run for a builder query, in the panel's last request. */
export function previewOf(source: Source, inRule: boolean): Promise<Preview> {
  const request = requestOf(source, inRule);
  const to = request.to ?? Date.now();
  const from = request.from ?? to - DEFAULT_SPAN;
  const intervalMs = request.intervalMs ?? Math.ceil((to - from) / request.maxDataPoints);
  return source.datasource.api.preview({ ...request, from, to, intervalMs });
}

export function usePreview(source: Source, inRule: boolean, attempt: number): AsyncState<Preview> {
  const ready = withDefaults(source.query).editor === 'builder' && isComplete(source.query);
  return useAsync(ready && [requestOf(source, inRule), attempt], () => previewOf(source, inRule), PAUSE);
}
