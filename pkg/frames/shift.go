package frames

import (
	"math"
	"slices"
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// Shift moves a result from the range that was read to the one that is shown. It leaves out the rows that lie wholly in a
// day or an hour that the shown period lacks, so it must know how long a row lasts.
type Shift struct {
	calendar.TimeShift
	// Buckets is set if the rows are its buckets.
	Buckets *calendar.Clock
	// IsWhole says that each row stands for the whole range, and Holds that a series' row lasts until its next.
	IsWhole, Holds bool
	// IsSQL says that nothing is known of the rows.
	IsSQL bool
}

// Apply changes frames that nobody else has yet. Values of the type TIMESTAMP stay as they are.
func (s Shift) Apply(result []*Frame) {
	leftOut := false
	for _, frame := range result {
		leftOut = s.move(frame) || leftOut
	}
	if leftOut {
		result[0].AddNotices(Warning(messages.ShiftLeavesOut))
	}
}

func (s Shift) move(frame *Frame) (leftOut bool) {
	first := slices.IndexFunc(frame.Fields, func(field Field) bool { return field.IsTime })
	if first < 0 {
		return false
	}
	times := &frame.Fields[first].Values
	rows := shiftedRows{Shift: s, read: times.Int64s}
	rows.Holds = s.Holds && frame.Meta.Type.IsTimeSeries()
	// Only episodes have a second time, which is their end.
	for i := first + 1; i < len(frame.Fields); i++ {
		if ends := &frame.Fields[i]; ends.IsTime {
			rows.ends, ends.Values.Int64s = ends.Values.Int64s, s.shownEnds(rows.read, ends.Values.Int64s)
		}
	}
	shown, lacking := s.shownTimes(times)
	times.Int64s = shown

	var dropped []int
	for _, row := range lacking {
		if millis, stays := rows.place(row); stays {
			shown[row] = nanosOf(millis)
		} else {
			dropped = append(dropped, row)
		}
	}
	if dropped != nil {
		rows.drop(frame, times, dropped)
	}
	return dropped != nil
}

// shownTimes also returns the rows whose time the shown period lacks. It asks once for each minute, since clocks change only
// on whole minutes.
func (s Shift) shownTimes(times *column.Column) (shown []int64, lacking []int) {
	shown = make([]int64, len(times.Int64s))
	minute, distance, exists := int64(math.MinInt64), int64(0), true
	for row, t := range times.Int64s {
		if own := time.Unix(0, t).Truncate(time.Minute).UnixMilli(); own != minute {
			var moved int64
			moved, exists = s.Show(own)
			minute, distance = own, nanosOf(moved-own)
		}
		if shown[row] = t + distance; !exists && !times.IsNull(row) {
			lacking = append(lacking, row)
		}
	}
	return shown, lacking
}

// shownEnds moves each end with the instant before it, so that one at midnight stays with the day that it ends.
func (s Shift) shownEnds(starts, ends []int64) []int64 {
	shown := make([]int64, len(ends))
	for row, end := range ends {
		last := millisOf(max(starts[row], end-1))
		moved, exists := s.Show(last)
		if shown[row] = nanosOf(moved); exists {
			shown[row] += end - nanosOf(last)
		}
	}
	return shown
}

func millisOf(nanos int64) int64 { return query.Millis(nanos, time.Nanosecond) }

func nanosOf(millis int64) int64 { return query.Ticks(millis, time.Nanosecond) }
