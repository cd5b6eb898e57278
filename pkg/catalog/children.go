package catalog

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// Kind is what a node of the tree is.
type Kind string

// The kinds. A device can have branches below it as well as series.
const (
	DatabaseNode Kind = "database"
	BranchNode   Kind = "branch"
	DeviceNode   Kind = "device"
	SeriesNode   Kind = "series"
)

// Node is a node of the tree. Of its Series, any other kind has only the Path.
type Node struct {
	Series
	Kind    Kind
	Details Details
}

// Name returns the last node of the path.
func (n Node) Name() string { return n.Measurement() }

const (
	unlimited = math.MaxInt32
	// manyChildren is the number of children past which listing them all is no longer quick.
	manyChildren = 3000
)

// Children returns all the nodes directly below a path or pattern: branches
// first, then series, each sorted.
func (c Catalog) Children(ctx context.Context, parent sqltext.Path) ([]Node, error) {
	nodes, _, err := c.children(ctx, parent, unlimited)
	return nodes, err
}

// SampleChildren lists the nodes below a path quickly, however many there are. SHOW CHILD PATHS cannot be paged, so of
// a very wide node it returns a sample, and says so.
func (c Catalog) SampleChildren(ctx context.Context, parent sqltext.Path) (nodes []Node, sample bool, err error) {
	return c.children(ctx, parent, manyChildren)
}

func (c Catalog) children(ctx context.Context, parent sqltext.Path, limit int) ([]Node, bool, error) {
	if !slices.Equal(supportedPattern(c.traits, parent), parent) {
		nodes, err := c.childrenFromSeries(ctx, parent)
		return sortedNodes(nodes), false, err
	}
	series, err := c.seriesBelow(ctx, parent, limit)
	if err != nil {
		return nil, false, err
	}
	devices, err := c.Devices(ctx, below(parent, sqltext.AnyNode), limit)
	if err != nil {
		return nil, false, err
	}
	nodes := make([]Node, 0, len(series)+len(devices.Items))
	for _, one := range series {
		nodes = append(nodes, Node{Series: one, Kind: SeriesNode})
	}
	nodes = append(nodes, devices.Items...)
	if len(series) == limit || devices.Partial {
		return sortedNodes(nodes), true, nil
	}
	others, err := c.childPaths(ctx, parent)
	return sortedNodes(merged(nodes, others)), false, err
}

func (c Catalog) seriesBelow(ctx context.Context, parent sqltext.Path, limit int) ([]Series, error) {
	if c.traits.PrefixPaths {
		// The server would list every series at any depth, so first see whether there is a device here.
		if devices, err := c.Devices(ctx, parent, 1); err != nil || len(devices.Items) == 0 {
			return nil, err
		}
	}
	return c.Match(ctx, below(parent, sqltext.AnyNode), limit)
}

func (c Catalog) childPaths(ctx context.Context, parent sqltext.Path) ([]Node, error) {
	path, err := parent.QuotedSQL(c.traits.TreeDialect)
	if err != nil {
		return nil, err
	}
	return collect(ctx, c.source, treeStatement("SHOW CHILD PATHS "+path+allRows(c.traits)), unlimited,
		func(r row) (Node, bool, error) {
			node := Node{Kind: BranchNode}
			switch r.at(1) {
			case "TIMESERIES", "VIEW":
				return node, false, nil
			case "DATABASE", "STORAGE GROUP":
				node.Kind = DatabaseNode
			}
			node.Path, err = printedPath(c.traits, r.at(0))
			return node, !Hides(parent, node.Path), err
		})
}

// Tops returns the nodes directly below root, except the hidden databases.
func (c Catalog) Tops(ctx context.Context) ([]sqltext.Node, error) {
	children, err := c.childPaths(ctx, root)
	tops := make([]sqltext.Node, len(children))
	for i, child := range sortedNodes(children) {
		tops[i] = child.Path[1]
	}
	return tops, err
}

// childrenFromSeries serves a parent that SHOW CHILD PATHS cannot take.
func (c Catalog) childrenFromSeries(ctx context.Context, parent sqltext.Path) ([]Node, error) {
	all, err := c.Match(ctx, below(parent, sqltext.AnyDepth), unlimited)
	var known, branches []Node
	for _, series := range all {
		for depth := 1; depth < len(series.Path); depth++ {
			switch child := (Series{Path: series.Path[:depth+1]}); {
			case !parent.Match(series.Path[:depth]):
			case depth == len(series.Path)-1:
				known = append(known, Node{Series: series, Kind: SeriesNode})
			case depth == len(series.Path)-2:
				known = append(known, Node{Series: child, Kind: DeviceNode})
			default:
				branches = append(branches, Node{Series: child, Kind: BranchNode})
			}
		}
	}
	return merged(known, branches), err
}

// merged returns each path once, as the first node that has it.
func merged(known, others []Node) []Node {
	seen := make(map[string]bool, len(known))
	return slices.DeleteFunc(slices.Concat(known, others), func(node Node) bool {
		key := node.Path.String()
		repeat := seen[key]
		seen[key] = true
		return repeat
	})
}

func sortedNodes(nodes []Node) []Node {
	rank := func(n Node) int {
		if n.Kind == SeriesNode {
			return 1
		}
		return 0
	}
	slices.SortFunc(nodes, func(a, b Node) int { return cmp.Or(rank(a)-rank(b), comparePaths(a.Path, b.Path)) })
	return nodes
}
