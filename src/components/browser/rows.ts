import { t } from '@grafana/i18n';

import type { TreeNode } from '../../api';

export const ROOT = 'root';

/** What is known of the nodes below one path. */
export interface Listing {
  nodes: TreeNode[];
  /** The offset of the next page. */
  next?: number;
  loading?: boolean;
  error?: string;
}

export interface Tree {
  listings: ReadonlyMap<string, Listing>;
  open: ReadonlySet<string>;
}

/** One visible line of the browser. */
export interface Row {
  id: string;
  /** A `branch` opens, a `pick` is chosen, `load` asks for more below `path`, and a `note` only tells. */
  role: 'branch' | 'pick' | 'load' | 'note';
  path: string;
  label: string;
  level: number;
  node?: TreeNode;
  open?: boolean;
  failed?: boolean;
}

/** The visible lines below a path, from top to bottom. */
export function treeRows(tree: Tree, path = ROOT, level = 1): Row[] {
  const listing = tree.listings.get(path) ?? { nodes: [], loading: true };
  const rows = listing.nodes.flatMap((node): Row[] => {
    if (node.kind === 'series') {
      return [seriesRow(node, node.name, level)];
    }
    const open = tree.open.has(node.path);
    const row: Row = {
      id: `branch ${node.path}`,
      role: 'branch',
      path: node.path,
      label: node.name,
      level,
      node,
      open,
    };
    return open ? [row, ...treeRows(tree, node.path, level + 1)] : [row];
  });
  const all = listing.nodes.filter(({ kind }) => kind === 'series').length > 1;
  return [
    ...(all ? [patternRow(`${path}.*`, t('rows.all-measurements', 'All measurements'), level)] : []),
    ...rows,
    ...endRows(listing, path, level),
  ];
}

export function seriesRow(node: TreeNode, label: string, level: number): Row {
  return { id: `pick ${node.path}`, role: 'pick', path: node.path, label, level, node };
}

export function patternRow(pattern: string, label: string, level: number): Row {
  return { id: `pattern ${pattern}`, role: 'pick', path: pattern, label, level };
}

/** The line that ends a list which is loading, failed, partial or empty. */
export function endRows(listing: Listing, path: string, level: number, empty = emptyText(path)): Row[] {
  // One id for all of them keeps the keyboard's place while a page loads.
  const end = { id: `end ${path}`, path, level };
  if (listing.loading) {
    return [{ ...end, role: 'note', label: t('rows.loading', 'Loading…') }];
  }
  if (listing.error) {
    return [
      {
        ...end,
        role: 'load',
        label: t('rows.select-try-again', '{{error}} Select to try again.', { error: listing.error }),
        failed: true,
      },
    ];
  }
  if (listing.next !== undefined) {
    return [
      {
        ...end,
        role: 'load',
        label: t('rows.list-partial-shown', 'The list is partial: {{total}} shown. Show more', {
          total: listing.nodes.length.toLocaleString('en'),
        }),
      },
    ];
  }
  return listing.nodes.length === 0 ? [{ ...end, role: 'note', label: empty }] : [];
}

function emptyText(path: string): string {
  return path === ROOT
    ? t('rows.tree-model-has', 'The tree model has no series that this data source’s user may read.')
    : t('rows.nothing-here-yet', 'Nothing here yet.');
}
