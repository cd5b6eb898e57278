import {
  CoreApp,
  type DataFrame,
  DataFrameType,
  type DataQueryRequest,
  type DataQueryResponse,
  type Field,
  FieldType,
} from '@grafana/data';
import { t } from '@grafana/i18n';
import { groupBy, uniqBy } from 'lodash';

const kindOf = ({ type, config }: Field): string => `${type} ${config.unit ?? ''}`;

/** A row for each series. Values with another type or unit get a column of their own. */
function asTable(frames: DataFrame[]): DataFrame {
  const series = frames.flatMap(({ fields }) => fields);
  const names: Field = {
    name: t('explore.series', 'Series'),
    type: FieldType.string,
    config: {},
    values: series.map(({ name, config }) => config.displayNameFromDS ?? name),
  };
  const columns = uniqBy(series, kindOf).map((first): Field => ({
    name: t('explore.value', 'Value'),
    type: first.type,
    config: { unit: first.config.unit },
    values: series.map((one) => (kindOf(one) === kindOf(first) ? one.values[0] : null)),
  }));
  const [{ refId, meta }] = frames;
  return {
    refId,
    meta: { ...meta, type: undefined, preferredVisualisationType: 'table' },
    fields: [names, ...columns],
    length: series.length,
  };
}

/** Explore shows one frame without times, and hides the others behind a drop-down. So each query's become one table. */
export function withValuesInOneTable(response: DataQueryResponse, request: DataQueryRequest): DataQueryResponse {
  if (request.app !== CoreApp.Explore) {
    return response;
  }
  const isValue = ({ meta }: DataFrame) => meta?.type === DataFrameType.NumericMulti;
  const data = Object.values(groupBy<DataFrame>(response.data, 'refId')).flatMap((frames) =>
    frames.length > 1 && frames.every(isValue) ? [asTable(frames)] : frames
  );
  return { ...response, data };
}
