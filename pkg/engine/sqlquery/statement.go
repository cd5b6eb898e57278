package sqlquery

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/grafana/grafana-plugin-sdk-go/data"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/sqlquery/result"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/interpolate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext/outline"
)

// Statement is SQL that a user wrote, expanded, checked and ready to run.
type Statement struct {
	reader  *limits.Reader
	catalog catalog.Catalog
	query   query.Query
	Clock   frames.Clock
	// texts holds one text, or one for each path that a variable gives a SHOW.
	texts   []interpolate.Text
	Outline outline.Outline
	// tables has the columns of all tables that it reads, once they have been looked up.
	tables catalog.Table
	// filters holds the dashboard's filters that the SQL does not apply.
	filters []result.Filter
	// AdjustSeries, if set, changes each series before it becomes a frame.
	AdjustSeries func(frames.Series) frames.Series
	notices      []data.Notice
}

// Prepare calls write for the SQL, and again if $__adHocFilters or a variable must know the columns of its tables.
func Prepare(
	ctx context.Context, reader *limits.Reader, q query.Query, scope interpolate.Scope,
	write func(interpolate.Scope) ([]interpolate.Text, error),
) (*Statement, error) {
	s := &Statement{
		reader: reader, catalog: catalog.New(reader.Client, reader.Traits), query: q,
		Clock: frames.Clock{Tick: reader.Traits.Tick, Zone: q.Zone},
	}
	var err error
	if s.texts, err = write(scope); err != nil {
		return nil, err
	}
	s.Outline = outline.Of(reader.Traits.Dialect(q.Model), s.texts[0].SQL)
	if q.Model == iotdb.Table {
		if s.query.Database, err = scope.Value(q.Database); err != nil {
			return nil, err
		}
	}
	if err := s.dropTime(); err != nil {
		return nil, err
	}
	s.addNotices()

	filtersInSQL := q.Model == iotdb.Table && s.texts[0].Filters && len(q.AdHocFilters) > 0
	if filtersInSQL || s.texts[0].Columns {
		if err := s.describe(ctx); err != nil {
			return nil, err
		}
		if s.texts, err = write(scope.WithColumns(s.tables.Types())); err != nil {
			return nil, err
		}
		s.Outline = outline.Of(s.Outline.Dialect, s.texts[0].SQL)
	}
	if filtersInSQL {
		s.ignoreUnknownColumns()
		return s, nil
	}
	filters, err := scope.Filters(q.AdHocFilters)
	if err != nil {
		return nil, err
	}
	for _, f := range filters {
		s.filters = append(s.filters, result.Filter{Filter: f})
	}
	return s, s.findTags(ctx)
}

// dropTime takes the time out of a select list of the tree model. Each row has it anyway, and the server fails on it.
func (s *Statement) dropTime() (err error) {
	switch named, alone := s.Outline.SelectsTime(); {
	case alone:
		return errors.New("In the tree model, the time comes with the points of a series. Select a measurement too.")
	case named:
		// The very text that is sent must have passed the check.
		s.texts[0].SQL, err = sqltext.CheckRead(s.Outline.Dialect, s.Outline.WithoutTime(s.texts[0].SQL))
		s.Outline = outline.Of(s.Outline.Dialect, s.texts[0].SQL)
	}
	return err
}

func (s *Statement) ignoreUnknownColumns() {
	var lacking []string
	for _, f := range s.query.AdHocFilters {
		if _, err := s.tables.Find(f.Key); err != nil && !slices.Contains(lacking, f.Key) {
			lacking = append(lacking, f.Key)
		}
	}
	s.ignore(lacking, "the query's tables have no such column")
}

// addNotices tells the user where the result may surprise.
func (s *Statement) addNotices() {
	text := s.texts[0]
	readsData := s.query.Model == iotdb.Tree || slices.ContainsFunc(s.Outline.Tables, func(t outline.Table) bool {
		return cmp.Or(t.Database, s.query.Database) != "information_schema"
	})
	if s.Outline.Select && readsData && !text.Range && s.query.Purpose != query.Variable {
		s.AddNotice(frames.Info("This query ignores the dashboard's time range. To follow it, add WHERE $__timeFilter."))
	}
	if len(text.Unknown) > 0 {
		s.AddNotice(frames.Warning("No dashboard variable gave a value for %s, so it was sent as written.",
			frames.Examples(text.Unknown)))
	}
}

// AddNotice adds a notice for Annotate.
func (s *Statement) AddNotice(notice data.Notice) { s.notices = append(s.notices, notice) }

func (s *Statement) ignore(keys []string, reason string) {
	if len(keys) > 0 {
		s.AddNotice(frames.Info("The filter on %s is ignored: %s.", strings.Join(keys, ", "), reason))
	}
}

func (s *Statement) describe(ctx context.Context) error {
	if s.tables.Columns != nil {
		return nil
	}
	tables, err := limits.ParallelMap(ctx, s.Outline.Tables,
		func(ctx context.Context, t outline.Table) ([]catalog.Column, error) {
			table, err := s.catalog.Describe(ctx, cmp.Or(t.Database, s.query.Database), t.Name)
			if iotdb.IsRefusal(err) || iotdb.KindOf(err) == iotdb.Permission {
				// The name is no table's. If that matters, the statement itself will say so.
				return nil, nil
			}
			return table.Columns, err
		})
	s.tables.Columns = append([]catalog.Column{}, slices.Concat(tables...)...)
	return err
}

// fields returns the FIELD columns, whose text is a value where a tag's is a label.
func (s *Statement) fields(ctx context.Context) (map[string]bool, error) {
	if s.Outline.Grouped {
		return nil, nil // GROUP BY names the labels itself.
	}
	err := s.describe(ctx)
	fields := map[string]bool{}
	for _, c := range s.tables.OfCategory(catalog.Field) {
		fields[c.Name] = true
	}
	return fields, err
}

// Annotate gives frames the statement's SQL and notices.
func (s *Statement) Annotate(result ...*frames.Frame) []*frames.Frame {
	executed := make([]string, len(s.texts))
	for i, text := range s.texts {
		executed[i] = text.SQL
	}
	return frames.Annotate(result, strings.Join(executed, ";\n"), s.notices...)
}
