import { AppEvents, type QueryFilterOptions, type QueryFixAction, type ToggleFilterAction } from '@grafana/data';
import { t } from '@grafana/i18n';
import { getAppEvents } from '@grafana/runtime';
import { escapeRegExp } from 'lodash';

import { lastPart, unquote } from '../../language';
import {
  type Filter,
  type IoTDBQuery,
  isBodyName,
  isBuilder,
  isOfficial,
  isSeverityName,
  withDefaults,
} from '../../model';

const OPERATORS: Record<string, Filter['operator'] | undefined> = {
  ADD_FILTER: '=',
  ADD_FILTER_OUT: '!=',
  ADD_STRING_FILTER: '=~',
  ADD_STRING_FILTER_OUT: '!~',
};

export const QUERY_MODIFICATIONS = Object.keys(OPERATORS);

/** SQL is the user's own text, and stays. The backend applies ad hoc filters to it. */
const fieldOf = (query: IoTDBQuery) => (isBuilder(query) ? 'filters' : 'adHocFilters');

const filtersOf = (query: IoTDBQuery) => withDefaults(query)[fieldOf(query)] ?? [];

/** The field or measurement that holds the text of the lines. */
function bodyOf(query: IoTDBQuery): string | undefined {
  const { model, columns = [], series = [] } = withDefaults(query);
  const names = model === 'table' ? columns : series.map((path) => unquote(lastPart(path)));
  return names.find(isBodyName) ?? names.find((name) => !isSeverityName(name) && !name.includes('*'));
}

function whyNoFilter(query: IoTDBQuery, { key }: Filter): string | undefined {
  if (isOfficial(query)) {
    return t('log-filters.official', 'This is a query of the official plugin. Convert it first.');
  }
  if (query.model === 'table' && key === 'measurement') {
    return t('log-filters.names-column', 'This label is the name of a column. Select only the columns that you want.');
  }
  if (key) {
    return undefined;
  }
  return isBuilder(query)
    ? t('log-filters.no-body', 'To filter by text, select the series or field that holds it by its name.')
    : t('log-filters.text-in-sql', 'To filter SQL by the text of its lines, write a condition in its WHERE clause.');
}

/** The query with a filter in place of any that is its opposite. If it can take none, a message says why. */
function withFilter(query: IoTDBQuery, added: Filter): IoTDBQuery {
  const reason = whyNoFilter(query, added);
  if (reason) {
    const title = t('log-filters.not-added', 'No filter was added');
    getAppEvents().publish({ type: AppEvents.alertWarning.name, payload: [title, reason] });
    return query;
  }
  const others = filtersOf(query).filter(({ key, value }) => key !== added.key || value !== added.value);
  return { ...query, [fieldOf(query)]: [...others, added] };
}

/** Adds a filter on a log line's label, or on a selected piece of its text. */
export function withLogFilter(query: IoTDBQuery, action: QueryFixAction): IoTDBQuery {
  const operator = OPERATORS[action.type];
  const { key = '', value = '' } = action.options ?? {};
  if (!operator) {
    return query;
  }
  return operator.endsWith('~')
    ? withFilter(query, { key: (isBuilder(query) && bodyOf(query)) || '', operator, value: escapeRegExp(value) })
    : withFilter(query, { key, operator, value });
}

const isFilter = (filter: Filter, operator: Filter['operator'], { key, value }: QueryFilterOptions) =>
  filter.key === key && filter.value === value && (filter.operator ?? '=') === operator;

export function hasLogFilter(query: IoTDBQuery, options: QueryFilterOptions): boolean {
  return filtersOf(query).some((filter) => isFilter(filter, '=', options));
}

/** Answers the “filter for” and “filter out” buttons on a label. A second press takes the filter away. */
export function toggleLogFilter(query: IoTDBQuery, { type, options }: ToggleFilterAction): IoTDBQuery {
  const operator = type === 'FILTER_FOR' ? '=' : '!=';
  const others = filtersOf(query).filter((filter) => !isFilter(filter, operator, options));
  return others.length < filtersOf(query).length
    ? { ...query, [fieldOf(query)]: others }
    : withFilter(query, { key: options.key, operator, value: options.value });
}
