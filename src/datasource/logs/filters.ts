import type { QueryFilterOptions, QueryFixAction, ToggleFilterAction } from '@grafana/data';
import { escapeRegExp } from 'lodash';

import { lastPart, unquote } from '../../language';
import { type Filter, type IoTDBQuery, isBodyName, isBuilder, isSeverityName, withDefaults } from '../../model';

const OPERATORS: Record<string, Filter['operator'] | undefined> = {
  ADD_FILTER: '=',
  ADD_FILTER_OUT: '!=',
  ADD_STRING_FILTER: '=~',
  ADD_STRING_FILTER_OUT: '!~',
};

export const QUERY_MODIFICATIONS = Object.keys(OPERATORS);

const filtersOf = (query: IoTDBQuery) => withDefaults(query).filters ?? [];

/** The field or measurement that holds the text of the lines. */
function bodyOf(query: IoTDBQuery): string | undefined {
  const { model, columns = [], series = [] } = withDefaults(query);
  const names = model === 'table' ? columns : series.map((path) => unquote(lastPart(path)));
  return names.find(isBodyName) ?? names.find((name) => !isSeverityName(name) && !name.includes('*'));
}

/** The query with a filter in place of any that is its opposite. SQL is the user's own text, and stays. */
function withFilter(query: IoTDBQuery, added: Filter): IoTDBQuery {
  // In a table, this label is the name of a column and no value in one.
  const namesColumn = query.model === 'table' && added.key === 'measurement';
  if (!isBuilder(query) || !added.key || namesColumn) {
    return query;
  }
  const others = filtersOf(query).filter(({ key, value }) => key !== added.key || value !== added.value);
  return { ...query, filters: [...others, added] };
}

/** Adds a filter on a log line's label, or on a selected piece of its text. */
export function withLogFilter(query: IoTDBQuery, action: QueryFixAction): IoTDBQuery {
  const operator = OPERATORS[action.type];
  const { key = '', value = '' } = action.options ?? {};
  if (!operator) {
    return query;
  }
  return operator.endsWith('~')
    ? withFilter(query, { key: bodyOf(query) ?? '', operator, value: escapeRegExp(value) })
    : withFilter(query, { key, operator, value });
}

const isFilter = (filter: Filter, operator: Filter['operator'], { key, value }: QueryFilterOptions) =>
  filter.key === key && filter.value === value && (filter.operator ?? '=') === operator;

export function hasLogFilter(query: IoTDBQuery, options: QueryFilterOptions): boolean {
  return isBuilder(query) && filtersOf(query).some((filter) => isFilter(filter, '=', options));
}

/** Answers the “filter for” and “filter out” buttons on a label. A second press takes the filter away. */
export function toggleLogFilter(query: IoTDBQuery, { type, options }: ToggleFilterAction): IoTDBQuery {
  const operator = type === 'FILTER_FOR' ? '=' : '!=';
  const others = filtersOf(query).filter((filter) => !isFilter(filter, operator, options));
  return isBuilder(query) && others.length < filtersOf(query).length
    ? { ...query, filters: others }
    : withFilter(query, { key: options.key, operator, value: options.value });
}
