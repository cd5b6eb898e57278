package engine

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/expand"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/official"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/read"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/result"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// runOfficial answers a query that the official plugin stored. Panels get that
// plugin's frames; rules and expressions get labelled numbers, as from any query.
func runOfficial(ctx context.Context, reader *read.Reader, q query.Query) ([]*frames.Frame, error) {
	stored, err := official.Parse(q.Official)
	switch {
	case err != nil:
		return nil, err
	case stored.Unfinished():
		return frames.NoData(), nil
	case stored.Table != nil:
		return runOfficialTable(ctx, reader, q, stored.Table)
	}
	q.Model = iotdb.Tree
	scope := expand.NewScope(q, reader.Traits).Official().WithNodeLookup(nodeLookup(ctx, reader))
	sql, err := stored.Tree.SQL(scope, reader.Traits)
	if err != nil || sql == "" {
		return frames.NoData(), err
	}
	s, err := prepare(ctx, reader, q, scope, func(scope expand.Scope) ([]expand.Text, error) { return scope.Assembled(sql) })
	if err != nil {
		return nil, err
	}
	if s.shape.Last && !reader.Traits.BoundedLast {
		s.notices = append(s.notices, frames.Info("This server gives only the very latest values, whatever the time range."))
	}
	var answer []*frames.Frame
	var rows *result.Rows
	if q.Purpose.Computes() {
		answer, err = s.answer(ctx)
	} else if rows, _, err = s.fetch(ctx, false); err == nil {
		answer = s.finish(official.Wide(rows, s.clock))
	}
	if iotdb.KindOf(err) == iotdb.Syntax {
		// The user never sees the statement that the position is in.
		err = fmt.Errorf("%w. The statement was: %.1000s", err, sql)
	}
	return answer, err
}

// nodeLookup asks the server once for each path whether it exists.
func nodeLookup(ctx context.Context, reader *read.Reader) func(sqltext.Path) (bool, error) {
	known := map[string]bool{}
	return func(path sqltext.Path) (bool, error) {
		if exists, asked := known[path.String()]; asked {
			return exists, nil
		}
		exists, err := catalog.Exists(ctx, reader.Client, reader.Traits, path)
		known[path.String()] = exists
		return exists, err
	}
}

func runOfficialTable(ctx context.Context, reader *read.Reader, q query.Query, stored *official.Table) ([]*frames.Frame, error) {
	q.Model, q.Database, q.Legend = iotdb.Table, cmp.Or(strings.TrimSpace(stored.Database), q.Database), stored.LegendFormat
	s, err := prepare(ctx, reader, q, expand.NewScope(q, reader.Traits).Official(), func(scope expand.Scope) ([]expand.Text, error) {
		return scope.Statements(stored.SQL)
	})
	if err != nil {
		return nil, err
	}
	to, last := query.Ticks(q.Range.To, s.clock.Tick), q.Range.Last(s.clock.Tick)
	if q.Purpose.Computes() {
		// Both answers at once would give each instance twice. The range ends with the instant's value.
		if stored.Instant && !stored.Range {
			s.adjust = func(series frames.Series) frames.Series { return official.InstantSeries(series, to, last) }
		}
		return s.answer(ctx)
	}
	rows, _, err := s.fetch(ctx, false)
	if err != nil {
		return nil, err
	}
	var results []*result.Rows
	if stored.Range || !stored.Instant {
		results = append(results, rows)
	}
	if stored.Instant {
		if instant := official.Instant(rows, to, last); instant.Len > 0 || len(results) == 0 {
			results = append(results, instant)
		}
	}
	answer := make([]*frames.Frame, len(results))
	for i := 0; i < len(results) && err == nil; i++ {
		answer[i], err = stored.Frame(results[i], s.clock, func(values int64) error { return reader.Reserve(ctx, values) })
	}
	if err != nil {
		return nil, err
	}
	return s.finish(answer...), nil
}

// runOfficialVariable answers a variable that the official plugin stored.
func runOfficialVariable(ctx context.Context, reader *read.Reader, q query.Query) ([]*frames.Frame, error) {
	variable, err := official.ParseVariable(q.OfficialVariable)
	if err != nil {
		return nil, err
	}
	q.Model, q.Database, q.AdHocFilters = variable.Model, cmp.Or(variable.Database, q.Database), nil
	scope := expand.NewScope(q, reader.Traits)
	if variable.TakesPath() {
		scope = scope.WithNodeLookup(nodeLookup(ctx, reader))
	} else {
		scope = scope.Official()
	}
	s, err := prepare(ctx, reader, q, scope, func(scope expand.Scope) ([]expand.Text, error) { return scope.Statements(variable.SQL) })
	if err != nil {
		return nil, err
	}
	rows, _, err := s.fetch(ctx, false)
	if err != nil {
		return nil, err
	}
	return s.finish(official.Values(rows)), nil
}
