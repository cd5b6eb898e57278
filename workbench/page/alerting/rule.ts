import type { DataQuery } from '@grafana/data';
import { getBackendSrv } from '@grafana/runtime';

export interface Rule {
  uid?: string;
  title?: string;
  condition: string;
  annotations?: Record<string, string>;
  data: Array<{
    refId: string;
    queryType?: string;
    datasourceUid?: string;
    relativeTimeRange: { from: number; to: number };
    model: DataQuery;
  }>;
}

export interface Instance {
  state: 'Normal' | 'Alerting' | 'NoData' | 'Error';
  labels: Record<string, string> | null;
  values: Record<string, string> | null;
  error?: string;
}

/** The server sends a rule's queries as they are stored. No code of the plugin's frontend has a say. */
export async function evaluate(rule: Rule): Promise<Instance[]> {
  return (await getBackendSrv().post<{ instances: Instance[] }>('/api/v1/eval', rule)).instances;
}

/** The address of the rule editor, opened with these queries over so many seconds. */
export function rulePath(queries: DataQuery[], seconds: number): string {
  return `/alerting/new?${new URLSearchParams({ queries: JSON.stringify(queries), seconds: String(seconds) })}`;
}
