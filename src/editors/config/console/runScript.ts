import type { DataFrameJSON } from '@grafana/data';
import { getBackendSrv } from '@grafana/runtime';

import type { ServerInfo } from '../../../api';
import type { Model } from '../../../model';
import { splitScript } from './splitScript';

export interface StatementResult {
  statement: string;
  error?: string;
  frame?: DataFrameJSON;
}

export interface Script {
  text: string;
  model: Model;
  database: string;
}

const quiet = { showErrorAlert: false, showSuccessAlert: false };

/** Runs a script with the saved settings of a data source. The config page has no instance of it to call. */
export async function runScript(uid: string, { text, model, database }: Script): Promise<StatementResult[]> {
  const backend = getBackendSrv();
  const resources = `/api/datasources/uid/${encodeURIComponent(uid)}/resources`;
  const { version } = await backend.get<ServerInfo>(`${resources}/server`, undefined, undefined, quiet);
  const statements = splitScript(text, { model, backslashEscapes: version.startsWith('0.') });
  if (statements.length === 0) {
    throw new Error('The script has no statement. Type one, such as SHOW VERSION.');
  }
  const body = { model, database: model === 'table' ? database.trim() : '', statements };
  return (await backend.post<{ results: StatementResult[] }>(`${resources}/statements`, body, quiet)).results;
}
