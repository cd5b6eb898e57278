package catalog

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// scanned is the most series that one search looks through.
const scanned = 200_000

// Search returns the series whose path holds every word of the text, in any
// letter case; failing that, those whose alias is the text. A partial list that
// is shorter than the limit means that not every series was looked at.
func Search(ctx context.Context, source Source, traits iotdb.Traits, text string, limit int) (List[Series], error) {
	words := strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || r == '*' })
	sql, err := searchSQL(traits, words, limit)
	if err != nil {
		return List[Series]{}, err
	}
	cut := false
	found, err := collect(ctx, source, treeStatement(sql), limit+1, func(r row) (Series, bool, error) {
		cut = r.number >= scanned
		if path := r.at(0); slices.ContainsFunc(words, func(word string) bool { return !Holds(path, word) }) {
			return Series{}, false, nil
		}
		series, err := seriesOf(r, traits)
		return series, true, err
	})
	if alias := strings.TrimSpace(text); err == nil && len(found) == 0 && alias != "" {
		found, err = Match(ctx, source, traits, below(Everything(), sqltext.Node{Name: alias}), limit+1)
	}
	slices.SortFunc(found, compareSeries)
	list := first(found, limit)
	list.Partial = list.Partial || cut
	return list, err
}

// searchSQL leaves the longest word to the server, which takes one condition at most.
func searchSQL(traits iotdb.Traits, words []string, limit int) (string, error) {
	all, err := askable(traits, Everything()).SQL(traits.TreeDialect)
	if err != nil {
		return "", err
	}
	sql, rows := "SHOW TIMESERIES "+all, scanned+1
	if traits.SchemaSearch && len(words) > 0 {
		longest := slices.MaxFunc(words, func(a, b string) int { return len(a) - len(b) })
		literal, err := sqltext.QuoteString(traits.TreeDialect, longest)
		if err != nil {
			return "", err
		}
		sql += " WHERE TIMESERIES CONTAINS " + literal
		if len(words) == 1 {
			rows = limit + 1
		}
	}
	return fmt.Sprintf("%s LIMIT %d", sql, rows), nil
}
