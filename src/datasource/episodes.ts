import {
  type DataFrame,
  type DataQueryRequest,
  type DataQueryResponse,
  type Field,
  formattedValueToString,
  getValueFormat,
} from '@grafana/data';

import { conditionsText, type IoTDBQuery } from '../model';
import type { TitledMark } from './annotations';

/** Each row of a table of episodes as a region. `isMarked` judges the value that the episodes are split by. */
export function episodeMarks(frame: DataFrame, query: IoTDBQuery, isMarked: (value: string) => boolean): TitledMark[] {
  const [start, end, duration, ...rest] = frame.fields;
  const columns = rest.slice(0, -1);
  // The backend marks the device, the tags and the value as the columns that a click can filter by.
  const isLabel = (field: Field) => field.config.filterable || field.name === query.byValue;
  const split = columns.find(({ name }) => name === query.byValue);
  const cell = ({ name, config, values }: Field, row: number) =>
    `${name}: ${typeof values[row] === 'number' ? formattedValueToString(getValueFormat(config.unit)(values[row])) : values[row]}`;

  return (start?.values ?? []).flatMap((time: number, row) => {
    const value = split && String(split.values[row]);
    if (value !== undefined && !isMarked(value)) {
      return [];
    }
    const present = columns.filter(({ values }) => values[row] !== null && values[row] !== undefined);
    const tags = present.filter(isLabel).map(({ values }) => String(values[row]));
    const text = [duration, ...present.filter((field) => !isLabel(field))].map((field) => cell(field, row)).join(', ');
    return { time, timeEnd: end.values[row], title: value ?? (conditionsText(query) || tags.join(' ')), text, tags };
  });
}

/** An episode links to its time range on the dashboard, so outside of one the link goes. */
export function withUsableLinks(response: DataQueryResponse, request: DataQueryRequest<IoTDBQuery>): DataQueryResponse {
  if (request.dashboardUID || !request.targets.some(({ read }) => read === 'episodes')) {
    return response;
  }
  const unlinked = (field: Field) => ({ ...field, config: { ...field.config, links: undefined } });
  return {
    ...response,
    data: response.data.map((frame: DataFrame) => ({ ...frame, fields: frame.fields.map(unlinked) })),
  };
}
