import { castArray, isNil, isObject } from 'lodash';

import type { IoTDBOptions, SignalEntry } from './settings';

/** Whether a Hold for lets a value hold even through an outage. */
export const isForever = (holdFor: unknown) => /^for ?ever$/i.test(String(holdFor).trim());

/** Whether a text can be a Restart below. */
export const isShare = (text: string) => /^\d*\.?\d+$/.test(text) && Number(text) <= 1;

/** Whether a text can be a Rollover. */
export const isModulus = (text: string) => /^\d*\.?\d+$/.test(text) && Number(text) > 0;

/** The data source's signals. A provisioning file may give one entry for the list, or a bare pattern for an entry. */
export function signalEntries({ signals }: IoTDBOptions): SignalEntry[] {
  const stored: unknown[] = signals ? castArray(signals) : [];
  return stored.map((entry) => (isObject(entry) ? entry : isNil(entry) ? {} : { match: String(entry) }));
}
