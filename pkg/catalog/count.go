package catalog

import (
	"context"
	"slices"
	"strconv"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// Summary says what some patterns match.
type Summary struct {
	Count int
	// Partial says that there are more than Count.
	Partial bool
	// Types is empty when there were too many series to look at each.
	Types []column.Type
}

const (
	// The most series that are listed to be counted, where the server can count the rest and where it cannot.
	listedBeforeCounting = 1000
	listedAtMost         = 10_000
)

// Count counts the series that the patterns match, each once.
func (c Catalog) Count(ctx context.Context, patterns []sqltext.Path) (Summary, error) {
	limit := listedAtMost
	countable := len(patterns) == 1 && !c.traits.PrefixPaths &&
		slices.Equal(supportedPattern(c.traits, patterns[0]), patterns[0])
	if countable {
		limit = listedBeforeCounting
	}
	list, err := c.MatchAll(ctx, patterns, limit)
	summary := Summary{Count: len(list.Items), Partial: list.Partial}
	switch {
	case err != nil:
		return Summary{}, err
	case list.Partial && countable:
		return c.serverCount(ctx, patterns[0])
	case !list.Partial:
		for _, series := range list.Items {
			summary.Types = append(summary.Types, series.Type)
		}
		slices.Sort(summary.Types)
		summary.Types = slices.Compact(summary.Types)
	}
	return summary, nil
}

func (c Catalog) serverCount(ctx context.Context, pattern sqltext.Path) (Summary, error) {
	path, err := pattern.QuotedSQL(c.traits.TreeDialect)
	if err != nil {
		return Summary{}, err
	}
	const verb = "COUNT TIMESERIES "
	all, err := c.total(ctx, verb+path)
	if err != nil {
		return Summary{}, err
	}
	hidden, err := c.CountHidden(ctx, verb, pattern, "")
	return Summary{Count: all - hidden}, err
}

// CountHidden returns the hidden databases' part of a COUNT statement, which is given as its pattern and the text around it.
func (c Catalog) CountHidden(ctx context.Context, before string, pattern sqltext.Path, after string) (int, error) {
	if len(pattern) < 2 || !MayMatchHidden(pattern) {
		return 0, nil
	}
	hidden := 0
	for _, part := range Narrow(pattern, HiddenDatabases) {
		path, err := part.QuotedSQL(c.traits.TreeDialect)
		if err != nil {
			return 0, err
		}
		count, err := c.total(ctx, before+" "+path+" "+after)
		// 0.12 refuses to count below a node that it does not have.
		if err != nil && (!c.traits.PrefixPaths || !iotdb.IsRefusal(err)) {
			return 0, err
		}
		hidden += count
	}
	return hidden, nil
}

// total adds up the last column of a COUNT statement.
func (c Catalog) total(ctx context.Context, sql string) (int, error) {
	counts, err := collect(ctx, c.source, treeStatement(sql), unlimited, func(r row) (int, bool, error) {
		count, err := strconv.Atoi(r.at(len(r.names) - 1))
		return count, true, err
	})
	total := 0
	for _, count := range counts {
		total += count
	}
	return total, err
}
