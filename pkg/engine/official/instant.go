package official

import (
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/sqlquery/result"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
)

// Instant keeps each series' last row at or before last, and stamps it to.
// Rows without a time column get one.
func Instant(rows *result.Rows, to, last int64) *result.Rows {
	l := newLongResult(rows)
	ofRow, picks := l.series()
	instant := *rows
	if l.time >= 0 {
		times := &l.Columns[l.time]
		picks = slices.Repeat([]int{-1}, len(picks))
		for row, n := range ofRow {
			if t := times.Int64s[row]; !times.IsNull(row) && t <= last && (picks[n] < 0 || t > times.Int64s[picks[n]]) {
				picks[n] = row
			}
		}
		picks = slices.DeleteFunc(picks, func(row int) bool { return row < 0 })
	}
	instant.Block = *rows.Take(picks)
	stamps := column.Column{Type: column.Timestamp, Int64s: slices.Repeat([]int64{to}, len(picks))}
	if l.time >= 0 {
		instant.Columns[l.time] = stamps
		return &instant
	}
	instant.Names = slices.Concat([]string{"time"}, rows.Names)
	instant.Types = slices.Concat([]column.Type{column.Timestamp}, rows.Types)
	instant.Columns = slices.Insert(instant.Columns, 0, stamps)
	return &instant
}

// instantSeries keeps the last value of a rule's series at or before last, and stamps it to. A value without a time
// stays as it is.
func instantSeries(series frames.Series, to, last int64) frames.Series {
	if series.Times == nil {
		return series
	}
	for row, t := range slices.Backward(series.Times) {
		if t <= last && !series.Values.IsNull(row) {
			series.Times, series.Values = []int64{to}, series.Values.Slice(row, row+1)
			return series
		}
	}
	return series.Take(nil)
}
