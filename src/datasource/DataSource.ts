import type {
  AdHocVariableFilter,
  DataQueryRequest,
  DataQueryResponse,
  DataSourceGetTagKeysOptions,
  DataSourceGetTagValuesOptions,
  DataSourceInstanceSettings,
  MetricFindValue,
  QueryFixAction,
  ScopedVars,
} from '@grafana/data';
import { DataSourceWithBackend, getTemplateSrv } from '@grafana/runtime';
import { map, type Observable } from 'rxjs';

import { Api } from '../api';
import { fromSimpleJson, type IoTDBOptions, type IoTDBQuery, isComplete, isOfficial } from '../model';
import { filterKeys, filterValues } from './adHocFilters';
import { withAnnotations } from './annotations';
import { displayText } from './displayText';
import { collectVariables, withDashboardState } from './interpolate';
import { runWithLive } from './live/runWithLive';
import { withLogFilter } from './logFilters';

export class IoTDBDataSource extends DataSourceWithBackend<IoTDBQuery, IoTDBOptions> {
  readonly api: Api;

  constructor(settings: DataSourceInstanceSettings<IoTDBOptions>) {
    super(settings);
    this.api = new Api(this, (text) => this.variableValues(text));
  }

  query(request: DataQueryRequest<IoTDBQuery>): Observable<DataQueryResponse> {
    const responses = runWithLive(request, {
      uid: this.uid,
      run: (part) => super.query(part),
      interpolate: (query) => this.applyTemplateVariables(query, request.scopedVars, request.filters),
    });
    return responses.pipe(map((response) => withAnnotations(response, request)));
  }

  /** The current values of the variables that a query, or a piece of one, names. */
  variableValues(source: IoTDBQuery | string, scopedVars?: ScopedVars): Record<string, string[]> {
    return collectVariables(source, getTemplateSrv(), scopedVars);
  }

  applyTemplateVariables(query: IoTDBQuery, scopedVars: ScopedVars, filters?: AdHocVariableFilter[]): IoTDBQuery {
    return withDashboardState(query, getTemplateSrv(), scopedVars, filters);
  }

  interpolateVariablesInQueries(queries: IoTDBQuery[], scopedVars: ScopedVars, filters?: AdHocVariableFilter[]) {
    return queries.map((query) => ({
      ...this.applyTemplateVariables(query, scopedVars, filters),
      datasource: this.getRef(),
    }));
  }

  /** Hidden queries run too: they feed expressions. */
  filterQuery(query: IoTDBQuery): boolean {
    return query.queryType === 'variable' || isOfficial(query) || isComplete(fromSimpleJson(query));
  }

  /** Grafana's rule editor lays these under stored queries too, where an `editor` would switch off a rule's SQL. */
  getDefaultQuery(): Partial<IoTDBQuery> {
    return { model: 'tree' };
  }

  getQueryDisplayText(query: IoTDBQuery): string {
    return displayText(fromSimpleJson(query));
  }

  modifyQuery(query: IoTDBQuery, action: QueryFixAction): IoTDBQuery {
    return withLogFilter(query, action);
  }

  getTagKeys(options?: DataSourceGetTagKeysOptions<IoTDBQuery>): Promise<MetricFindValue[]> {
    return filterKeys(this.api, options?.queries);
  }

  getTagValues(options: DataSourceGetTagValuesOptions<IoTDBQuery>): Promise<MetricFindValue[]> {
    return filterValues(this.api, options.key, options.queries);
  }
}
