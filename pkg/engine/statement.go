package engine

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/grafana/grafana-plugin-sdk-go/data"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/expand"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/outline"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/read"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/result"
)

// statement is SQL that a user wrote, expanded, checked and ready to run.
type statement struct {
	reader *read.Reader
	query  query.Query
	clock  frames.Clock
	// texts holds one text, or one for each path that a variable gives a SHOW.
	texts []expand.Text
	shape outline.Outline
	// columns holds those of the tables that it reads, once they have been looked up.
	columns []catalog.Column
	// filters holds the dashboard's filters that the SQL does not apply.
	filters []result.Filter
	// adjust, if set, changes each series before it becomes a frame.
	adjust  func(frames.Series) frames.Series
	notices []data.Notice
}

// prepare calls write for the SQL, and again if $__adHocFilters or a variable must know the columns of its tables.
func prepare(ctx context.Context, reader *read.Reader, q query.Query, scope expand.Scope, write func(expand.Scope) ([]expand.Text, error)) (*statement, error) {
	s := &statement{reader: reader, query: q, clock: frames.Clock{Tick: reader.Traits.Tick, Zone: q.Zone}}
	var err error
	if s.texts, err = write(scope); err != nil {
		return nil, err
	}
	s.shape = outline.Of(reader.Traits.Dialect(q.Model), s.texts[0].SQL)
	if q.Model == iotdb.Table {
		if s.query.Database, err = scope.Value(q.Database); err != nil {
			return nil, err
		}
	}
	s.remark()

	filtersInSQL := q.Model == iotdb.Table && s.texts[0].Filters && len(q.AdHocFilters) > 0
	if filtersInSQL || s.texts[0].Columns {
		if err := s.describe(ctx); err != nil {
			return nil, err
		}
		if s.texts, err = write(scope.WithColumns(catalog.Types(s.columns))); err != nil {
			return nil, err
		}
		s.shape = outline.Of(s.shape.Dialect, s.texts[0].SQL)
	}
	if filtersInSQL {
		s.ignoreUnknownColumns()
		return s, nil
	}
	for _, f := range q.AdHocFilters {
		matches, err := scope.FilterMatcher(f)
		if err != nil {
			return nil, err
		}
		asText, err := scope.TextMatcher(f)
		if err != nil {
			return nil, err
		}
		s.filters = append(s.filters, result.Filter{Key: f.Key, Matches: matches, AsText: asText})
	}
	return s, s.findTags(ctx)
}

func (s *statement) ignoreUnknownColumns() {
	types := catalog.Types(s.columns)
	var lacking []string
	for _, f := range s.query.AdHocFilters {
		if _, found := types[strings.ToLower(f.Key)]; !found && !slices.Contains(lacking, f.Key) {
			lacking = append(lacking, f.Key)
		}
	}
	s.ignore(lacking, "the query's tables have no such column")
}

// remark tells of what makes an answer other than its reader may expect.
func (s *statement) remark() {
	text := s.texts[0]
	readsData := s.query.Model == iotdb.Tree || slices.ContainsFunc(s.shape.Tables, func(t outline.Table) bool {
		return cmp.Or(t.Database, s.query.Database) != "information_schema"
	})
	if s.shape.Select && readsData && !text.Range && s.query.Purpose != query.Variable {
		s.notices = append(s.notices, frames.Info("This query ignores the dashboard's time range. To follow it, add WHERE $__timeFilter."))
	}
	if len(text.Unknown) > 0 {
		s.notices = append(s.notices, frames.Warning("No dashboard variable gave a value for %s, so it was sent as written.", frames.Examples(text.Unknown)))
	}
}

func (s *statement) ignore(keys []string, reason string) {
	if len(keys) > 0 {
		s.notices = append(s.notices, frames.Info("The filter on %s is ignored: %s.", strings.Join(keys, ", "), reason))
	}
}

func (s *statement) describe(ctx context.Context) error {
	if s.columns != nil {
		return nil
	}
	tables, err := read.Together(ctx, s.shape.Tables, func(ctx context.Context, t outline.Table) ([]catalog.Column, error) {
		columns, err := catalog.Describe(ctx, s.reader.Client, cmp.Or(t.Database, s.query.Database), t.Name)
		if kind := iotdb.KindOf(err); kind == iotdb.Rejected || kind == iotdb.Syntax || kind == iotdb.Permission {
			// The name is no table's. If that matters, the statement itself will say so.
			return nil, nil
		}
		return columns, err
	})
	s.columns = append([]catalog.Column{}, slices.Concat(tables...)...)
	return err
}

// fields returns the FIELD columns, whose text is a value where a tag's is a label.
func (s *statement) fields(ctx context.Context) (map[string]bool, error) {
	if s.shape.Grouped {
		return nil, nil // GROUP BY names the labels itself.
	}
	err := s.describe(ctx)
	fields := map[string]bool{}
	for _, c := range s.columns {
		if c.Category == catalog.Field {
			fields[c.Name] = true
		}
	}
	return fields, err
}

func (s *statement) finish(answer ...*frames.Frame) []*frames.Frame {
	executed := make([]string, len(s.texts))
	for i, text := range s.texts {
		executed[i] = text.SQL
	}
	return frames.Annotate(answer, strings.Join(executed, ";\n"), s.notices...)
}
