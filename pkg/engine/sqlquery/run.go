package sqlquery

import (
	"context"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/interpolate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// Run answers a query from the SQL editor.
func Run(ctx context.Context, reader *limits.Reader, q query.Query) ([]*frames.Frame, error) {
	scope := interpolate.NewScope(q, reader.Traits)
	s, err := Prepare(ctx, reader, q, scope, func(scope interpolate.Scope) ([]interpolate.Text, error) {
		return scope.Statements(q.SQL)
	})
	if err != nil {
		return nil, err
	}
	if q.MarksStates {
		if err := s.checkStates(ctx); err != nil {
			return nil, err
		}
	}
	result, err := s.Frames(ctx)
	if err != nil || result[0].Len() > 0 {
		return result, err
	}
	if mark := interpolate.MarkInName(s.SQL()); mark != "" {
		result[0].AddNotices(frames.Info(messages.MarkInName.With(mark)))
	}
	return result, nil
}

// Frames runs the statement and gives its result the query's format.
func (s *Statement) Frames(ctx context.Context) ([]*frames.Frame, error) {
	needsNumbers := s.query.NeedsNumericSeries()
	// The result of SHOW is no series, whatever the format says.
	asTable := !needsNumbers && (s.query.Format == query.Table || (!s.Outline.Select && !s.Outline.Count))
	rows, splitter, err := s.fetch(ctx, !asTable)
	if err != nil {
		return nil, err
	}
	if splitter != nil {
		if splitter.Untimed > 0 {
			s.AddNotice(frames.Warning(messages.RowsWithoutTime.With(splitter.Untimed)))
		}
		series := splitter.Series()
		if err := s.checkDevices(ctx, splitter.Plan(), series); err != nil {
			return nil, err
		}
		return s.series(ctx, series)
	}
	switch {
	case asTable && s.query.Purpose == query.Variable:
		return s.Annotate(rows.Choices(s.Clock)), nil
	case asTable && s.query.KeepTable:
		return s.Annotate(rows.KeptTable(s.Clock)), nil
	case asTable:
		return s.Annotate(rows.FilterableTable(s.Clock)), nil
	case rows.Len == 0:
		return s.series(ctx, nil)
	case s.query.Format == query.Logs && !needsNumbers && !rows.HasTimes():
		return nil, messages.LogsNeedTime
	case !rows.HasTimes() && rows.HasValues() && rows.HasRepeatedKeys():
		if needsNumbers {
			return nil, messages.IndistinctRows
		}
		s.AddNotice(frames.Info(messages.ShownAsTable))
		return s.Annotate(rows.Table(s.Clock)), nil
	case !rows.HasValues() && !rows.Last():
		if !needsNumbers {
			return s.Annotate(rows.Table(s.Clock)), nil
		}
		s.AddNotice(frames.Warning(messages.OnlyText))
	}
	series, err := rows.Series()
	if err != nil {
		return nil, err
	}
	return s.series(ctx, series)
}

func (s *Statement) series(ctx context.Context, series []frames.Series) ([]*frames.Frame, error) {
	if s.AdjustSeries != nil {
		for i := range series {
			series[i] = s.AdjustSeries(series[i])
		}
	}
	result, err := frames.InFormat(ctx, s.reader, s.query, s.Clock.Tick, series, frames.Paging{Descending: true})
	if err != nil {
		return nil, err
	}
	return s.Annotate(result...), nil
}
