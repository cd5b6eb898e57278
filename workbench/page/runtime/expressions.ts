import type { DataQuery, DataQueryRequest, DataQueryResponse, DataSourceInstanceSettings } from '@grafana/data';
import { DataSourceWithBackend, getDataSourceSrv, getTemplateSrv, isExpressionReference } from '@grafana/runtime';
import { from, mergeMap, type Observable } from 'rxjs';

export const EXPRESSION = { type: '__expr__', uid: '__expr__' };

export interface Expression extends DataQuery {
  type?: 'math' | 'reduce' | 'threshold';
  expression?: string;
  reducer?: string;
  conditions?: Array<{ evaluator: { type: string; params: number[] } }>;
}

/**
 * Sends all of a request that holds an expression. The plugin's own query() never runs then:
 * its only say is interpolateVariablesInQueries.
 */
class Expressions extends DataSourceWithBackend<Expression> {
  query(request: DataQueryRequest<Expression>): Observable<DataQueryResponse> {
    const { scopedVars, filters } = request;
    const targets = request.targets.map(async (target) => {
      if (isExpressionReference(target.datasource)) {
        return { ...target, expression: getTemplateSrv().replace(target.expression, scopedVars) };
      }
      const source = await getDataSourceSrv().get(target.datasource, scopedVars);
      return source.interpolateVariablesInQueries?.([target], scopedVars, filters)[0] ?? target;
    });
    return from(Promise.all(targets)).pipe(mergeMap((targets) => super.query({ ...request, targets })));
  }
}

export const expressions = new Expressions({
  ...EXPRESSION,
  name: 'Expression',
  meta: { id: EXPRESSION.type },
  jsonData: {},
} as DataSourceInstanceSettings);
