import { getTemplateSrv } from '@grafana/runtime';

/** The dashboard's variables that stand for values. */
export function variableNames(): string[] {
  return getTemplateSrv()
    .getVariables()
    .filter(({ type }) => type !== 'adhoc' && type !== 'datasource')
    .map(({ name }) => name);
}
