package official

import (
	"cmp"
	"context"
	"errors"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/sqlquery"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/sqlquery/result"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/interpolate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// Run answers a query that the official plugin stored. Panels get that
// plugin's frames; rules and expressions get labelled numbers, as from any query.
func Run(ctx context.Context, reader *limits.Reader, q query.Query) ([]*frames.Frame, error) {
	stored, err := Parse(q.Official)
	switch {
	case err != nil:
		return nil, err
	case stored.Unfinished():
		return frames.NoData(), nil
	case stored.Table != nil:
		return runTable(ctx, reader, q, stored.Table)
	}
	q.Model = iotdb.Tree
	s, err := sqlquery.Prepare(ctx, reader, q, interpolate.NewScope(q, reader.Traits).Official(),
		func(scope interpolate.Scope) ([]interpolate.Text, error) {
			return scope.Assemble(func(scope interpolate.Scope) (string, error) { return stored.Tree.SQL(scope, reader.Traits) })
		})
	if errors.Is(err, errNoPaths) {
		return frames.NoData(), nil
	}
	if err != nil {
		return nil, err
	}
	if s.Outline.Last && !reader.Traits.BoundedLast {
		s.AddNotice(frames.Info(messages.OnlyVeryLatest))
	}
	out, err := treeFrames(ctx, s, q)
	if iotdb.KindOf(err) == iotdb.Syntax {
		// The user never sees the statement that the position is in.
		err = messages.WithStatement.With(err, s.SQL())
	}
	return out, err
}

func treeFrames(ctx context.Context, s *sqlquery.Statement, q query.Query) ([]*frames.Frame, error) {
	if q.Purpose.NeedsNumericSeries() {
		return s.Frames(ctx)
	}
	rows, err := s.Rows(ctx)
	if err != nil {
		return nil, err
	}
	return s.Annotate(wideFrame(rows, s.Clock)), nil
}

func runTable(ctx context.Context, reader *limits.Reader, q query.Query, stored *Table) ([]*frames.Frame, error) {
	q.Model, q.Database, q.Legend = iotdb.Table, cmp.Or(strings.TrimSpace(stored.Database), q.Database), stored.LegendFormat
	s, err := sqlquery.Prepare(ctx, reader, q, interpolate.NewScope(q, reader.Traits).Official(),
		func(scope interpolate.Scope) ([]interpolate.Text, error) {
			return scope.Statements(stored.SQL)
		})
	if err != nil {
		return nil, err
	}
	to, last := query.Ticks(q.Range.To, s.Clock.Tick), q.Range.Last(s.Clock.Tick)
	if q.Purpose.NeedsNumericSeries() {
		// Both results at once would give each instance twice. The range ends with the instant's value.
		if stored.Instant && !stored.Range {
			s.AdjustSeries = func(series frames.Series) frames.Series { return instantSeries(series, to, last) }
		}
		return s.Frames(ctx)
	}
	rows, err := s.Rows(ctx)
	if err != nil {
		return nil, err
	}
	var results []*result.Rows
	if stored.Range || !stored.Instant {
		results = append(results, rows)
	}
	if stored.Instant {
		if instant := Instant(rows, to, last); instant.Len > 0 || len(results) == 0 {
			results = append(results, instant)
		}
	}
	out := make([]*frames.Frame, len(results))
	for i := 0; i < len(results) && err == nil; i++ {
		out[i], err = stored.Frame(results[i], s.Clock, func(values int64) error { return reader.Reserve(ctx, values) })
	}
	if err != nil {
		return nil, err
	}
	return s.Annotate(out...), nil
}

// RunVariable answers a variable that the official plugin stored.
func RunVariable(ctx context.Context, reader *limits.Reader, q query.Query) ([]*frames.Frame, error) {
	variable, err := parseVariable(q.OfficialVariable)
	if err != nil {
		return nil, err
	}
	q.Model, q.Database, q.AdHocFilters = variable.Model, cmp.Or(variable.Database, q.Database), nil
	scope := interpolate.NewScope(q, reader.Traits)
	if variable.TakesPath() {
		scope = scope.OfficialPaths()
	} else {
		scope = scope.Official()
	}
	s, err := sqlquery.Prepare(ctx, reader, q, scope, func(scope interpolate.Scope) ([]interpolate.Text, error) {
		return scope.Statements(variable.SQL)
	})
	if err != nil {
		return nil, err
	}
	rows, err := s.Rows(ctx)
	if err != nil {
		return nil, err
	}
	return s.Annotate(Values(rows)), nil
}
