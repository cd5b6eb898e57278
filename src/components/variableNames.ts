import { useLayoutEffect } from 'react';

import { getTemplateSrv } from '@grafana/runtime';
import { isEqual } from 'lodash';

// Grafana does not tell a variable's editor the variable's name, so it is known by its query. One is edited at a time.
let edited: { query: unknown } | undefined;

/** Keeps the variable with this query out of `variableNames` while its editor is open: it cannot depend on itself. */
export function useEditedVariable(query: unknown): void {
  useLayoutEffect(() => {
    edited = { query };
    return () => {
      edited = undefined;
    };
  }, [query]);
}

/** The dashboard's variables that stand for values. */
export function variableNames(): string[] {
  return getTemplateSrv()
    .getVariables()
    .filter(({ type }) => type !== 'adhoc' && type !== 'datasource')
    .filter((variable) => !(edited && variable.type === 'query' && isEqual(variable.query, edited.query)))
    .map(({ name }) => name);
}
