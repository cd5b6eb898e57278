// Which signals and devices a query reads, and how it groups the devices.
import { t } from '@grafana/i18n';
import { castArray, isNil, uniq } from 'lodash';

import { splitName, unquote } from '../../../language';
import { type FilledQuery, hasConditions, hasFormulas, hasRows, plainPath } from '../../../model';
import { listText } from './words';

export interface Source {
  signals: string[];
  /** The table, or the path or pattern of the devices. Absent where `signals` are whole paths. */
  devices?: string;
}

const canMatchSeveral = (path: string) => /[*{$[]/.test(path.replace(/`[^`]*`/g, ''));

export function sourceOf({ model, table, columns = [], series = [] }: FilledQuery): Source {
  if (model === 'table') {
    return { devices: table, signals: columns.includes('*') ? [t('sentence.all-fields', 'all fields')] : columns };
  }
  const patterns = series.map((pattern) => plainPath(String(pattern).trim())).filter(Boolean);
  const paths = patterns.map(splitName);
  const [devices, ...others] = uniq(paths.map((nodes) => nodes.slice(0, -1).join('.')));
  const names = uniq(paths.map((nodes) => nodes.at(-1) ?? ''));
  if (!devices || others.length > 0 || names.includes('**')) {
    return { signals: patterns };
  }
  return {
    devices,
    signals: names.includes('*') ? [t('sentence.all-measurements', 'all measurements')] : names.map(unquote),
  };
}

/** What the devices of one group share. An empty string puts all in one group, and undefined each in its own. */
function groupKey({ model, splitBy, level, combine }: FilledQuery, { devices = '' }: Source): string | undefined {
  if (model === 'table') {
    return splitBy && listText(splitBy);
  }
  if (isNil(level)) {
    return combine ? '' : undefined;
  }
  const levels = castArray(level).map(Number);
  const nodes = splitName(devices);
  const last = Math.max(0, ...levels);
  const prefix = nodes.slice(0, last + 1).join('.');
  // Only below a fixed path does a pattern tell which nodes a level has.
  if (devices && last < nodes.length && !canMatchSeveral(nodes.slice(0, last).join('.')) && nodes[last] !== '**') {
    return canMatchSeveral(prefix) ? prefix : '';
  }
  return t('sentence.path-level', 'name at path level {{levels}}', { levels: listText(levels.map(String)) });
}

/** Whether a group's points make one series, before anything is calculated. */
function poolsDevices(query: FilledQuery): boolean {
  const { model, read, combine, steps } = query;
  if (combine || read === 'episodes') {
    return false;
  }
  if (read === 'auto' || read === 'raw') {
    // A row of a table is one device's, and so is a held value.
    return model === 'table' && !(hasRows(query) || hasConditions(query) || hasFormulas(query) || steps);
  }
  return read === 'aggregate' || model === 'table';
}

/** Whose values the query works out. */
export function ownerText(query: FilledQuery, source: Source): string {
  const key = poolsDevices(query) ? groupKey(query, source) : undefined;
  // Formulas take the place of the signals, so the paths must be named here.
  const devices = source.devices ?? (hasFormulas(query) ? listText(source.signals) : undefined);
  if (key === undefined && query.model === 'tree' && source.devices && !canMatchSeveral(source.devices)) {
    return source.devices;
  }
  if (key === undefined) {
    return devices
      ? t('sentence.each-device-of', 'each device of {{devices}}', { devices })
      : t('sentence.each-device', 'each device');
  }
  const all = devices
    ? t('sentence.devices-of', 'the devices of {{devices}}', { devices })
    : t('sentence.all-devices', 'all devices');
  if (query.read === 'latest' || query.read === 'sampled') {
    return key
      ? t('sentence.newest-by', 'the last to report among {{all}} in each {{key}}', { all, key })
      : t('sentence.newest', 'the last to report among {{all}}', { all });
  }
  return key
    ? t('sentence.pooled-by', '{{all}} pooled by {{key}}', { all, key })
    : t('sentence.pooled', '{{all}} pooled together', { all });
}

/** How the devices' results are combined, if they are. */
export function combineText(query: FilledQuery, source: Source): string | undefined {
  const key = groupKey(query, source);
  const group = key
    ? t('sentence.for-each', 'for each {{key}}', { key })
    : key === ''
      ? t('sentence.over-all-devices', 'over all devices')
      : t('sentence.for-each-device', 'for each device alone');
  const texts = {
    sum: t('sentence.then-summed', 'then summed {{group}}', { group }),
    avg: t('sentence.then-averaged', 'then averaged {{group}}', { group }),
    median: t('sentence.then-median', 'then the median {{group}}', { group }),
    min: t('sentence.then-lowest', 'then the lowest {{group}}', { group }),
    max: t('sentence.then-highest', 'then the highest {{group}}', { group }),
    count: t('sentence.then-counted', 'then the devices with a value counted {{group}}', { group }),
  };
  return query.combine && texts[query.combine];
}
