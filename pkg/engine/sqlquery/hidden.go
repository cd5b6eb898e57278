package sqlquery

import (
	"context"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext/outline"
)

// withoutHidden returns SQL to send in place of the user's, and a filter for its blocks, such that the result is what
// a server without hidden databases would give. Where there is no such pair, it fails.
func (s *Statement) withoutHidden(ctx context.Context, sql string) (string, listing, error) {
	tokens, err := sqltext.Lex(s.Outline.Dialect, sql)
	if err != nil {
		return "", listing{}, err
	}
	code := tokens.Code()
	if inner, isInference := sqltext.InferenceInput(s.Outline.Dialect, code); isInference {
		return sql, listing{}, s.catalog.RefuseHidden(ctx, s.statementFor(inner))
	}
	for code.At(0).Is("debug", "tracing") {
		code = code[1:]
	}
	lists := code.At(0).Is("show", "count", "list")
	switch {
	case s.query.Model == iotdb.Table:
		return sql, listing{hides: lists, namesDatabases: true}, s.catalog.RefuseHidden(ctx, s.statementFor(sql))
	case lists:
		return s.listWithoutHidden(ctx, sql, code)
	default:
		sql, err = s.selectWithoutHidden(ctx, sql)
		return sql, listing{}, err
	}
}

// selectWithoutHidden puts the other databases in place of each wildcard after FROM that reaches a hidden series.
// The server then never reads one, so totals and limits are right too.
func (s *Statement) selectWithoutHidden(ctx context.Context, sql string) (string, error) {
	reach := outline.ReachOf(s.Outline.Dialect, sql)
	patterns := reach.OtherPatterns()
	for _, prefix := range reach.From {
		if catalog.MayMatchHidden(prefix.Path) {
			patterns = append(patterns, reach.Patterns(prefix.Path)...)
		}
	}
	hidden, err := s.catalog.Hidden(ctx, patterns...)
	if err != nil || !hidden.MatchedBy(patterns...) {
		return sql, err
	}
	// Without ALIGN BY DEVICE, a condition is null as soon as one path of FROM lacks its series.
	if hidden.MatchedBy(reach.OtherPatterns()...) || (reach.SeriesInClauses && !s.Outline.ByDevice) {
		return "", catalog.ErrHidden
	}
	tops, err := s.catalog.Tops(ctx)
	if err != nil {
		return "", err
	}
	var from []string
	for _, prefix := range reach.From {
		if !hidden.MatchedBy(reach.Patterns(prefix.Path)...) {
			from = append(from, sql[prefix.Start:prefix.End])
			continue
		}
		paths, err := s.visiblePrefixes(reach, prefix.Path, tops)
		if err != nil {
			return "", err
		}
		from = append(from, paths...)
	}
	if len(from) == 0 {
		return "", catalog.ErrHidden
	}
	return sql[:reach.From[0].Start] + strings.Join(from, ", ") + " " + sql[reach.From[len(reach.From)-1].End:], nil
}

func (s *Statement) visiblePrefixes(reach outline.Reach, prefix sqltext.Path, tops []sqltext.Node) ([]string, error) {
	everything := sqltext.AnyDepth
	if s.reader.Traits.PrefixPaths {
		everything = sqltext.AnyNode
	}
	switch {
	case reach.SelectsOnly(everything) && (len(prefix) == 1 || slices.Equal(prefix, catalog.Everything())):
		prefix = sqltext.Path{prefix[0], sqltext.AnyNode}
	case len(prefix) == 1:
		return nil, catalog.ErrHidden // The select list says which database is read.
	case catalog.NarrowOverlaps(prefix), prefix[1] == sqltext.AnyDepth && reach.SelectsAnyDepth:
		return nil, catalog.ErrHidden // Some series would come twice.
	}
	var texts []string
	for _, path := range catalog.Narrow(prefix, tops) {
		text, err := path.SQL(s.Outline.Dialect)
		if err != nil {
			return nil, err
		}
		texts = append(texts, text)
	}
	return texts, nil
}
