import type { DataFrameJSON } from '@grafana/data';

import type { MessageCode } from '../../../api';
import type { Model } from '../../../model';
import { savedResources } from '../resources';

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

/** Runs a script with the saved settings of a data source. */
export async function runScript(uid: string, { text, model, database }: Script): Promise<StatementResult[]> {
  const body = { model, database: model === 'table' ? database.trim() : '', script: text, integersAsText: true };
  const { results } = await savedResources(uid).postResource<{ results: StatementResult[] }>('statements', body);
  return results;
}
