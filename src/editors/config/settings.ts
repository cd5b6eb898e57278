import type { DataSourcePluginOptionsEditorProps, DataSourceSettings } from '@grafana/data';
import { isEqual } from 'lodash';

import { DEFAULT_PORT, type IoTDBOptions, type IoTDBSecrets } from '../../model';
import { plain } from './address/pasted';
import { holdsMore, readAddress, type Reading } from './address/read';

export type Settings = DataSourceSettings<IoTDBOptions, IoTDBSecrets>;
export type SectionProps = DataSourcePluginOptionsEditorProps<IoTDBOptions, IoTDBSecrets>;

// IoTDB has no such user or database. A stored name may hold & or =, which a typed one may not.
const NOT_A_NAME = /[\s:;,/?|、]|(?:pass|pwd)\w*=/i;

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

export const readStored = (value: unknown) => readAddress(storedText(value), { isStored: true });

/** The address that the backend uses. */
export function effectiveAddress({ jsonData, url }: Settings): Reading {
  return readStored([jsonData.address, jsonData.rpcAddress, jsonData.url, url].find(storedText));
}

/** Writes each address anew that may hold a login, and empties each name that may. */
function withoutLogins<Stored extends object>(
  stored: Stored,
  addresses: Array<keyof Stored>,
  names: Array<keyof Stored>
): Stored {
  const readings = addresses.map((key) => [key, readStored(stored[key])] as const);
  const rewritten = readings.filter(([, found]) => holdsMore(found)).map(([key, found]) => [key, found.address]);
  const emptied = names.filter((key) => NOT_A_NAME.test(plain(storedText(stored[key])))).map((key) => [key, '']);
  return { ...stored, ...Object.fromEntries([...rewritten, ...emptied]) };
}

/** Moves a login that was stored in the clear into its own fields. Undefined if there is none. */
export function withPasswordsSecured(settings: Settings): Settings | undefined {
  const { password: exposed, ...jsonData } = settings.jsonData;
  let next: Settings = {
    ...withoutLogins(settings, ['url'], ['user', 'database']),
    jsonData: withoutLogins(jsonData, ['address', 'rpcAddress', 'url'], ['username', 'database']),
  };
  if (!exposed && isEqual(next, { ...settings, jsonData })) {
    return undefined;
  }
  // The backend takes the first of these that is set, and the login must stay the one in use.
  const found = effectiveAddress(settings);
  if (found.username && !next.jsonData.username && !next.user) {
    next = withOptions(next, { username: found.username });
  }
  const password = exposed || found.password;
  const hasSecure = settings.secureJsonFields?.password || settings.secureJsonData?.password;
  return password && !hasSecure ? withSecret(next, 'password', String(password)) : next;
}

/** The address that the backend falls back on, as the official plugin stored it. */
export function inheritedAddress(settings: Settings): string | undefined {
  const { address } = effectiveAddress(withOptions(settings, { address: undefined }));
  if (!address) {
    return undefined;
  }
  // The port of an HTTP URL is the REST service's.
  const host = /^https?:\/\/(\[[^\]]*\]|[^:/?#]+)/i.exec(address)?.[1];
  return host ? `${host}:${DEFAULT_PORT}` : address;
}
