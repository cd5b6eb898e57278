// The signals of a query in the tree model.
import { uniq, uniqBy } from 'lodash';

import type { Api, Page, TreeNode } from '../../../../api';
import { lastPart, splitName } from '../../../../language';
import { plainPath } from '../../../../model';
import { backticked, pathCode } from '../calculate/formulaText';
import { examplesOf, partnersAmong, surroundings } from './partners';
import { MOST_SIGNALS, type OwnSignals, type Signal } from './signal';

const MOST_SAMPLED_DEVICES = 5;

const parentOf = (path: string) => splitName(path).slice(0, -1).join('.');

/** Patterns of devices. Where a pattern does not tell its devices, some that it matched stand in. */
function devicePatterns(patterns: string[], paths: string[]): string[] {
  const tellsDevices = (pattern: string) => pattern.startsWith('root.') && !/\*\*|[,$[]/.test(pattern);
  const told = patterns.filter(tellsDevices).map(parentOf);
  const sampled = told.length < patterns.length ? uniq(paths.map(parentOf)).slice(0, MOST_SAMPLED_DEVICES) : [];
  return uniq([...told, ...sampled]);
}

function signalOf(api: Api, { name, type, unit, constants }: TreeNode, patterns: string[]): Signal {
  return { name, type, unit, constants, texts: (search) => api.labelValues({ key: name, patterns, ...search }) };
}

/** The measurements of the devices that the patterns name. */
export async function ownInTree(api: Api, patterns: string[]): Promise<OwnSignals> {
  const { items: selected } = await api.series({ patterns });
  const paths = selected.map(({ path }) => path);
  const devices = devicePatterns(patterns, paths);
  const pages = await Promise.all(devices.map((path) => api.children({ path, limit: MOST_SIGNALS })));
  const series = pages.flatMap(({ items }) => items).filter(({ kind }) => kind === 'series');
  const onDevices = ({ name }: TreeNode) => devices.map((device) => `${device}.${backticked(name)}`);
  const signals = uniqBy([...series, ...selected], 'name').map((node) => signalOf(api, node, onDevices(node)));
  return { signals, selected, paths };
}

/** The signals of the devices around those that the patterns name, each by the pattern that pairs them. */
export async function relatedInTree(api: Api, patterns: string[], paths: string[]): Promise<Page<Signal>> {
  const examples = examplesOf(
    patterns.map((pattern) => plainPath(pattern.trim())),
    paths
  );
  if (examples.length === 0) {
    return { items: [], partial: false };
  }
  const { items, partial } = await api.series({ patterns: uniq(examples.flatMap(surroundings)), limit: MOST_SIGNALS });
  const signals = partnersAmong(items, examples, paths).map(({ pattern, series, pairing }): Signal => {
    const nodes = splitName(pattern);
    // Only series of one name are searched for their texts.
    const searched = [...nodes.slice(0, -1), backticked(series.name)].join('.');
    return {
      ...signalOf(api, series, [searched]),
      name: pattern,
      label: nodes.slice(-2).join('.'),
      code: pathCode(pattern),
      origin: pairing,
      leads: /^[^`"]*\*/.test(lastPart(pattern)),
    };
  });
  return { items: signals, partial };
}
