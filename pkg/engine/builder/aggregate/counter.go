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
	// Rollover, if not 0, is the modulus at which the counter wraps.
	Rollover float64
}

// wraps reports whether a fall is so deep that going on through the modulus is the shorter way.
func (c Counter) wraps(fall float64) bool { return fall > c.Rollover/2 && fall <= c.Rollover }

// restarts reports whether a fall is a restart from zero, unless it is a wrap.
func (c Counter) restarts(from, to float64) bool {
	return from > 0 && to >= 0 && (c.RestartBelow == 1 || to < c.RestartBelow*from)
}

// Step is the way from one reading of a counter to a later one.
type Step struct {
	// Rise is what the counter has counted, and Change the later value less the earlier.
	Rise, Change float64
	// largest is the larger of the two values, if they are subject to rounding.
	largest float64
}

// Step reads the step between two readings in a row. A fall that is neither a wrap nor a restart is subtracted.
func (c Counter) Step(from *column.Column, i int, to *column.Column, j int) Step {
	step := Steady(from, i, to, j)
	switch {
	case !to.Less(j, from, i):
	case c.wraps(-step.Change):
		step.Rise += c.Rollover
	case c.restarts(from.Decimal(i), to.Decimal(j)):
		step.Rise = to.Decimal(j)
	}
	return step
}

// Steady returns the step between two readings, between which the counter has neither wrapped nor restarted.
func Steady(from *column.Column, i int, to *column.Column, j int) Step {
	change := to.Minus(j, from, i)
	step := Step{Rise: change, Change: change}
	if to.Type.Floating() {
		step.largest = max(math.Abs(from.Number(i)), math.Abs(to.Number(j)))
	}
	return step
}

// Times returns a multiple or a part of the step.
func (s Step) Times(factor float64) Step {
	return Step{s.Rise * factor, s.Change * factor, s.largest * math.Abs(factor)}
}

// AddStep credits bucket i with a step, in those of Rise, NetChange and EvenRise that parts has.
func (b *Buckets) AddStep(parts Parts, i int, step Step) {
	if parts.Has(Rise) {
		b.Add(Rise, i, step.Rise)
		b.Add(Readings, i, 1)
	}
	if parts.Has(NetChange) {
		b.Add(NetChange, i, step.Change)
		b.Add(NetReadings, i, 1)
	}
	if parts.Has(EvenRise) {
		b.Add(EvenRise, i, step.Rise)
		b.Add(EvenReadings, i, 1)
	}
	b.largest = max(b.largest, step.largest)
}

// MayRestart reports whether a counter can have restarted or wrapped within bucket i of a summary. A missing Max is at
// most 0.
func (b *Buckets) MayRestart(i int, c Counter) bool {
	if b.Count[i] < 2 {
		return false
	}
	if b.Max.Values.IsNull(i) {
		return true
	}
	low, high := b.Min.Values.Decimal(i), b.Max.Values.Decimal(i)
	mayWrap := c.Rollover > 0 && high-low > c.Rollover/2
	return math.IsInf(high-low, 0) || math.IsNaN(high-low) || mayWrap || (b.Min.Values.Less(i, &b.Max.Values, i) && c.restarts(high, max(low, 0)))
}

// Ends returns the first and the last point of each of some buckets, as far as it has those. A bucket's first and last
// NaN are among them, since each ends a holding.
func (b *Buckets) Ends(run calendar.Run) column.Points {
	ends := column.Points{Values: column.Column{Type: b.Type}}
	for i := run.From; i < run.To; i++ {
		if b.First.Has(i) && b.First.Times[i] != b.Last.Times[i] {
			ends.Append(&b.First.Points, i, i+1)
		}
		if b.Last.Has(i) {
			ends.Append(&b.Last.Points, i, i+1)
		}
	}
	nan := column.Column{Type: b.Type, Float32s: []float32{float32(math.NaN())}, Float64s: []float64{math.NaN()}}
	for _, g := range b.gaps {
		if g.bucket >= run.From && g.bucket < run.To {
			ends.AppendRow(g.time, &nan, 0)
		}
	}
	return ends.Sorted()
}
