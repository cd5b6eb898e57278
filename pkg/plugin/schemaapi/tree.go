package schemaapi

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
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
	// Constants are the names of a series' other tags and attributes.
	Constants []string `json:"constants,omitempty"`
	catalog.Details
}

func (c call) nodeOf(node catalog.Node) treeNode {
	out := treeNode{
		Name: node.Name(), Path: c.printed(node.Path), Kind: node.Kind,
		Alias: node.Alias, Unit: node.Unit, UnitID: node.GrafanaUnit(), Description: node.Description(),
	}
	out.SQL, _ = node.Path.SQL(c.traits.TreeDialect) // The server has just listed this name.
	out.Details = node.Details
	if node.Kind == catalog.SeriesNode {
		out.View = node.IsView
		out.Type = node.Type.String()
		out.Constants = constantsOf(node.Series)
	}
	return out
}

func constantsOf(series catalog.Series) []string {
	names := slices.AppendSeq(slices.Collect(maps.Keys(series.Tags)), maps.Keys(series.Attributes))
	slices.SortFunc(names, catalog.CompareNames)
	return slices.DeleteFunc(slices.Compact(names), func(name string) bool {
		return strings.EqualFold(name, "unit") || strings.EqualFold(name, "description")
	})
}

func (c call) seriesNodeOf(series catalog.Series) treeNode {
	return c.nodeOf(catalog.Node{Series: series, Kind: catalog.SeriesNode})
}

// printed writes a path as this server's users know it: 0.12 has no backticks.
func (c call) printed(path sqltext.Path) string {
	if text, err := path.SQL(c.traits.TreeDialect); err == nil && c.traits.TreeDialect == sqltext.Tree012 {
		return text
	}
	return path.String()
}

// children pages through a sorted list. Without an offset, a very wide node
// gives a quick sample, and offset 0 as what to ask for next.
func (c call) children(ctx context.Context) (page[treeNode], error) {
	parents, err := c.scope.Paths(cmp.Or(c.Path, "root"))
	if err != nil {
		return page[treeNode]{}, err
	}
	var nodes []catalog.Node
	sample := false
	for _, parent := range parents {
		var some []catalog.Node
		if c.Offset == nil && c.Contains == "" && len(parents) == 1 {
			some, sample, err = c.catalog.SampleChildren(ctx, parent)
		} else {
			some, err = c.catalog.Children(ctx, parent)
		}
		if err != nil {
			return page[treeNode]{}, err
		}
		nodes = append(nodes, some...)
	}
	nodes = slices.DeleteFunc(nodes, func(node catalog.Node) bool { return !catalog.ContainsText(node.Name(), c.Contains) })
	if len(parents) > 1 || slices.ContainsFunc(parents, sqltext.Path.Wild) {
		nodes = oneForEachName(nodes)
	}

	from := min(max(*cmp.Or(c.Offset, new(int)), 0), len(nodes))
	to := min(from+c.Limit, len(nodes))
	out := pageOf(catalog.List[catalog.Node]{Items: nodes[from:to], Partial: sample || to < len(nodes)}, c.nodeOf)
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

func (c call) search(ctx context.Context) (page[treeNode], error) {
	found, err := c.catalog.Search(ctx, c.Text, c.Limit, c.Thorough)
	return pageOf(found, c.seriesNodeOf), err
}

func (c call) series(ctx context.Context) (page[treeNode], error) {
	patterns, err := c.scope.AllPaths(c.Patterns)
	if err != nil {
		return page[treeNode]{}, err
	}
	found, err := c.catalog.Select(ctx, catalog.Selection{Patterns: patterns, Within: c.within}, c.Limit)
	return pageOf(found, c.seriesNodeOf), err
}

type matchSummary struct {
	Count   int      `json:"count"`
	Partial bool     `json:"partial"`
	Types   []string `json:"types"`
}

func (c call) match(ctx context.Context) (matchSummary, error) {
	patterns, err := c.scope.AllPaths(c.Patterns)
	if err != nil {
		return matchSummary{}, err
	}
	summary, err := c.catalog.Count(ctx, patterns)
	types := pageOf(catalog.List[column.Type]{Items: summary.Types}, column.Type.String).Items
	return matchSummary{summary.Count, summary.Partial, types}, err
}

type latestValue struct {
	Path  string `json:"path"`
	Value string `json:"value"`
	Time  int64  `json:"time"`
}

func (c call) latest(ctx context.Context) (page[latestValue], error) {
	paths := make([]sqltext.Path, len(c.Paths))
	for i, text := range c.Paths {
		var err error
		if paths[i], err = sqltext.ParsePath(c.traits.TreeDialect, text); err != nil {
			return page[latestValue]{}, err
		}
		if paths[i].Wild() || len(paths[i]) < 3 {
			return page[latestValue]{}, messages.NotOneSeries.With(sqltext.Excerpt(text))
		}
	}
	points, err := c.catalog.Latest(ctx, paths)
	return pageOf(catalog.List[catalog.Point]{Items: points}, func(point catalog.Point) latestValue {
		// A text or a blob can be megabytes long, and this is for one line of a list.
		return latestValue{c.printed(point.Path), sqltext.Excerpt(point.Value), point.Millis}
	}), err
}

func (c call) labelKeys(ctx context.Context) (page[string], error) {
	patterns, err := c.patternsOrAll()
	if err != nil {
		return page[string]{}, err
	}
	keys, err := c.catalog.LabelKeys(ctx, patterns)
	return namePage(keys), err
}

func (c call) labelValues(ctx context.Context) (page[string], error) {
	patterns, err := c.patternsOrAll()
	if err != nil {
		return page[string]{}, err
	}
	resolved, err := c.scope.Filters(c.filters)
	if err != nil {
		return page[string]{}, err
	}
	filters := catalog.NewSeriesFilters(resolved)
	for _, f := range filters.All {
		f.OnLabel = true // The editor has checked that the series have such a key.
	}
	selection := catalog.Selection{Patterns: patterns, Within: c.within}
	if len(c.filters) > 0 {
		selection.Keep = filters.Passes
	}
	values, err := c.catalog.LabelValues(ctx, selection, c.Key, c.Contains, c.Limit)
	return namePage(values), err
}

func (c call) patternsOrAll() ([]sqltext.Path, error) {
	if len(c.Patterns) == 0 {
		return []sqltext.Path{catalog.Everything()}, nil
	}
	return c.scope.AllPaths(c.Patterns)
}
