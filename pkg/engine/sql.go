package engine

import (
	"context"
	"errors"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/expand"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/read"
)

// runSQL answers a query from the SQL editor.
func runSQL(ctx context.Context, reader *read.Reader, q query.Query) ([]*frames.Frame, error) {
	s, err := prepare(ctx, reader, q, expand.NewScope(q, reader.Traits), func(scope expand.Scope) ([]expand.Text, error) {
		return scope.Statements(q.SQL)
	})
	if err != nil {
		return nil, err
	}
	return s.answer(ctx)
}

// answer runs the statement and gives its result the query's format.
func (s *statement) answer(ctx context.Context) ([]*frames.Frame, error) {
	computes := s.query.Computes()
	// The result of SHOW is no series, whatever the format says.
	asTable := !computes && (s.query.Format == query.Table || (!s.shape.Select && !s.shape.Count))
	rows, splitter, err := s.fetch(ctx, !asTable)
	if err != nil {
		return nil, err
	}
	if splitter != nil {
		if splitter.Untimed > 0 {
			s.notices = append(s.notices, frames.Warning("%d rows are left out because their time is null. The table format shows them.", splitter.Untimed))
		}
		series := splitter.Series()
		if err := s.checkDevices(ctx, splitter.Plan(), series); err != nil {
			return nil, err
		}
		return s.series(series), nil
	}
	switch {
	case asTable:
		return s.finish(rows.FilterableTable(s.clock)), nil
	case rows.Len == 0:
		return s.series(nil), nil
	case s.query.Format == query.Logs && !computes && !rows.Timed():
		return nil, errors.New("Log lines need a time, and the result has no time column. Select the time, or choose the table format.")
	case !rows.Timed() && rows.Valued() && rows.Repeats():
		if computes {
			return nil, errors.New("Several rows have the same labels and no time, so they cannot be told apart. " +
				"Select the time or the tag columns too, or aggregate with GROUP BY.")
		}
		s.notices = append(s.notices, frames.Info("The result is shown as a table: it has no time column, and no text that tells its rows apart."))
		return s.finish(rows.Table(s.clock)), nil
	case !rows.Valued() && !rows.Last():
		if !computes {
			return s.finish(rows.Table(s.clock)), nil
		}
		s.notices = append(s.notices, frames.Warning("The result holds only text, and rules and expressions take only numbers and booleans."))
	}
	series, err := rows.Series()
	if err != nil {
		return nil, err
	}
	return s.series(series), nil
}

func (s *statement) series(series []frames.Series) []*frames.Frame {
	computes := s.query.Computes()
	for i := 0; s.adjust != nil && i < len(series); i++ {
		series[i] = s.adjust(series[i])
	}
	if s.query.LogVolume && !computes {
		return s.finish(s.clock.LogVolume(series, s.query.VolumeEdges(s.clock.Tick))...)
	}
	if s.query.Format == query.Logs && !computes {
		return s.finish(s.clock.Logs(series, frames.Paging{Descending: true})...)
	}
	return s.finish(frames.Style{Clock: s.clock, Legend: s.query.Legend, Computes: computes}.Multi(series)...)
}
