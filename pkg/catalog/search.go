package catalog

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/keyboard"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// maxScanned is the most series that one search looks through.
const maxScanned = 200_000

// Search returns the series whose path, alias or description holds every word of the text, in any
// letter case; failing that, those whose alias is the text. A partial list that is shorter than the
// limit means that not every series was looked at.
//
// The server can search only paths. That is quick, so it is used unless thorough is set.
func (c Catalog) Search(ctx context.Context, text string, limit int, thorough bool) (List[Series], error) {
	var found List[Series]
	search := func(onServer bool) func() error {
		return func() (err error) {
			found, err = c.search(ctx, text, limit, onServer)
			return err
		}
	}
	run := search(false)
	if c.traits.SchemaSearch && !thorough {
		run = func() error {
			return c.source.WithFallback(iotdb.Optimization{Form: "a search with CONTAINS"}, search(true), search(false))
		}
	}
	err := run()
	return found, err
}

func (c Catalog) search(ctx context.Context, text string, limit int, onServer bool) (List[Series], error) {
	words := strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || keyboard.PlainRune(r) == '*' })
	var found []Series
	cut := false
	err := withoutHidden(Everything(), limit, func(rows int, visible func(sqltext.Path) bool) error {
		sql, err := searchSQL(c.traits, words, min(rows, maxScanned), onServer)
		if err != nil {
			return err
		}
		found, err = collect(ctx, c.source, treeStatement(sql), limit+1, func(r row) (Series, bool, error) {
			cut = r.number >= maxScanned
			// Most rows fail on their raw text, which saves parsing them.
			if !containsAll(strings.Join([]string{r.at(0), r.text("alias"), r.text("tags"), r.text("attributes")}, "\n"), words) {
				return Series{}, false, nil
			}
			series, err := seriesOf(r, c.traits)
			matches := containsAll(r.at(0)+"\n"+series.Alias+"\n"+series.Description(), words)
			return series, visible(series.Path) && matches, err
		})
		return err
	})
	if alias := strings.TrimSpace(text); err == nil && len(found) == 0 && alias != "" {
		found, err = c.Match(ctx, below(Everything(), sqltext.Node{Name: alias}), limit+1)
	}
	slices.SortFunc(found, compareSeries)
	list := first(found, limit)
	list.Partial = list.Partial || cut
	return list, err
}

func containsAll(text string, words []string) bool {
	return !slices.ContainsFunc(words, func(word string) bool { return !ContainsText(text, word) })
}

// searchSQL leaves the longest word to the server, which takes one condition at most.
func searchSQL(traits iotdb.Traits, words []string, limit int, onServer bool) (string, error) {
	all, err := supportedPattern(traits, Everything()).QuotedSQL(traits.TreeDialect)
	if err != nil {
		return "", err
	}
	sql, rows := "SHOW TIMESERIES "+all, maxScanned+1
	// A full-width character may stand for itself or for the plain one, so the server gets none.
	pieces := strings.FieldsFunc(strings.Join(words, " "), func(r rune) bool { return r == ' ' || !keyboard.IsPlain(r) })
	if onServer && len(pieces) > 0 {
		longest := slices.MaxFunc(pieces, func(a, b string) int { return len(a) - len(b) })
		literal, err := sqltext.QuoteString(traits.TreeDialect, longest)
		if err != nil {
			return "", err
		}
		sql += " WHERE TIMESERIES CONTAINS " + literal
		if len(words) == 1 && longest == words[0] {
			rows = limit + 1
		}
	}
	return fmt.Sprintf("%s LIMIT %d", sql, rows), nil
}
