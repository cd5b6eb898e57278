package catalog

import (
	"context"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// Series is one time series of the tree model.
type Series struct {
	Path  sqltext.Path
	Type  column.Type
	Alias string
	// Unit is the series' unit tag or attribute, as it was written.
	Unit       string
	Tags       map[string]string
	Attributes map[string]string
	// IsView says that the series is a logical view of others.
	IsView bool
	// IsRounded says that its encoding keeps only some decimals of what is written.
	IsRounded bool
}

// Match returns at most limit of the series that a pattern matches, in no set
// order. On every server * is one level, ** is one or more, and the last node
// may be an alias.
func (c Catalog) Match(ctx context.Context, pattern sqltext.Path, limit int) ([]Series, error) {
	return c.MatchIf(ctx, pattern, limit, nil)
}

// MatchIf returns the matching series that keep accepts. The others do not count toward the limit. keep may be nil.
func (c Catalog) MatchIf(ctx context.Context, pattern sqltext.Path, limit int, keep func(Series) bool) ([]Series, error) {
	if len(pattern) < 2 || limit <= 0 {
		return nil, nil
	}
	rows := limit
	if keep != nil {
		rows = unlimited
	}
	var found []Series
	err := c.list(pattern, rows, func(asked sqltext.Path, rows int, visible func(sqltext.Path) bool) error {
		sql, exact, err := show(c.traits, "TIMESERIES", pattern, asked, rows)
		if err != nil {
			return err
		}
		found, err = collect(ctx, c.source, treeStatement(sql), limit, func(r row) (Series, bool, error) {
			series, err := seriesOf(r, c.traits)
			matches := err == nil && visible(series.Path) && (exact || series.matches(pattern))
			return series, matches && (keep == nil || keep(series)), err
		})
		return err
	})
	return found, err
}

// MatchAll returns the series that any of the patterns matches, each once and sorted.
func (c Catalog) MatchAll(ctx context.Context, patterns []sqltext.Path, limit int) (List[Series], error) {
	return c.MatchAllIf(ctx, patterns, limit, nil)
}

// MatchAllIf returns the series that any of the patterns matches and that keep accepts, each once and sorted.
func (c Catalog) MatchAllIf(
	ctx context.Context, patterns []sqltext.Path, limit int, keep func(Series) bool,
) (List[Series], error) {
	var all []Series
	seen := map[string]bool{}
	for _, pattern := range patterns {
		if len(all) > limit {
			break
		}
		matched, err := c.MatchIf(ctx, pattern, limit+1, keep)
		if err != nil {
			return List[Series]{}, err
		}
		for _, series := range matched {
			if key := series.Path.String(); !seen[key] {
				seen[key] = true
				all = append(all, series)
			}
		}
	}
	slices.SortFunc(all, compareSeries)
	return first(all, limit), nil
}

// Exists reports whether a pattern matches a series, or a node above one.
func (c Catalog) Exists(ctx context.Context, pattern sqltext.Path) (bool, error) {
	found, err := c.MatchAll(ctx, []sqltext.Path{pattern, below(pattern, sqltext.AnyDepth)}, 1)
	return len(found.Items) > 0, err
}

func compareSeries(a, b Series) int { return comparePaths(a.Path, b.Path) }

func (s Series) matches(pattern sqltext.Path) bool {
	return pattern.Match(s.Path) || s.Alias != "" && pattern.Match(below(s.Device(), sqltext.Node{Name: s.Alias}))
}

// Device returns the path of the series' device.
func (s Series) Device() sqltext.Path { return s.Path[: len(s.Path)-1 : len(s.Path)-1] }

// Measurement returns the last node of the series' path.
func (s Series) Measurement() string { return s.Path[len(s.Path)-1].Name }

func seriesOf(r row, traits iotdb.Traits) (Series, error) {
	path, err := printedPath(traits, r.text("timeseries"))
	if err != nil {
		return Series{}, err
	}
	series := Series{Path: path, Alias: r.text("alias"), IsView: r.text("ViewType") == "VIEW"}
	series.Type = typeOf(r)
	encoding := r.text("encoding")
	series.IsRounded = series.Type.Floating() && (encoding == "RLE" || encoding == "TS_2DIFF")
	series.Tags, series.Attributes = parseProperties(r.text("tags")), parseProperties(r.text("attributes"))
	series.Unit = series.property("unit")
	return series, nil
}

// printedPath reads a path out of a server's result.
func printedPath(traits iotdb.Traits, text string) (sqltext.Path, error) {
	path, err := sqltext.ParsePath(traits.TreeDialect, text)
	if err != nil {
		return nil, messages.UnreadablePath.With(text, err)
	}
	return path, nil
}
