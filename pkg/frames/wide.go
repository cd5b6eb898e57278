package frames

import (
	"context"
	"slices"
	"strconv"

	"github.com/grafana/grafana-plugin-sdk-go/data"
)

// Wide gives one frame, with the time and a column for each series of any device.
func (s Style) Wide(ctx context.Context, budget Budget, series []Series) ([]*Frame, error) {
	series = slices.DeleteFunc(slices.Clone(series), Series.empty)
	if len(series) == 0 {
		return NoData(), nil
	}
	// Without devices and with names of their own, all series share their rows and none shares a column.
	columns := make([]Series, len(series))
	for i, one := range series {
		columns[i] = Series{Name: strconv.Itoa(i), Times: one.Times, Values: one.Values}
	}
	rows, err := join(ctx, columns, Paging{}, budget.Reserve)
	if err != nil {
		return nil, err
	}
	frame := Typed(data.FrameTypeNumericWide)
	if rows.times != nil {
		frame = Typed(data.FrameTypeTimeSeriesWide, s.TimeField("Time", rows.times))
	}
	for i, legend := range legends(s.Legend, series) {
		series[i].Values = rows.columns[i].values
		frame.Fields = append(frame.Fields, s.valueField(series[i], legend))
	}
	return []*Frame{frame}, nil
}
