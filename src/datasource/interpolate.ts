import type { AdHocVariableFilter, ScopedVars } from '@grafana/data';
import type { TemplateSrv } from '@grafana/runtime';

import type { Filter, IoTDBQuery, Operator } from '../model';

type Templates = Pick<TemplateSrv, 'replace'>;

const REFERENCE = /\$(\w+)|\[\[(\w+)(?::(\w+))?\]\]|\$\{(\w+(?:\.[\w.]+)?)(?::([^}]*))?\}/g;

// These follow the time range. The backend expands them on each run; a value taken here would be frozen into alert rules.
const MACRO =
  /^__(from|to|range\w*|\w*interval\w*|time(Filter|From|To|Group|GroupAlias)|adHocFilters|evaluationTime|activeFrom)$/;

// Grafana's own keys, what this file fills in, and the lists of choices that the official plugin stores.
const NOT_TEXT = new Set([
  'refId',
  'datasource',
  'key',
  'variables',
  'customAll',
  'adHocFilters',
  'groupByKeys',
  'options',
  'query',
]);

function textsOf(value: unknown): string[] {
  if (typeof value === 'string') {
    return [value];
  }
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(textsOf) : [];
}

function namesIn(source: IoTDBQuery | string): Set<string> {
  const texts =
    typeof source === 'string'
      ? [source]
      : Object.entries(source).flatMap(([key, value]) => (NOT_TEXT.has(key) ? [] : textsOf(value)));
  const names = texts
    .flatMap((text) => [...text.matchAll(REFERENCE)])
    .flatMap(([, bare, bracketed, bracketedFormat, braced, bracedFormat]) => {
      const name = bare ?? bracketed ?? braced;
      if (MACRO.test(name)) {
        return [];
      }
      // The backend can apply every format but this one, which asks for what the picker shows.
      return (bracketedFormat ?? bracedFormat) === 'text' ? [name, `${name}:text`] : [name];
    });
  return new Set(names);
}

function valuesOf(name: string, templates: Templates, scopedVars?: ScopedVars): string[] | undefined {
  const reference = `\${${name}}`;
  let values: string[] | undefined;
  const text = templates.replace(reference, scopedVars, (value: unknown) => {
    values = (Array.isArray(value) ? value : [value]).map((one) => String(one ?? ''));
    return '';
  });
  // A custom All value and `:text` go past the formatter. An unknown variable comes back as it went in.
  return values ?? (text === reference ? undefined : [text]);
}

/** The values of the variables that `source` names. A stored value stands in for a variable that cannot be found. */
export function collectVariables(
  source: IoTDBQuery | string,
  templates: Templates,
  scopedVars?: ScopedVars
): Record<string, string[]> {
  const stored = new Map(typeof source === 'string' ? [] : Object.entries(source.variables ?? {}));
  return Object.fromEntries(
    [...namesIn(source)].flatMap((name) => {
      const values = valuesOf(name, templates, scopedVars) ?? stored.get(name);
      return values ? [[name, values]] : [];
    })
  );
}

/** Whether a variable holds a custom All value. Undefined if it cannot be found. */
function isCustomAll(name: string, templates: Templates, scopedVars?: ScopedVars): boolean | undefined {
  const reference = `\${${name}}`;
  let formatted = false;
  const text = templates.replace(reference, scopedVars, () => {
    formatted = true;
    return '';
  });
  return text === reference ? undefined : !formatted && !name.endsWith(':text');
}

export function toFilter({ key, operator, value, values }: AdHocVariableFilter): Filter {
  // An operator that the backend does not know goes through as well: it refuses it by name.
  const known = operator as Operator;
  return operator.endsWith('|') ? { key, operator: known, values: values ?? [value] } : { key, operator: known, value };
}

const byName = (zone?: string) => (zone === 'browser' ? Intl.DateTimeFormat().resolvedOptions().timeZone : zone);

/** The time zone that the dashboard is shown in. Undefined outside of one. */
export function dashboardZone(templates: Templates, scopedVars?: ScopedVars): string | undefined {
  return byName(valuesOf('__timezone', templates, scopedVars)?.[0]);
}

/** The query with what only the browser knows beside it: variables, the time zone and ad hoc filters. No text changes. */
export function withDashboardState(
  query: IoTDBQuery,
  templates: Templates,
  scopedVars?: ScopedVars,
  filters?: AdHocVariableFilter[]
): IoTDBQuery {
  const { variables: _variables, customAll: storedAll, adHocFilters: storedFilters, ...rest } = query;
  const variables = collectVariables(query, templates, scopedVars);
  const customAll = Object.keys(variables).filter(
    (name) => isCustomAll(name, templates, scopedVars) ?? storedAll?.includes(name)
  );
  const timezone = byName(query.timezone) || dashboardZone(templates, scopedVars);
  const adHocFilters = filters ? filters.map(toFilter) : storedFilters;
  return {
    ...rest,
    ...(Object.keys(variables).length > 0 && { variables }),
    ...(customAll.length > 0 && { customAll }),
    ...(timezone && { timezone }),
    ...(adHocFilters?.length && { adHocFilters }),
  };
}
