import {
  type AdHocVariableFilter,
  type DataQueryRequest,
  type DataQueryResponse,
  type DataSourceGetTagKeysOptions,
  type DataSourceGetTagValuesOptions,
  type DataSourceInstanceSettings,
  type DataSourceWithLogsContextSupport,
  type DataSourceWithQueryModificationSupport,
  type DataSourceWithSupplementaryQueriesSupport,
  type DataSourceWithToggleableQueryFiltersSupport,
  LoadingState,
  type LogRowContextOptions,
  type LogRowModel,
  type MetricFindValue,
  type QueryFilterOptions,
  type QueryFixAction,
  type ScopedVars,
  type SupplementaryQueryOptions,
  SupplementaryQueryType,
  type ToggleFilterAction,
} from '@grafana/data';
import { config, DataSourceWithBackend, getTemplateSrv, type HealthCheckResult } from '@grafana/runtime';
import type { DataQuery } from '@grafana/schema';
import { map, type Observable, of } from 'rxjs';

import { Api, type MessageCode, translateMessage } from '../api';
import {
  fromSimpleJson,
  type IoTDBOptions,
  type IoTDBQuery,
  isComplete,
  isOfficial,
  minimumInterval,
  signalEntries,
} from '../model';
import { filterKeys, filterValues, groupByKeys } from './adHocFilters';
import { withAnnotations } from './annotations';
import { displayText } from './displayText';
import { withUsableLinks } from './episodes';
import { withValuesInOneTable } from './explore';
import { dashboardGroupBy, withGroupBy } from './groupBy';
import { importQueries } from './importQueries';
import { collectVariables, withDashboardState } from './interpolate';
import { runWithLive } from './live/runWithLive';
import { logContext } from './logs/context';
import { hasLogFilter, QUERY_MODIFICATIONS, toggleLogFilter, withLogFilter } from './logs/filters';
import { volumeQuery, volumeRequest } from './logs/volume';
import { withTranslatedMessages } from './messages';
import { send } from './send';
import { withTotals } from './totals';
import { yearsProblem } from './years';

export class IoTDBDataSource
  extends DataSourceWithBackend<IoTDBQuery, IoTDBOptions>
  implements
    DataSourceWithLogsContextSupport<IoTDBQuery>,
    DataSourceWithQueryModificationSupport<IoTDBQuery>,
    DataSourceWithSupplementaryQueriesSupport<IoTDBQuery>,
    DataSourceWithToggleableQueryFiltersSupport<IoTDBQuery>
{
  readonly api: Api;
  readonly hasSignals: boolean;

  constructor(settings: DataSourceInstanceSettings<IoTDBOptions>) {
    super(settings);
    this.api = new Api(this, (text) => this.variableValues(text));
    this.interval = minimumInterval(settings.jsonData.timeInterval);
    this.hasSignals = signalEntries(settings.jsonData).length > 0;
  }

  query(request: DataQueryRequest<IoTDBQuery>): Observable<DataQueryResponse> {
    const message = yearsProblem(Number(request.range?.from), Number(request.range?.to));
    if (message) {
      const errors = request.targets.map(({ refId }) => ({ refId, message }));
      return of({ data: [], state: LoadingState.Error, error: errors[0], errors });
    }
    const targets = request.targets.map((query) => withGroupBy(query, request.groupByKeys));
    return runWithLive(
      { ...request, targets },
      {
        uid: this.uid,
        run: (part) => send(part, (noted) => super.query(noted)).pipe(map(withTranslatedMessages)),
        interpolate: (query) => this.applyTemplateVariables(query, request.scopedVars, request.filters),
      }
    ).pipe(
      map((response) => withAnnotations(withUsableLinks(response, request), request)),
      map((response) => withValuesInOneTable(withTotals(response, request), request))
    );
  }

  async callHealthCheck(): Promise<HealthCheckResult> {
    const result = await super.callHealthCheck();
    const code = result.details?.messageCode as MessageCode | undefined;
    return { ...result, message: translateMessage(result.message ?? '', code) };
  }

  /** The current values of the variables that a query, or a piece of one, names. */
  variableValues(source: IoTDBQuery | string, scopedVars?: ScopedVars): Record<string, string[]> {
    return collectVariables(source, getTemplateSrv(), scopedVars);
  }

  applyTemplateVariables(query: IoTDBQuery, scopedVars: ScopedVars, filters?: AdHocVariableFilter[]): IoTDBQuery {
    return withDashboardState(query, getTemplateSrv(), scopedVars, filters);
  }

  /** In a panel with an expression, Grafana calls this in place of `query`. */
  interpolateVariablesInQueries(queries: IoTDBQuery[], scopedVars: ScopedVars, filters?: AdHocVariableFilter[]) {
    const [from, to] = ['${__from}', '${__to}'].map((end) => Number(getTemplateSrv().replace(end, scopedVars)));
    const problem = yearsProblem(from, to);
    if (problem) {
      throw new Error(problem);
    }
    const keys = dashboardGroupBy(this.uid, getTemplateSrv(), scopedVars);
    return queries.map((query) => ({
      ...withGroupBy(this.applyTemplateVariables(query, scopedVars, filters), keys),
      datasource: this.getRef(),
    }));
  }

  /** Hidden queries run too: they feed expressions. */
  filterQuery(query: IoTDBQuery): boolean {
    // On a public dashboard, only Grafana's server has the query's text.
    const isPublic = Boolean(config.publicDashboardAccessToken);
    return isPublic || query.queryType === 'variable' || isOfficial(query) || isComplete(fromSimpleJson(query));
  }

  /** Grafana's rule editor lays these under stored queries too, where an `editor` would switch off a rule's SQL. */
  getDefaultQuery(): Partial<IoTDBQuery> {
    return { model: 'tree' };
  }

  getQueryDisplayText(query: IoTDBQuery): string {
    return displayText(fromSimpleJson(query));
  }

  async importQueries(queries: DataQuery[], origin: { type: string }): Promise<IoTDBQuery[]> {
    return importQueries(queries, origin.type);
  }

  getTagKeys(options?: DataSourceGetTagKeysOptions<IoTDBQuery>): Promise<MetricFindValue[]> {
    return filterKeys(this.api, options?.queries);
  }

  getTagValues(options: DataSourceGetTagValuesOptions<IoTDBQuery>): Promise<MetricFindValue[]> {
    return filterValues(this.api, options);
  }

  getGroupByKeys(options?: DataSourceGetTagKeysOptions<IoTDBQuery>): Promise<MetricFindValue[]> {
    return groupByKeys(this.api, options?.queries);
  }

  modifyQuery(query: IoTDBQuery, action: QueryFixAction): IoTDBQuery {
    return withLogFilter(query, action);
  }

  getSupportedQueryModifications(): string[] {
    return QUERY_MODIFICATIONS;
  }

  toggleQueryFilter(query: IoTDBQuery, action: ToggleFilterAction): IoTDBQuery {
    return toggleLogFilter(query, action);
  }

  queryHasFilter(query: IoTDBQuery, filter: QueryFilterOptions): boolean {
    return hasLogFilter(query, filter);
  }

  getSupportedSupplementaryQueryTypes(): SupplementaryQueryType[] {
    return [SupplementaryQueryType.LogsVolume];
  }

  getSupplementaryRequest(type: SupplementaryQueryType, request: DataQueryRequest<IoTDBQuery>) {
    return type === SupplementaryQueryType.LogsVolume ? volumeRequest(request) : undefined;
  }

  getSupplementaryQuery({ type }: SupplementaryQueryOptions, query: IoTDBQuery): IoTDBQuery | undefined {
    return type === SupplementaryQueryType.LogsVolume ? volumeQuery(query) : undefined;
  }

  // Grafana may call this without the data source as `this`.
  getLogRowContext = async (row: LogRowModel, options: LogRowContextOptions = {}, query?: IoTDBQuery) =>
    query ? logContext(row, options, query, { api: this.api, run: (request) => this.query(request) }) : { data: [] };
}
