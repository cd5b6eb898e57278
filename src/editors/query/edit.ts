import { omitBy } from 'lodash';

import type { Api } from '../../api';
import { type FilledQuery, type IoTDBQuery, withDefaults, withPrivateKeys } from '../../model';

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

/** The stored query with some fields changed. Every other field keeps its value, known or not. */
export function edited(query: IoTDBQuery, fields: Partial<IoTDBQuery>): IoTDBQuery {
  const { refId, ...rest } = { ...withPrivateKeys(query), ...fields };
  return { refId, ...omitBy(rest, (value, key) => key in fields && value === undefined) };
}

/** The query as the backend reads it for an alert rule: never downsampled, and one value unless it names an interval. */
export function asRule(query: IoTDBQuery): IoTDBQuery {
  const { read, interval, format, keepTable } = withDefaults(query);
  return {
    ...query,
    format: keepTable && format === 'table' ? format : 'timeseries',
    read: read === 'auto' ? 'raw' : read,
    interval: interval || 'range',
  };
}

/** A variable's or an annotation's query has no panel to format, name or stream to. */
export function feedsPanel({ queryType }: IoTDBQuery): boolean {
  return queryType !== 'variable' && queryType !== 'annotation';
}
