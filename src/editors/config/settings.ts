import type { DataSourcePluginOptionsEditorProps, DataSourceSettings } from '@grafana/data';

import { DEFAULT_PORT, type IoTDBOptions, type IoTDBSecrets } from '../../model';
import { partCredentials } from './credentials';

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

/** Stores a typed address, with its user and password in their own fields: every viewer can read `jsonData`. */
export function withAddress(settings: Settings, text: string): Settings {
  const { address, username, password } = partCredentials(text);
  const next = withOptions(settings, { address, ...(username && { username }) });
  return password ? withSecret(next, 'password', password) : next;
}

/** Moves a password that was stored in the clear into the secure field. Undefined if there is none. */
export function withPasswordsSecured(settings: Settings): Settings | undefined {
  const { password: plain, ...jsonData } = settings.jsonData;
  const { address, username, password = plain } = partCredentials(jsonData.address ?? '');
  const addressChanged = address !== (jsonData.address ?? '');
  if (!plain && !addressChanged) {
    return undefined;
  }
  const next = withOptions(
    { ...settings, jsonData },
    addressChanged ? { address, username: jsonData.username || username } : {}
  );
  const hasSecure = settings.secureJsonFields?.password || settings.secureJsonData?.password;
  return password && !hasSecure ? withSecret(next, 'password', String(password)) : next;
}

/** The address that the backend falls back on, as the official plugin stored it. */
export function inheritedAddress({ jsonData, url }: Settings): string | undefined {
  const stored = [jsonData.rpcAddress, jsonData.url, url].map((text) => text?.trim()).find(Boolean);
  if (!stored) {
    return undefined;
  }
  const { address } = partCredentials(stored);
  // The port of an HTTP URL is the REST service's.
  const host = /^https?:\/\/(\[[^\]]*\]|[^:/?#]+)/i.exec(address)?.[1];
  return host ? `${host}:${DEFAULT_PORT}` : address;
}
