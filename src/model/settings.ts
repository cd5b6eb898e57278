import type { DataSourceJsonData } from '@grafana/data';

import { type LengthUnit, simpleLength } from './simpleLength';

/** Provisioning files give numbers and booleans as strings at times. */
export type StoredNumber = number | string;
export type StoredFlag = boolean | string;

/** How the series that `match` names were recorded. For each field the first match wins, also over a query's own. */
export interface SignalEntry {
  /** A pattern of the tree model, or database.table.field. */
  match?: string;
  between?: string;
  holdFor?: StoredNumber;
  rollover?: StoredNumber;
  restartBelow?: StoredNumber;
  unit?: string;
}

/** The data source's `jsonData`. Every viewer can read it. */
export interface IoTDBOptions extends DataSourceJsonData {
  address?: string;
  username?: string;
  database?: string;
  timezone?: string;
  timeInterval?: string;
  timeout?: StoredNumber;
  maxConnections?: StoredNumber;
  maxValues?: StoredNumber;
  refreshCache?: StoredFlag;
  tls?: StoredFlag;
  tlsSkipVerify?: StoredFlag;
  tlsAuthWithCACert?: StoredFlag;
  tlsAuth?: StoredFlag;
  serverName?: string;
  enableSecureSocksProxy?: StoredFlag;
  allowStatements?: StoredFlag;
  allowJexl?: StoredFlag;
  signals?: SignalEntry[];

  /** Stored by the official plugin, and read when there is no `address`. */
  rpcAddress?: string;
  url?: string;
  /** Stored in the clear by early versions of the official plugin. */
  password?: string;
}

export interface IoTDBSecrets {
  password?: string;
  tlsCACert?: string;
  tlsClientCert?: string;
  tlsClientKey?: string;
}

export const DEFAULT_PORT = 6667;

export const SETTING_DEFAULTS = {
  username: 'root',
  timezone: 'UTC',
  timeout: 60,
  maxConnections: 16,
  maxValues: 10_000_000,
} satisfies IoTDBOptions;

const GRAFANA_UNITS: Record<LengthUnit, string> = {
  millisecond: 'ms',
  second: 's',
  minute: 'm',
  hour: 'h',
  day: 'd',
  week: 'w',
  month: 'M',
  year: 'y',
};

/** The minimum interval as Grafana's parser takes it, which fails on `>10s`. Undefined if it is no interval. */
export function minimumInterval(stored: unknown): string | undefined {
  const text = String(stored ?? '')
    .trim()
    .replace(/^>/, '');
  const length = simpleLength(text);
  return length ? `${length.count}${GRAFANA_UNITS[length.unit]}` : /^\d+(\.\d+)?$/.exec(text)?.[0];
}

export function isOn(flag: StoredFlag | undefined, fallback = false): boolean {
  if (typeof flag === 'boolean') {
    return flag;
  }
  const text = String(flag ?? '').trim();
  return text === '' ? fallback : /^(true|1|yes|on)$/i.test(text);
}
