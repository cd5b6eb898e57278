package aggregate

import (
	"math"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

// DefaultRestartBelow takes a fall of up to a tenth for a dip, as when a meter corrects itself.
const DefaultRestartBelow = 0.9

// Counter says how to read a counter that falls.
type Counter struct {
	// RestartBelow is the share of its last value below which the counter has
	// restarted from zero. With 1 every fall is a restart, and with 0 none is.
	RestartBelow float64
	// Rollover, if not 0, is the modulus at which the counter wraps. A restart is then a wrap.
	Rollover float64
}

// restarts reports whether the step from one reading to the next is a restart or a wrap. Any other fall is a dip.
func (c Counter) restarts(from *column.Column, i int, to *column.Column, j int) bool {
	return to.Less(j, from, i) &&
		(c.RestartBelow == 1 || (c.RestartBelow > 0 && to.Decimal(j) < c.RestartBelow*from.Decimal(i)))
}

// AddRises credits bucket i with the steps from previous through the readings [from, to). previous may be null.
// Between two restarts the steps add up to the last reading less the first, so a summary's ends give the same.
func (b *Buckets) AddRises(i int, previous, values *column.Column, from, to int) {
	counter, first, firstRow := b.options.Counter, previous, 0
	if previous.IsNull(0) {
		first, firstRow = values, from
	}
	before, beforeRow := first, firstRow
	for row := from; row < to; row++ {
		if counter.restarts(before, beforeRow, values, row) {
			b.addRise(i, first, firstRow, before, beforeRow)
			if counter.Rollover > 0 {
				b.Add(Rise, i, counter.Rollover+values.Minus(row, before, beforeRow))
			} else {
				b.Add(Rise, i, values.Decimal(row))
			}
			first, firstRow = values, row
		}
		before, beforeRow = values, row
	}
	b.addRise(i, first, firstRow, before, beforeRow)
	b.Add(Readings, i, 1)
}

func (b *Buckets) addRise(i int, from *column.Column, fromRow int, to *column.Column, toRow int) {
	if from == to && fromRow == toRow {
		return
	}
	b.Add(Rise, i, to.Minus(toRow, from, fromRow))
	if to.Type.Floating() {
		b.largest = max(b.largest, math.Abs(from.Number(fromRow)), math.Abs(to.Number(toRow)))
	}
}

// MayRestart reports whether a counter can have restarted within bucket i of a summary. If the lowest point is no
// restart from the highest, no point is one. A missing Max is at most 0.
func (b *Buckets) MayRestart(i int, c Counter) bool {
	if b.Count[i] < 2 {
		return false
	}
	low, high := &b.Min.Values, &b.Max.Values
	return high.IsNull(i) || math.IsInf(low.Number(i), 0) || math.IsInf(high.Number(i), 0) || c.restarts(high, i, low, i)
}

// Ends returns the first and the last point of each of some buckets.
func (b *Buckets) Ends(run calendar.Run) column.Points {
	ends := column.Points{Values: column.Column{Type: b.Type}}
	for i := run.From; i < run.To; i++ {
		if b.Count[i] > 0 {
			ends.Append(&b.First.Points, i, i+1)
		}
		if b.Count[i] > 1 {
			ends.Append(&b.Last.Points, i, i+1)
		}
	}
	return ends
}
