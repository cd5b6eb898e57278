package catalog

import (
	"context"
	"slices"
	"strconv"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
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
	counts, err := collect(ctx, c.source, treeStatement("COUNT TIMESERIES "+path), 1, func(r row) (int, bool, error) {
		count, err := strconv.Atoi(r.at(0))
		return count, true, err
	})
	if len(counts) == 0 {
		return Summary{}, err
	}
	return Summary{Count: counts[0]}, nil
}
