package frames

import (
	"github.com/grafana/grafana-plugin-sdk-go/data"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

// KeepChanges takes the rows that repeat a value out of series that nobody else has yet. The last value stays, and so
// does the last row: a state that is stamped in the future lasts until one of them.
func KeepChanges(result []*Frame) {
	for _, frame := range result {
		if frame.Meta.Type != data.FrameTypeTimeSeriesMulti || frame.Len() == 0 {
			continue
		}
		values, rows := frame.Fields[1].Values, frame.Len()
		lastValue := column.LastRowWhere(0, rows, func(row int) bool { return !values.IsNull(row) })
		kept := column.RowsWhere(rows, func(row int) bool {
			return row == 0 || row == lastValue || row == rows-1 || !values.SameOrNull(row, &values, row-1)
		})
		for i := range frame.Fields {
			frame.Fields[i].Values = frame.Fields[i].Values.Take(kept)
		}
	}
}
