import type { DataQueryError, DataQueryResponse } from '@grafana/data';

export function errorsOf(response: DataQueryResponse): DataQueryError[] {
  // A failed HTTP request sets only the older field.
  return response.errors ?? (response.error ? [response.error] : []);
}
