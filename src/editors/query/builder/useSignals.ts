import type { TimeRange } from '@grafana/data';
import { uniq, uniqBy } from 'lodash';

import type { Api, DataType, Page } from '../../../api';
import { useAsync } from '../../../components';
import { splitName } from '../../../language';
import { type FilledQuery, isComplete } from '../../../model';
import type { FilterChoices } from './FilterLine';
import { isNumber } from './offers';

export interface Signal {
  name: string;
  type?: DataType;
  unit?: string;
}

/** Every signal of the devices that a query names, selected or not. */
export interface Signals extends FilterChoices {
  keys: Signal[];
  /** Those that the query's patterns or fields name. */
  selected: Signal[];
  /** Tree model: some of the paths that the query's patterns match. */
  paths: string[];
}

const MOST_SIGNALS = 2000;
const MOST_SAMPLED_DEVICES = 5;
/** How long before the range to look for the values that a text signal has had. */
const HISTORY_MS = 90 * 24 * 3600 * 1000;

const parentOf = (path: string) => splitName(path).slice(0, -1).join('.');

/** Patterns of devices. Where a pattern does not tell its devices, some that it matched stand in. */
function devicePatterns(patterns: string[], paths: string[]): string[] {
  const tellsDevices = (pattern: string) => pattern.startsWith('root.') && !/\*\*|[,$[]/.test(pattern);
  const told = patterns.filter(tellsDevices).map(parentOf);
  const sampled = told.length < patterns.length ? uniq(paths.map(parentOf)).slice(0, MOST_SAMPLED_DEVICES) : [];
  return uniq([...told, ...sampled]);
}

/** Asks the server for the signals, and for what else `Signals` is made of. */
export async function loadSignals(api: Api, query: FilledQuery) {
  if (query.model === 'table') {
    const { items } = await api.columns({ database: query.database, table: query.table ?? '' });
    const signals: Signal[] = items.filter(({ category }) => category === 'field');
    const selected = signals.filter(({ name }) => query.columns?.includes(name));
    return { signals, selected, paths: [], devices: [] };
  }
  const patterns = (query.series ?? []).map(String);
  const { items: selected } = await api.series({ patterns });
  const paths = selected.map(({ path }) => path);
  const devices = devicePatterns(patterns, paths);
  const pages = await Promise.all(devices.map((path) => api.children({ path, limit: MOST_SIGNALS })));
  const series = pages.flatMap(({ items }) => items).filter(({ kind }) => kind === 'series');
  const signals: Signal[] = uniqBy([...series, ...selected], 'name');
  return { signals, selected, paths, devices };
}

export function useSignals(api: Api, query: FilledQuery, range?: TimeRange): Signals {
  const { model, series, database, table = '' } = query;
  const source = model === 'tree' ? series : [database, table, query.columns];
  const needed = query.read !== 'auto' || query.while || query.byValue || query.formulas || query.per;
  const { value } = useAsync(needed && isComplete(query) && [model, source, api.variablesIn(String(source))], () =>
    loadSignals(api, query)
  );
  const keys = value?.signals ?? [];

  const values = async (key: string, contains: string): Promise<Page<string>> => {
    const type = keys.find(({ name }) => name === key)?.type;
    if (type === undefined || type === 'BOOLEAN' || isNumber(type)) {
      return { items: type === 'BOOLEAN' ? ['true', 'false'] : [], partial: false };
    }
    const to = range?.to.valueOf() ?? Date.now();
    const search = { contains, from: (range?.from.valueOf() ?? to) - HISTORY_MS, to };
    if (model === 'table') {
      return api.tagValues({ database, table, column: key, ...search });
    }
    const node = `\`${key.replaceAll('`', '``')}\``;
    return api.labelValues({ key, patterns: value?.devices.map((device) => `${device}.${node}`), ...search });
  };
  return { keys, values, textAsNumber: true, selected: value?.selected ?? [], paths: value?.paths ?? [] };
}
