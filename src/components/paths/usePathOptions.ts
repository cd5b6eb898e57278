import { t } from '@grafana/i18n';

import type { Api } from '../../api';
import { lastPart, splitName, unquote } from '../../language';
import { useAsync } from '../useAsync';
import { variableNames } from '../variableNames';

export interface PathOption {
  /** The node, as it is written in a path. */
  label: string;
  description: string;
  /** The whole path with this node in it. */
  path: string;
  /** More nodes can follow. */
  branch: boolean;
}

const LIMIT = 50;

/** The nodes that can finish a half-typed path. Undefined asks for none. */
export function usePathOptions(api: Api, text: string | undefined): { options: PathOption[]; partial: boolean } {
  const parts = splitName(text ?? '');
  const typed = parts.pop() ?? '';
  const parent = parts.join('.') || 'root';
  const contains = parts.length === 0 && 'root'.startsWith(typed) ? '' : unquote(typed);
  const { value } = useAsync(
    text !== undefined && [parent, contains],
    async () => ({ parent, ...(await api.children({ path: parent, contains, limit: LIMIT })) }),
    150
  );
  if (text === undefined) {
    return { options: [], partial: false };
  }

  const page = value?.parent === parent ? value : undefined;
  const nodes = (page?.items ?? []).map(({ path, kind, type, unit }) => ({
    label: lastPart(path),
    description: [type ?? kind, unit].filter(Boolean).join(' · '),
    branch: kind !== 'series',
  }));
  const branch = nodes.some((node) => node.branch);
  const options = [
    ...nodes,
    { label: '*', description: t('path-options.any-one-node', 'any one node'), branch },
    { label: '**', description: t('path-options.any-depth', 'any depth'), branch },
    ...variableNames().map((name) => ({
      label: `$${name}`,
      description: t('path-options.variable', 'variable'),
      branch,
    })),
  ]
    .filter(({ label }) => unquote(label).toLowerCase().includes(contains.toLowerCase()))
    .map((option) => ({ ...option, path: `${parent}.${option.label}` }));
  return { options: [...new Map(options.map((option) => [option.label, option])).values()], partial: !!page?.partial };
}
