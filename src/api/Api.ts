import type { BackendSrvRequest } from '@grafana/runtime';

import type { IoTDBQuery, OfficialQuery } from '../model';
import { messageOf } from './messageOf';
import type {
  AppliedSignal,
  Details,
  LatestValue,
  Limit,
  Lookup,
  MatchSummary,
  Narrowed,
  Page,
  Preview,
  PreviewRequest,
  RelatedTable,
  ServerInfo,
  SignalCount,
  TableColumn,
  TableRef,
  TreeNode,
  VariableValues,
  Window,
} from './types';

/** The part of `DataSourceWithBackend` that reaches the backend's resources. */
export interface ResourceCaller {
  getResource<T>(path: string, params?: undefined, options?: Partial<BackendSrvRequest>): Promise<T>;
  postResource<T>(path: string, data?: object, options?: Partial<BackendSrvRequest>): Promise<T>;
}

// Callers show a failure where it belongs; a toast for each keystroke would bury the editor.
const quiet = { showErrorAlert: false, hideFromInspector: true };

/** Typed calls to the backend's resources. Each rejects with an `Error` whose message is meant for the user. */
export class Api {
  private serverInfo?: Promise<ServerInfo>;

  /** `variablesIn` gives the current values of the dashboard variables that a text names. */
  constructor(
    private readonly caller: ResourceCaller,
    readonly variablesIn: (text: string) => VariableValues | undefined = () => undefined
  ) {}

  /** The same calls for a query that has left its dashboard, and brings the values of its variables along. */
  withStoredVariables(stored: VariableValues | undefined): Api {
    if (!stored) {
      return this;
    }
    const api = new Api(this.caller, (text) => ({ ...stored, ...this.variablesIn(text) }));
    api.server = () => this.server();
    return api;
  }

  /** Asked once; a failure is not remembered. */
  server(): Promise<ServerInfo> {
    this.serverInfo ??= this.caller.getResource<ServerInfo>('server', undefined, quiet).catch((error: unknown) => {
      this.serverInfo = undefined;
      throw new Error(messageOf(error));
    });
    return this.serverInfo;
  }

  /**
   * The nodes directly below a path; below a pattern, one for each name. `contains` keeps those whose name holds it.
   * The first page of a very wide node is a sample, with a `next` of 0: the sorted list then replaces it.
   */
  children(request: { path: string; contains?: string; offset?: number } & Limit & Lookup): Promise<Page<TreeNode>> {
    return this.lookUp('tree/children', request, [request.path]);
  }

  /** The series that the patterns match. */
  series(request: { patterns: string[] } & Window & Limit & Lookup): Promise<Page<TreeNode>> {
    return this.lookUp('tree/series', request, request.patterns);
  }

  /** The series whose path holds every word of the text, in any letter case. `thorough` adds aliases and descriptions. */
  search(request: { text: string; limit?: number; thorough?: boolean }): Promise<Page<TreeNode>> {
    return this.post('tree/search', request);
  }

  /** How many series the patterns match, and of which types. */
  match(request: { patterns: string[] } & Lookup): Promise<MatchSummary> {
    return this.lookUp('tree/match', request, request.patterns);
  }

  /** The last point of each series that has one. */
  latest(request: { paths: string[] }): Promise<Page<LatestValue>> {
    return this.post('tree/latest', request);
  }

  /** `device`, `measurement` and the tag keys of the matching series; of all series without patterns. */
  labelKeys(request: { patterns?: string[] } & Lookup): Promise<Page<string>> {
    return this.lookUp('tree/label-keys', request, request.patterns ?? []);
  }

  /** The distinct values of a label. The key `measurement` gives the names of the matching series. */
  labelValues(
    request: { key: string; patterns?: string[]; contains?: string } & Narrowed & Window & Limit & Lookup
  ): Promise<Page<string>> {
    return this.lookUp('tree/label-values', request, request.patterns ?? []);
  }

  databases(): Promise<Page<string>> {
    return this.post('table/databases', {});
  }

  tables(request: { database?: string } & Lookup): Promise<Page<string> & { details?: Record<string, Details> }> {
    return this.lookUp('table/tables', request, [request.database]);
  }

  columns(request: TableRef & Lookup): Promise<Page<TableColumn>> {
    return this.lookUp('table/columns', request, [request.database, request.table]);
  }

  /** The other tables of the database that share a tag with this one, or have none. */
  relatedTables(request: TableRef & Lookup): Promise<Page<RelatedTable>> {
    return this.lookUp('table/related', request, [request.database, request.table]);
  }

  /** The distinct values of a column. `where` is a condition, and may hold macros and variables. */
  tagValues(
    request: TableRef & { column: string; where?: string; contains?: string } & Narrowed & Window & Limit & Lookup
  ): Promise<Page<string>> {
    return this.lookUp('table/values', request, [request.database, request.table, request.column, request.where]);
  }

  /** What a builder query would run. The query must already hold its `variables`. */
  preview(request: PreviewRequest): Promise<Preview> {
    return this.post('preview', request);
  }

  /** How many series an entry of the data source's signals would match. */
  countSignals(request: { match: string }): Promise<SignalCount> {
    return this.post('signals/count', request);
  }

  /** The data source's signals that bear on a builder query. */
  appliedSignals(request: PreviewRequest): Promise<{ entries: AppliedSignal[] }> {
    return this.post('signals/applied', request);
  }

  /** A query of the official plugin as one of this plugin's own. It runs nothing. */
  convert(query: OfficialQuery): Promise<{ query: IoTDBQuery }> {
    return this.post('convert', { query });
  }

  private lookUp<T>(route: string, request: Lookup, texts: Array<string | undefined>): Promise<T> {
    return this.post(route, { ...request, variables: request.variables ?? this.variablesIn(texts.join('\n')) });
  }

  private async post<T>(route: string, body: object): Promise<T> {
    try {
      return await this.caller.postResource<T>(route, body, quiet);
    } catch (error) {
      throw new Error(messageOf(error), { cause: error });
    }
  }
}
