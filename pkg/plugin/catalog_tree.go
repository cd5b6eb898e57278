package plugin

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

type treeNode struct {
	Name  string       `json:"name"`
	Path  string       `json:"path"`
	SQL   string       `json:"sql"`
	Kind  catalog.Kind `json:"kind"`
	Type  string       `json:"type,omitempty"`
	Alias string       `json:"alias,omitempty"`
	Unit  string       `json:"unit,omitempty"`
	// UnitID is the unit as a panel gets it.
	UnitID      string `json:"unitId,omitempty"`
	Description string `json:"description,omitempty"`
}

func (b browsing) nodeOf(node catalog.Node) treeNode {
	out := treeNode{
		Name: node.Name(), Path: b.printed(node.Path), Kind: node.Kind,
		Alias: node.Alias, Unit: node.Unit, UnitID: node.GrafanaUnit(), Description: node.Description(),
	}
	out.SQL, _ = node.Path.SQL(b.traits.TreeDialect) // The server has just listed this name.
	if node.Kind == catalog.SeriesNode {
		out.Type = node.Type.String()
	}
	return out
}

func (b browsing) seriesNodeOf(series catalog.Series) treeNode {
	return b.nodeOf(catalog.Node{Series: series, Kind: catalog.SeriesNode})
}

// printed writes a path as this server's users know it: 0.12 has no backticks.
func (b browsing) printed(path sqltext.Path) string {
	if text, err := path.SQL(b.traits.TreeDialect); err == nil && b.traits.TreeDialect == sqltext.Tree012 {
		return text
	}
	return path.String()
}

// children pages through a sorted list. Without an offset, a very wide node
// gives a quick sample, and offset 0 as what to ask for next.
func (b browsing) children(ctx context.Context) (page[treeNode], error) {
	parents, err := b.scope.Paths(cmp.Or(b.Path, "root"))
	if err != nil {
		return page[treeNode]{}, err
	}
	var nodes []catalog.Node
	sample := false
	for _, parent := range parents {
		var some []catalog.Node
		if b.Offset == nil && b.Contains == "" && len(parents) == 1 {
			some, sample, err = catalog.SomeChildren(ctx, b.source, b.traits, parent)
		} else {
			some, err = catalog.Children(ctx, b.source, b.traits, parent)
		}
		if err != nil {
			return page[treeNode]{}, err
		}
		nodes = append(nodes, some...)
	}
	nodes = slices.DeleteFunc(nodes, func(node catalog.Node) bool { return !catalog.Holds(node.Name(), b.Contains) })
	if len(parents) > 1 || slices.ContainsFunc(parents, sqltext.Path.Wild) {
		nodes = oneForEachName(nodes)
	}

	from := min(max(*cmp.Or(b.Offset, new(int)), 0), len(nodes))
	to := min(from+b.Limit, len(nodes))
	out := pageOf(catalog.List[catalog.Node]{Items: nodes[from:to], Partial: sample || to < len(nodes)}, b.nodeOf)
	if sample {
		out.Next = new(int)
	} else if out.Partial {
		out.Next = &to
	}
	return out, nil
}

// oneForEachName serves completion below a pattern, where a thousand devices' temp is one choice.
func oneForEachName(nodes []catalog.Node) []catalog.Node {
	slices.SortStableFunc(nodes, func(a, b catalog.Node) int { return catalog.CompareNames(a.Name(), b.Name()) })
	return slices.CompactFunc(nodes, func(a, b catalog.Node) bool { return a.Name() == b.Name() })
}

func (b browsing) search(ctx context.Context) (page[treeNode], error) {
	found, err := catalog.Search(ctx, b.source, b.traits, b.Text, b.Limit, b.Thorough)
	return pageOf(found, b.seriesNodeOf), err
}

func (b browsing) series(ctx context.Context) (page[treeNode], error) {
	patterns, err := b.scope.AllPaths(b.Patterns)
	if err != nil {
		return page[treeNode]{}, err
	}
	found, err := catalog.Select(ctx, b.source, b.traits, catalog.Selection{Patterns: patterns, Within: b.within}, b.Limit)
	return pageOf(found, b.seriesNodeOf), err
}

type matchSummary struct {
	Count   int      `json:"count"`
	Partial bool     `json:"partial"`
	Types   []string `json:"types"`
}

func (b browsing) match(ctx context.Context) (matchSummary, error) {
	patterns, err := b.scope.AllPaths(b.Patterns)
	if err != nil {
		return matchSummary{}, err
	}
	summary, err := catalog.Count(ctx, b.source, b.traits, patterns)
	types := pageOf(catalog.List[column.Type]{Items: summary.Types}, column.Type.String).Items
	return matchSummary{summary.Count, summary.Partial, types}, err
}

type latestValue struct {
	Path  string `json:"path"`
	Value string `json:"value"`
	Time  int64  `json:"time"`
}

func (b browsing) latest(ctx context.Context) (page[latestValue], error) {
	paths := make([]sqltext.Path, len(b.Paths))
	for i, text := range b.Paths {
		var err error
		if paths[i], err = sqltext.ParsePath(b.traits.TreeDialect, text); err != nil {
			return page[latestValue]{}, err
		}
		if paths[i].Wild() || len(paths[i]) < 3 {
			return page[latestValue]{}, fmt.Errorf("%q is not the path of one series.", sqltext.Excerpt(text))
		}
	}
	points, err := catalog.Latest(ctx, b.source, b.traits, paths)
	return pageOf(catalog.List[catalog.Point]{Items: points}, func(point catalog.Point) latestValue {
		// A text or a blob can be megabytes long, and this is for one line of a list.
		return latestValue{b.printed(point.Path), sqltext.Excerpt(point.Value), point.Millis}
	}), err
}

func (b browsing) labelKeys(ctx context.Context) (page[string], error) {
	patterns, err := b.patternsOrAll()
	if err != nil {
		return page[string]{}, err
	}
	keys, err := catalog.LabelKeys(ctx, b.source, b.traits, patterns)
	return namePage(keys), err
}

func (b browsing) labelValues(ctx context.Context) (page[string], error) {
	patterns, err := b.patternsOrAll()
	if err != nil {
		return page[string]{}, err
	}
	var filters catalog.Filters
	for _, filter := range b.filters {
		matches, err := b.scope.FilterMatcher(filter)
		if err != nil {
			return page[string]{}, err
		}
		filters.Add(filter.Key, matches)
		filters.All[len(filters.All)-1].OnLabel = true // The caller has checked that the series have such a key.
	}
	selection := catalog.Selection{Patterns: patterns, Within: b.within}
	if len(b.filters) > 0 {
		selection.Keep = filters.Passes
	}
	values, err := catalog.LabelValues(ctx, b.source, b.traits, selection, b.Key, b.Contains, b.Limit)
	return namePage(values), err
}

func (b browsing) patternsOrAll() ([]sqltext.Path, error) {
	if len(b.Patterns) == 0 {
		return []sqltext.Path{catalog.Everything()}, nil
	}
	return b.scope.AllPaths(b.Patterns)
}
