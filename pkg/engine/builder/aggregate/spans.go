package aggregate

import "math"

// spans measures, for each bucket, the time in which a query's conditions are true. Lengths are in ticks.
type spans struct {
	// active is all of that time, duration is the part in which the series has a value, and area is value × time.
	active, duration, area []float64
	starts                 []float64
	// hasValue marks the buckets from the series' first value on.
	hasValue []bool
	// rates is set by RatesOverActiveTime.
	rates []float64
}

func newSpans(n int) *spans {
	return &spans{
		active: make([]float64, n), duration: make([]float64, n), area: make([]float64, n),
		starts: make([]float64, n), hasValue: make([]bool, n),
	}
}

func (s *spans) merge(i int, other *spans, j int) {
	s.active[i] += other.active[j]
	s.duration[i] += other.duration[j]
	s.area[i] += other.area[j]
	s.starts[i] += other.starts[j]
	s.hasValue[i] = s.hasValue[i] || other.hasValue[j]
	if other.rates != nil {
		if s.rates == nil {
			s.rates = make([]float64, len(s.active))
		}
		s.rates[i] += other.rates[j]
	}
}

// Package held follows time itself. It fills buckets that have Spans through the methods below, in place of Add and Link.

// AddTime adds some time under the conditions to bucket i. The value is NaN if the series has none.
// A value from before the range counts toward timeAvg and timeOn only if it is carried in.
func (b *Buckets) AddTime(i int, ticks int64, value float64, inRangeOrCarried bool) {
	b.spans.active[i] += float64(ticks)
	if math.IsNaN(value) {
		return
	}
	b.spans.duration[i] += float64(ticks)
	b.spans.area[i] += value * float64(ticks)
	if b.held != nil && inRangeOrCarried {
		b.held.addTime(i, value, ticks)
	}
}

// AddFinalValue gives bucket i a timeAvg if its value holds only at the very end.
func (b *Buckets) AddFinalValue(i int, value float64) {
	if b.held != nil && b.held.length[i] == 0 {
		b.held.area[i], b.held.length[i] = value*instant, instant
	}
}

// AddStart counts one start in bucket i.
func (b *Buckets) AddStart(i int) { b.spans.starts[i]++ }

// MarkReading gives bucket i an increase of at least 0, since the counter was read in it.
func (b *Buckets) MarkReading(i int) {
	if b.hasRise != nil {
		b.hasRise[i] = true
	}
}

// Close says when the series ends, when it first had a value, and when it first had one in the range or carried in.
func (b *Buckets) Close(timeline Timeline, end, firstValue, firstInRange int64) {
	b.end = end
	for i := 0; i < b.Len() && b.hasBegun(i, timeline); i++ {
		b.spans.hasValue[i] = firstValue < timeline.Edges[i+1]
		if b.held != nil {
			b.held.started[i] = firstInRange < timeline.Edges[i+1]
		}
	}
}

// RatesOverActiveTime makes rate divide by the time under the conditions. Devices that are merged then add their rates.
func (b *Buckets) RatesOverActiveTime(timeline Timeline) {
	if b.rise == nil {
		return
	}
	b.spans.rates = make([]float64, b.Len())
	for i, ticks := range b.spans.active {
		if ticks > 0 {
			b.spans.rates[i] = b.increase(i) / (ticks / timeline.Per)
		}
	}
}

// IsIdle reports whether the buckets [from, to) have neither a point nor any time under the conditions.
func (b *Buckets) IsIdle(from, to int) bool {
	for i := from; i < to; i++ {
		if b.Count[i] > 0 || b.spans.active[i] > 0 {
			return false
		}
	}
	return true
}
