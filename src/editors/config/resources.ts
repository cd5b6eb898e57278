import { getBackendSrv } from '@grafana/runtime';

import type { ResourceCaller } from '../../api';

const quiet = { showErrorAlert: false, showSuccessAlert: false };

/** Reaches the backend with the saved settings of a data source. The config page has no instance of it to call. */
export function savedResources(uid: string): ResourceCaller {
  const url = (path: string) => `/api/datasources/uid/${encodeURIComponent(uid)}/resources/${path}`;
  return {
    getResource: (path, params, options) => getBackendSrv().get(url(path), params, undefined, { ...quiet, ...options }),
    postResource: (path, data, options) => getBackendSrv().post(url(path), data, { ...quiet, ...options }),
  };
}
