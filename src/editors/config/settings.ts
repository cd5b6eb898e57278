import type { DataSourcePluginOptionsEditorProps, DataSourceSettings } from '@grafana/data';
import { isEqual } from 'lodash';

import { DEFAULT_PORT, type IoTDBOptions, type IoTDBSecrets } from '../../model';
import { splitCredentials } from './credentials';

export type Settings = DataSourceSettings<IoTDBOptions, IoTDBSecrets>;
export type SectionProps = DataSourcePluginOptionsEditorProps<IoTDBOptions, IoTDBSecrets>;

export function withOptions(settings: Settings, options: IoTDBOptions): Settings {
  return { ...settings, jsonData: { ...settings.jsonData, ...options } };
}

/** A new value for a secret. The empty string clears the stored one. */
export function withSecret(settings: Settings, key: keyof IoTDBSecrets, value: string): Settings {
  return {
    ...settings,
    secureJsonData: { ...settings.secureJsonData, [key]: value },
    secureJsonFields: { ...settings.secureJsonFields, [key]: false },
  };
}

/** A setting as text. A provisioning file may give a list or a number. */
export function storedText(value: unknown): string {
  return String(value ?? '').trim();
}

/** The address that the backend uses, with any login that it holds. */
export function effectiveAddress({ jsonData, url }: Settings): string {
  return [jsonData.address, jsonData.rpcAddress, jsonData.url, url].map(storedText).find(Boolean) ?? '';
}

export function hasUnclearLogin(settings: Settings): boolean {
  return splitCredentials(effectiveAddress(settings)).unclear !== undefined;
}

/** The settings without a login in any address, whether or not it is in use. */
function withoutLogins(settings: Settings): Settings {
  const next = { ...settings, jsonData: { ...settings.jsonData } };
  for (const key of ['address', 'rpcAddress', 'url'] as const) {
    const text = settings.jsonData[key];
    if (typeof text === 'string') {
      next.jsonData[key] = splitCredentials(text).address;
    }
  }
  if (settings.url) {
    next.url = splitCredentials(settings.url).address;
  }
  delete next.jsonData.password;
  return next;
}

/** Moves a login that was stored in the clear into its own fields. Undefined if there is none. */
export function withPasswordsSecured(settings: Settings): Settings | undefined {
  let next = withoutLogins(settings);
  const { password: plain, ...jsonData } = settings.jsonData;
  if (!plain && isEqual(next, { ...settings, jsonData })) {
    return undefined;
  }
  // The backend takes the first of these that is set, and the login must stay the one in use.
  const found = splitCredentials(effectiveAddress(settings));
  if (found.username && !jsonData.username && !settings.user) {
    next = withOptions(next, { username: found.username });
  }
  const password = plain || found.password;
  const hasSecure = settings.secureJsonFields?.password || settings.secureJsonData?.password;
  return password && !hasSecure ? withSecret(next, 'password', String(password)) : next;
}

/** The address that the backend falls back on, as the official plugin stored it. */
export function inheritedAddress(settings: Settings): string | undefined {
  const { address } = splitCredentials(effectiveAddress(withOptions(settings, { address: undefined })));
  if (!address) {
    return undefined;
  }
  // The port of an HTTP URL is the REST service's.
  const host = /^https?:\/\/(\[[^\]]*\]|[^:/?#]+)/i.exec(address)?.[1];
  return host ? `${host}:${DEFAULT_PORT}` : address;
}
