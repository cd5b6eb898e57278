import { useEffect, useMemo, useState } from 'react';

import { type Api, messageOf, type TreeNode } from '../../api';
import { type Listing, ROOT, type Row, type Tree, treeRows } from './rows';

export interface RowSource {
  rows: Row[];
  /** Opens or closes a branch, or loads more of a list. */
  expand: (row: Row) => void;
}

const withListing = (tree: Tree, path: string, listing: Listing): Tree => ({
  ...tree,
  listings: new Map(tree.listings).set(path, listing),
});

/** The schema as a tree whose branches load when they open. */
export function useTree(api: Api): RowSource {
  const [tree, setTree] = useState<Tree>({ listings: new Map(), open: new Set() });

  useEffect(() => {
    void load(api, setTree, ROOT);
  }, [api]);

  const expand = ({ role, path }: Row) => {
    const listing = tree.listings.get(path);
    const open = new Set(tree.open);
    if (role === 'branch' && !open.delete(path)) {
      open.add(path);
    }
    if (role === 'load' || (!listing && open.has(path))) {
      const nodes = listing?.nodes ?? [];
      setTree((tree) => withListing({ ...tree, open }, path, { nodes, loading: true }));
      void load(api, setTree, path, nodes, listing?.next);
    } else {
      setTree((tree) => ({ ...tree, open }));
    }
  };

  return { rows: useMemo(() => treeRows(tree), [tree]), expand };
}

type Update = (change: (tree: Tree) => Tree) => void;

async function load(api: Api, update: Update, path: string, known: TreeNode[] = [], offset?: number): Promise<void> {
  const listing: Listing = await api.children({ path, offset }).then(
    (page) => ({ nodes: withoutRepeats([...(offset ? known : []), ...page.items]), next: page.next }),
    (error: unknown) => ({ nodes: known, next: offset, error: messageOf(error) })
  );
  // A branch that is its parent's only child opens by itself: there is nothing else to choose.
  const only = listing.nodes.length === 1 && listing.next === undefined ? listing.nodes[0] : undefined;
  const child = only?.kind === 'series' ? undefined : only?.path;
  update((tree) => withListing(child ? { ...tree, open: new Set(tree.open).add(child) } : tree, path, listing));
  if (child) {
    await load(api, update, child);
  }
}

/** A node made between two pages shifts the later one. */
function withoutRepeats(nodes: TreeNode[]): TreeNode[] {
  return [...new Map(nodes.map((node) => [`${node.kind} ${node.path}`, node])).values()];
}
