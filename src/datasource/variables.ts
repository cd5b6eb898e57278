import {
  createDataFrame,
  type DataFrame,
  type DataQueryRequest,
  type DataQueryResponse,
  type Field,
  FieldType,
} from '@grafana/data';
import { uniqBy } from 'lodash';
import { map, type Observable } from 'rxjs';

import { type IoTDBQuery, toVariableQuery, type VariableQuery, withDefaults } from '../model';

interface Choice {
  text: string;
  value: string;
}

function choicesFrom(texts: Field, values: Field): Choice[] {
  return values.values.flatMap((value: unknown, row) =>
    value === null || value === undefined ? [] : [{ text: String(texts.values[row] ?? value), value: String(value) }]
  );
}

function choicesOf({ fields }: DataFrame): Choice[] {
  const [text, value] = ['__text', '__value'].map((name) => fields.find((field) => field.name.toLowerCase() === name));
  const marked = value ?? text;
  if (marked) {
    return choicesFrom(text ?? marked, marked);
  }
  const columns = fields.filter((field) => field.type !== FieldType.time);
  // The tree model answers a wildcard with one column a series, and each holds some of the values.
  const isWide = columns.length > 0 && columns.every((field) => field.name.startsWith('root.'));
  const picked = isWide ? columns : (columns.length > 0 ? columns : fields).slice(0, 1);
  return picked.flatMap((field) => choicesFrom(field, field));
}

/** A variable's choices, in the frame that Grafana reads them from. */
export function toChoices(frames: DataFrame[]): DataFrame {
  const choices = uniqBy(frames.flatMap(choicesOf), ({ value }) => value);
  return createDataFrame({
    fields: [
      { name: 'text', type: FieldType.string, values: choices.map(({ text }) => text) },
      { name: 'value', type: FieldType.string, values: choices.map(({ value }) => value) },
    ],
  });
}

/** Runs a variable's query. Grafana passes on whatever the dashboard stores, which may be a plain string. */
export function runVariableQuery(
  request: DataQueryRequest<VariableQuery>,
  run: (request: DataQueryRequest<IoTDBQuery>) => Observable<DataQueryResponse>
): Observable<DataQueryResponse> {
  const query = toVariableQuery(request.targets[0]);
  // A builder's table has the tags in front of the values, and series do not.
  const format = withDefaults(query).editor === 'sql' ? 'table' : 'timeseries';
  // Grafana gives this only while the user types into the variable's picker.
  const search = String(request.scopedVars.__searchFilter?.value ?? '');
  const variables = { ...query.variables, __searchFilter: [search] };
  return run({ ...request, targets: [{ ...query, variables, format, live: false }] }).pipe(
    map((response) => ({ ...response, data: [toChoices(response.data)] }))
  );
}
