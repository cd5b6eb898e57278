import type { DataFrameJSON } from '@grafana/data';
import { getBackendSrv } from '@grafana/runtime';

import type { MessageCode } from '../../../api';
import type { Model } from '../../../model';

export interface StatementResult {
  statement: string;
  error?: string;
  errorCode?: MessageCode;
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
  const url = `/api/datasources/uid/${encodeURIComponent(uid)}/resources/statements`;
  const body = { model, database: model === 'table' ? database.trim() : '', script: text, integersAsText: true };
  const { results } = await getBackendSrv().post<{ results: StatementResult[] }>(url, body, quiet);
  return results;
}
