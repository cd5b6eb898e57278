import { AppEvents, urlUtil } from '@grafana/data';
import {
  getAppEvents,
  type BackendSrv,
  type BackendSrvRequest,
  type FetchError,
  type FetchResponse,
} from '@grafana/runtime';
import { lastValueFrom, map, Observable, throwError } from 'rxjs';

/** A request cancels the one before it that has the same id. */
const inFlight = new Map<string, AbortController>();

async function send<T>(config: BackendSrvRequest, signal: AbortSignal): Promise<FetchResponse<T>> {
  const { data: body, method = 'GET' } = config;
  const headers = new Headers(body === undefined ? {} : { 'Content-Type': 'application/json' });
  for (const [name, value] of Object.entries(config.headers ?? {})) {
    // Titles travel in headers, which hold only Latin-1.
    headers.set(name, /[^\0-\xff]/.test(value) ? encodeURI(value) : value);
  }
  const response = await window.fetch(urlUtil.renderUrl(config.url, config.params), {
    method,
    headers,
    signal,
    body: typeof body === 'string' ? body : JSON.stringify(body),
  });
  const text = await response.text();
  const data = response.headers.get('Content-Type')?.includes('json') && text ? JSON.parse(text) : text;
  const { ok, status, statusText, redirected, type, url } = response;
  announce(config, ok, typeof data === 'string' && !ok ? data : data?.message);
  if (!ok) {
    throw { status, statusText, config, data: typeof data === 'string' ? { message: data } : data } as FetchError;
  }
  return { data, ok, status, statusText, redirected, type, url, config, headers: response.headers };
}

/** Grafana shows an answer's message as a toast unless the caller says not to, or it answers a query. */
function announce(config: BackendSrvRequest, ok: boolean, message: unknown): void {
  const usual = !config.url.includes('api/ds/query') && (!ok || (config.method ?? 'GET') !== 'GET');
  if (typeof message === 'string' && message && ((ok ? config.showSuccessAlert : config.showErrorAlert) ?? usual)) {
    getAppEvents().publish({ type: (ok ? AppEvents.alertSuccess : AppEvents.alertError).name, payload: [message] });
  }
}

function fetch<T>(config: BackendSrvRequest): Observable<FetchResponse<T>> {
  return new Observable((subscriber) => {
    const controller = new AbortController();
    const { requestId, abortSignal } = config;
    if (requestId) {
      inFlight.get(requestId)?.abort();
      inFlight.set(requestId, controller);
    }
    const signal = AbortSignal.any([controller.signal, ...(abortSignal ? [abortSignal] : [])]);
    send<T>(config, signal).then(
      (response) => {
        subscriber.next(response);
        subscriber.complete();
      },
      (error) => {
        const cancelled = { type: 'cancelled', cancelled: true, status: -1, statusText: 'Request was aborted', config };
        subscriber.error(signal.aborted ? { ...cancelled, data: null } : error);
      }
    );
    return () => {
      controller.abort();
      if (requestId && inFlight.get(requestId) === controller) {
        inFlight.delete(requestId);
      }
    };
  });
}

function request<T>(config: BackendSrvRequest): Promise<T> {
  return lastValueFrom(fetch<T>(config).pipe(map((response) => response.data)));
}

function withBody(method: string) {
  return <T>(url: string, data?: unknown, options?: Partial<BackendSrvRequest>) =>
    request<T>({ ...options, method, url, data });
}

export const backendSrv: BackendSrv = {
  fetch,
  request,
  get: (url, params, requestId, options) => request({ ...options, url, params, requestId }),
  post: withBody('POST'),
  put: withBody('PUT'),
  patch: withBody('PATCH'),
  delete: withBody('DELETE'),
  datasourceRequest: (config) => lastValueFrom(fetch(config)),
  chunked: () => throwError(() => new Error('The workbench has no chunked requests.')),
};
