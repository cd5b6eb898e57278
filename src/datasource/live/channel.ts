import { type DataFrameJSON, type LiveChannelAddress, LiveChannelScope } from '@grafana/data';
import { sha256 } from '@noble/hashes/sha2';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils';
import canonicalize from 'canonicalize';
import { pick } from 'lodash';

import type { MessageCode } from '../../api';
import { type IoTDBQuery, withPrivateKeys } from '../../model';

/** What the backend sends after each poll, whether or not it found points. */
export interface TailMessage {
  /** Names one run of the poll; `seq` counts its messages. A break in either means that messages were missed. */
  run: string;
  seq: number;
  /** The poll looked as far as this, in epoch milliseconds by the Grafana server's clock. */
  until: number;
  /** Every point of a series from a frame's first time to its last. */
  frames?: DataFrameJSON[];
  /** Something changed that appending cannot show: read the range again. */
  reload?: boolean;
  error?: string;
  errorCode?: MessageCode;
}

// Only what decides the points, so that panels which differ in the rest share one poll.
const POLLED = [
  'model',
  'database',
  'timezone',
  'variables',
  'customAll',
  'adHocFilters',
  'series',
  'table',
  'columns',
  'splitBy',
  'expr',
  'filters',
] as const;

/** `tail/` and the SHA-256 of the data's canonical JSON (RFC 8785). The backend checks it. */
export function tailPath(data: object): string {
  return `tail/${bytesToHex(sha256(utf8ToBytes(canonicalize(data) ?? '')))}`;
}

/** Grafana drops the page's whole connection for a subscription above 64 KiB. */
export function isTooLarge({ data }: LiveChannelAddress): boolean {
  return utf8ToBytes(JSON.stringify(data)).length > 60_000;
}

export function tailAddress(uid: string, query: IoTDBQuery): LiveChannelAddress {
  const data = {
    ...pick(withPrivateKeys(query), POLLED),
    editor: 'builder',
    read: query.read === 'latest' ? 'latest' : 'raw',
  };
  // Older versions of Grafana know `stream` only as `namespace`.
  const source = { stream: uid, namespace: uid };
  return { scope: LiveChannelScope.DataSource, ...source, path: tailPath(data), data };
}
