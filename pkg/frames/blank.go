package frames

import (
	"context"
	"slices"
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// blank returns the table that some series would give, without its rows. Only their names and types matter.
func blank(ctx context.Context, budget Budget, q query.Query, series []Series) (*Frame, error) {
	known := len(series) > 0
	if !known {
		series = unknownSeries(q)
	}
	// A series without a value would get no column.
	for i := range series {
		one := &series[i]
		one.Values = column.Nulls(one.Values.Type, 1)
		one.Values.Nulls = nil
		if one.Times != nil {
			one.Times = []int64{0}
		}
	}
	result, err := InFormat(ctx, budget, q, time.Millisecond, series, Paging{})
	if err != nil {
		return nil, err
	}
	frame := result[0]
	if !known {
		frame.Fields = slices.DeleteFunc(frame.Fields, func(field Field) bool { return field.Name == "" })
	}
	for i := range frame.Fields {
		frame.Fields[i].Values, frame.Fields[i].outOfRange = column.Column{Type: frame.Fields[i].Values.Type}, 0
	}
	return frame, nil
}

// unknownSeries gives the columns that a table has whatever its series are.
func unknownSeries(q query.Query) []Series {
	of := func(name string, t column.Type) Series {
		return Series{Name: name, Device: sqltext.Path{}, Times: []int64{}, Values: column.Column{Type: t}}
	}
	if q.Builder.Read == query.Episodes {
		return []Series{of(EpisodeEnd, column.Timestamp), of(EpisodeDuration, column.Double), of(EpisodeCut, column.Text)}
	}
	return []Series{of("", column.Double)}
}

// AddColumns gives a table the columns of some series that it lacks, filled with nulls.
// A SQL expression fails if a column that it names is missing.
func (f *Frame) AddColumns(ctx context.Context, budget Budget, q query.Query, series []Series) error {
	all, err := blank(ctx, budget, q, series)
	if err != nil {
		return err
	}
	rows := f.Len()
	missing := slices.DeleteFunc(all.Fields, func(field Field) bool {
		return slices.ContainsFunc(f.Fields, func(own Field) bool { return own.Name == field.Name })
	})
	if err := budget.ReserveEmptyCells(ctx, int64(rows)*int64(len(missing))); err != nil {
		return err
	}
	for _, field := range missing {
		field.Values = column.Nulls(field.Values.Type, rows)
		f.Fields = append(f.Fields, field)
	}
	return nil
}
