package timeline

import (
	"math"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

// derive works out a signal's rows in the chunk that ends at a time.
func (t *Timeline) derive(i int, end int64) Track {
	signal, m := &t.spec.Signals[i], &t.merges[i]
	track := Track{isDerived: true}
	if signal.IsDifference {
		input := &t.chunk.Tracks[signal.Inputs[0]]
		track.Points, track.Implied = column.Points{Times: input.Times, Values: differences(input, &m.held[0])}, input.Implied
	} else {
		times, values, implied := m.rows(t.chunk.Tracks)
		if t.until == math.MinInt64 && (len(signal.Inputs) == 0 || signal.Optional != nil) {
			track.beginsHeld = true
			times, values, implied = beforeAnyRow(min(end, t.spec.Start), times, values, implied)
		}
		track.Points, track.Implied = column.Points{Times: times, Values: signal.Evaluate(t.device, values, len(times))}, implied
	}
	for _, input := range signal.Inputs {
		track.IsSilent = track.IsSilent || (t.chunk.Tracks[input].IsSilent && !slices.Contains(signal.Optional, input))
		track.IsMomentary = track.IsMomentary || t.chunk.Tracks[input].IsMomentary
	}
	return track
}

// beforeAnyRow adds a first row in which no input has a value. What an expression makes of that has always held.
func beforeAnyRow(start int64, times []int64, values []column.Column, implied []bool) ([]int64, []column.Column, []bool) {
	if len(times) > 0 {
		start = min(start, times[0])
	}
	if implied == nil {
		implied = make([]bool, len(times))
	}
	rows := append([]int{-1}, column.AllRows(len(times))...)
	for i := range values {
		values[i] = values[i].Take(rows)
	}
	return append([]int64{start - 1}, times...), values, append([]bool{true}, implied...)
}

// differences returns each row's value less that of the last reading before it, which it keeps in previous.
func differences(track *Track, previous *column.Column) column.Column {
	changes := column.Nulls(column.Double, track.Len())
	for row := range track.Len() {
		if track.Values.Has(row) && previous.Has(0) {
			changes.Float64s[row], changes.Nulls[row] = track.Values.Minus(row, previous, 0), false
		}
		if track.isReading(row) {
			previous.SetOrNull(0, &track.Values, row)
		}
	}
	return changes
}
