import { castArray, isNil, omitBy } from 'lodash';

import type { Api } from '../../api';
import { type FilledQuery, type IoTDBQuery, withDefaults } from '../../model';

/** Stores some fields and runs the query. An undefined field is taken out. */
export type Edit = (fields: Partial<IoTDBQuery>) => void;

/** What every part of the editor is given. */
export interface PartProps {
  api: Api;
  query: FilledQuery;
  edit: Edit;
  /** The query is an alert rule's, which has no panel and no dashboard. */
  inRule?: boolean;
}

/** The stored query with some fields changed. Every other field stays as it is, known or not. */
export function edited(query: IoTDBQuery, fields: Partial<IoTDBQuery>): IoTDBQuery {
  const { refId, ...rest } = { ...query, ...fields };
  return { refId, ...omitBy(rest, (value, key) => key in fields && value === undefined) };
}

/** The query as the editor shows it. The backend takes one value for a list, and so must the editor. */
export function shown(query: IoTDBQuery): FilledQuery {
  const list = <T>(value?: T[]) => (isNil(value) ? undefined : castArray(value));
  const { series, columns, splitBy, aggregates, filters } = query;
  return withDefaults({
    ...query,
    series: list(series),
    columns: list(columns),
    splitBy: list(splitBy),
    aggregates: list(aggregates),
    filters: list(filters),
  });
}

/** The query as the backend reads it for an alert rule: never reduced, and one value unless it names an interval. */
export function asRule(query: IoTDBQuery): IoTDBQuery {
  const { read, interval } = withDefaults(query);
  return { ...query, format: 'timeseries', read: read === 'auto' ? 'raw' : read, interval: interval || 'range' };
}

/** A variable's or an annotation's query has no panel to format, name or stream to. */
export function feedsPanel({ queryType }: IoTDBQuery): boolean {
  return queryType !== 'variable' && queryType !== 'annotation';
}
