package frames

import (
	"slices"
	"strconv"

	"github.com/grafana/grafana-plugin-sdk-go/data"
)

// WideCells returns how many more values Wide would give than the series hold.
func WideCells(series []Series) (cells int64) {
	var times []int64
	for i, one := range series {
		if i == 0 || !slices.Equal(one.Times, series[i-1].Times) {
			times = append(times, one.Times...)
		}
		cells -= int64(one.Values.Len())
	}
	slices.Sort(times)
	return max(0, cells+int64(len(slices.Compact(times)))*int64(len(series)))
}

// Wide gives one frame, with the time and a column for each series of any device.
func (s Style) Wide(series []Series) []*Frame {
	series = slices.DeleteFunc(slices.Clone(series), Series.empty)
	if len(series) == 0 {
		return NoData()
	}
	// Without devices and with names of their own, all series share their rows and none shares a column.
	columns := make([]Series, len(series))
	for i, one := range series {
		columns[i] = Series{Name: strconv.Itoa(i), Times: one.Times, Values: one.Values}
	}
	rows := join(columns, Paging{})
	frame := Typed(data.FrameTypeNumericWide)
	if rows.times != nil {
		frame = Typed(data.FrameTypeTimeSeriesWide, s.TimeField("Time", rows.times))
	}
	for i, legend := range legends(s.Legend, series) {
		series[i].Values = rows.columns[i].values
		frame.Fields = append(frame.Fields, s.valueField(series[i], legend))
	}
	return []*Frame{frame}
}
