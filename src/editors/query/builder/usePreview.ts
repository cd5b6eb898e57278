import type { PanelData, TimeRange } from '@grafana/data';

import type { Preview } from '../../../api';
import { type Answer, useAnswer } from '../../../components';
import type { IoTDBDataSource } from '../../../datasource/DataSource';
import { type IoTDBQuery, isComplete } from '../../../model';
import { asRule, shown } from '../edit';

interface Source {
  datasource: IoTDBDataSource;
  query: IoTDBQuery;
  data?: PanelData;
  range?: TimeRange;
}

const DEFAULT_POINTS = 1000;
const DEFAULT_SPAN = 6 * 3600 * 1000;
const PAUSE = 150;

/** What the backend would run for a builder query, in the panel's last request. */
export function usePreview(source: Source, inRule: boolean, attempt: number): Answer<Preview> {
  const { datasource, data, range = data?.request?.range } = source;
  const query = inRule ? asRule(source.query) : source.query;
  const { scopedVars = {}, filters, intervalMs, maxDataPoints = DEFAULT_POINTS } = data?.request ?? {};
  const filled = shown(query);
  const ready =
    filled.editor === 'builder' && isComplete(filled) && datasource.applyTemplateVariables(query, scopedVars, filters);
  return useAnswer(
    ready && [ready, range?.from.valueOf(), range?.to.valueOf(), intervalMs, maxDataPoints, attempt],
    () => {
      const to = range?.to.valueOf() ?? Date.now();
      const from = range?.from.valueOf() ?? to - DEFAULT_SPAN;
      const interval = intervalMs ?? Math.ceil((to - from) / maxDataPoints);
      return datasource.api.preview({ query: ready || query, from, to, intervalMs: interval, maxDataPoints });
    },
    PAUSE
  );
}
