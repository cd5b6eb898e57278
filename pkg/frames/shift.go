package frames

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

// ShiftTimes moves the times of frames that nobody else has yet. Values of the type TIMESTAMP stay as they are.
func ShiftTimes(result []*Frame, shift func(millis int64) int64) {
	for _, frame := range result {
		for i := range frame.Fields {
			if field := &frame.Fields[i]; field.IsTime {
				field.Values.Int64s = shifted(field.Values.Int64s, shift)
			}
		}
		// A shift on the wall clock maps an hour that the clock repeats onto one.
		if frame.Meta.Type.IsTimeSeries() && len(frame.Fields) > 0 && !slices.IsSorted(frame.Fields[0].Values.Int64s) {
			times, rows := frame.Fields[0].Values.Int64s, column.AllRows(frame.Len())
			slices.SortStableFunc(rows, func(a, b int) int { return cmp.Compare(times[a], times[b]) })
			for i := range frame.Fields {
				frame.Fields[i].Values = frame.Fields[i].Values.Take(rows)
			}
		}
	}
}

// shifted asks once for each minute, since clocks change only on whole minutes.
func shifted(nanos []int64, shift func(millis int64) int64) []int64 {
	moved := make([]int64, len(nanos))
	minute, distance := int64(math.MinInt64), int64(0)
	for row, t := range nanos {
		if own := time.Unix(0, t).Truncate(time.Minute).UnixMilli(); own != minute {
			minute, distance = own, (shift(own)-own)*int64(time.Millisecond)
		}
		moved[row] = t + distance
	}
	return moved
}
