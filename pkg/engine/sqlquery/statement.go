package sqlquery

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/sqlquery/result"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/interpolate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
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
	scope   interpolate.Scope
	write   func(interpolate.Scope) ([]interpolate.Text, error)
	// texts holds one text, one for each path that a variable gives a SHOW, or one for each of stretches.
	texts     []interpolate.Text
	stretches *stretches
	Outline   outline.Outline
	// tables has the columns of all tables that it reads, and described those of each, once they have been looked up.
	tables    catalog.Table
	described map[outline.Table]catalog.Table
	// filters holds the dashboard's filters that the SQL does not apply.
	filters []result.Filter
	// readsNothing says that no series passes them.
	readsNothing bool
	// AdjustSeries, if set, changes each series before it becomes a frame.
	AdjustSeries func(frames.Series) frames.Series
	notices      []frames.Notice
}

// Prepare calls write for the SQL. It does so again if the text depends on the schema, or has to run in parts.
func Prepare(
	ctx context.Context, reader *limits.Reader, q query.Query, scope interpolate.Scope,
	write func(interpolate.Scope) ([]interpolate.Text, error),
) (*Statement, error) {
	s := &Statement{
		reader: reader, catalog: catalog.New(reader.Client, reader.Traits), query: q, write: write,
		Clock: frames.Clock{Tick: reader.Traits.Tick, Zone: q.Zone},
	}
	exists, needsPrefixes := s.catalog.NodeLookup(ctx), false
	s.scope = scope.WithNodeLookup(func(path sqltext.Path) (bool, error) {
		if path[0].Name == "root" {
			return exists(path)
		}
		needsPrefixes = true
		return existsBelow(s.Outline.Prefixes, path, exists)
	})
	var err error
	if s.texts, s.Outline, err = s.expand(s.scope); err != nil {
		return nil, err
	}
	if q.Model == iotdb.Table {
		if s.query.Database, err = scope.Value(q.Database); err != nil {
			return nil, err
		}
	}
	s.addNotices()

	needsColumns := s.texts[0].Columns || (q.Model == iotdb.Table && len(q.AdHocFilters) > 0)
	if needsColumns {
		if err := s.describe(ctx); err != nil {
			return nil, err
		}
		s.scope = s.scope.WithColumns(s.tables.Types())
	}
	if needsColumns || needsPrefixes {
		if s.texts, s.Outline, err = s.expand(s.scope); err != nil {
			return nil, err
		}
	}
	if err := s.splitByStretch(); err != nil {
		return nil, err
	}
	return s, s.applyFilters(ctx)
}

func existsBelow(prefixes []sqltext.Path, suffix sqltext.Path, exists func(sqltext.Path) (bool, error)) (bool, error) {
	for _, prefix := range prefixes {
		if found, err := exists(slices.Concat(prefix, suffix)); found || err != nil {
			return found, err
		}
	}
	return false, nil
}

// expand writes the SQL in a scope. It takes the time out of a select list of the tree model: each row has it anyway,
// and the server fails on it.
func (s *Statement) expand(scope interpolate.Scope) (texts []interpolate.Text, shape outline.Outline, err error) {
	if texts, err = s.write(scope); err != nil {
		return nil, shape, err
	}
	shape = outline.Of(s.reader.Traits.Dialect(s.query.Model), texts[0].SQL)
	switch named, alone := shape.SelectsTime(); {
	case alone:
		err = messages.OnlyTimeSelected
	case named:
		// The very text that is sent must have passed the check.
		texts[0].SQL, err = sqltext.CheckRead(shape.Dialect, shape.WithoutTime(texts[0].SQL))
		shape = outline.Of(shape.Dialect, texts[0].SQL)
	}
	return texts, shape, err
}

// editTexts changes what is sent. The outline stays that of the user's statement, which names the series.
func (s *Statement) editTexts(editsFor func(outline.Outline) ([]sqltext.Edit, error)) error {
	for i, text := range s.texts {
		edits, err := editsFor(outline.Of(s.Outline.Dialect, text.SQL))
		if err != nil {
			return err
		}
		if s.texts[i], err = s.scope.Edited(text, edits); err != nil {
			return err
		}
	}
	return nil
}

// addNotices tells the user where the result may surprise.
func (s *Statement) addNotices() {
	text := s.texts[0]
	readsData := s.query.Model == iotdb.Tree || slices.ContainsFunc(s.Outline.Tables, func(t outline.Table) bool {
		return cmp.Or(t.Database, s.query.Database) != "information_schema"
	})
	if s.Outline.Select && readsData && !text.Range && s.query.Purpose != query.Variable {
		s.AddNotice(frames.Info(messages.TimeRangeIgnored))
	}
	if len(text.Unknown) > 0 {
		s.AddNotice(frames.Warning(messages.VariableSentAsWritten.With(frames.Examples(text.Unknown))))
	}
}

// AddNotice adds a notice for Annotate.
func (s *Statement) AddNotice(notice frames.Notice) { s.notices = append(s.notices, notice) }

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
	s.described = map[outline.Table]catalog.Table{}
	for i, columns := range tables {
		s.described[s.Outline.Tables[i]] = catalog.Table{Columns: columns}
	}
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
	return frames.Annotate(result, s.SQL(), s.notices...)
}

// SQL returns all that the statement sends.
func (s *Statement) SQL() string {
	executed := make([]string, len(s.texts))
	for i, text := range s.texts {
		executed[i] = text.SQL
	}
	return strings.Join(executed, ";\n")
}
