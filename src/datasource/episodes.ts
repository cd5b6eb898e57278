import {
  type DataFrame,
  type DataQueryRequest,
  type DataQueryResponse,
  type Field,
  formattedValueToString,
  getValueFormat,
} from '@grafana/data';
import { t } from '@grafana/i18n';

import { lastPart, unquote } from '../language';
import { conditionsText, type IoTDBQuery, splitsOf, withDefaults } from '../model';
import type { TitledMark } from './annotations';
import { rowLegend } from './legend';

/** A cut region's duration is only that of its part in the range, so its text says that it is cut. */
function withCut(text: string, cut: unknown): string {
  switch (cut) {
    case 'start':
      return t('episodes.cut-start', '{{text}} (cut: began before the time range)', { text });
    case 'end':
      return t('episodes.cut-end', '{{text}} (cut: had not ended yet)', { text });
    case 'both':
      return t('episodes.cut-both', '{{text}} (cut at both ends)', { text });
    default:
      return text;
  }
}

/** An episode belongs to a device, so its measurement is the first one that the query names. */
function measurementOf(query: IoTDBQuery): string {
  const { model, columns = [], series = [] } = withDefaults(query);
  return model === 'table' ? (columns[0] ?? '') : unquote(lastPart(series[0] ?? ''));
}

/** The columns of the values that the episodes are split by. */
function splitColumns(columns: Field[], query: IoTDBQuery): Field[] {
  // A name that had a variable holds its value, so that column is found by its place: after the device and its tags.
  const first = columns.findLastIndex(({ config }) => config.filterable) + 1;
  return splitsOf(query).flatMap(
    (split, index) =>
      (/\$|\[\[/.test(split) ? columns[first + index] : columns.find(({ name }) => name === split)) ?? []
  );
}

/** Each row of a table of episodes as a region. `isMarked` judges each value that the episodes are split by. */
export function episodeMarks(frame: DataFrame, query: IoTDBQuery, isMarked: (value: string) => boolean): TitledMark[] {
  const [start, end, duration, ...rest] = frame.fields;
  const columns = rest.slice(0, -1);
  // The backend marks the device and the tags as the columns that a click can filter by.
  const splits = splitColumns(columns, query);
  const isLabel = (field: Field) => field.config.filterable || splits.includes(field);
  const cell = ({ name, config, values }: Field, row: number) =>
    `${name}: ${typeof values[row] === 'number' ? formattedValueToString(getValueFormat(config.unit)(values[row])) : values[row]}`;

  return (start?.values ?? []).flatMap((time: number, row) => {
    const held = splits.map(({ values }) => String(values[row]));
    if (!held.every(isMarked)) {
      return [];
    }
    const present = columns.filter(({ values }) => values[row] !== null && values[row] !== undefined);
    const tags = present.filter(isLabel).map(({ values }) => String(values[row]));
    const text = [duration, ...present.filter((field) => !isLabel(field))].map((field) => cell(field, row)).join(', ');
    const cells = Object.fromEntries(present.map(({ name, values }) => [name, String(values[row])]));
    const legend = rowLegend(query.legend ?? '', cells, measurementOf(query));
    const title = legend || (held.length > 0 ? held.join(', ') : conditionsText(query) || tags.join(' '));
    return { time, timeEnd: end.values[row], title, text: withCut(text, rest.at(-1)?.values[row]), tags };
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
