package aggregate

import (
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

// Downsampled returns the parts from which Downsample picks the points of a type, with a bucket for each pixel.
// The ends of numbers may come from other buckets.
func Downsampled(t column.Type) Parts {
	switch {
	case t.Numeric():
		return Sum | Min | Max | ExtremeTimes | Gaps | First | Last
	case t.Countable():
		return Sum | States | Last
	}
	return States | Last
}

// gap is a row without a value.
type gap struct {
	bucket int
	time   int64
}

func (b *Buckets) addGap(i int, rows *column.Points, row int) {
	if b.states != nil {
		b.states.add(i, rows.Times[row], &rows.Values, row, b.options.MaxStates)
	}
	if !b.parts.Has(Gaps) {
		return
	}
	if n := len(b.gaps); n >= 2 && b.gaps[n-2].bucket == i {
		b.gaps = b.gaps[:n-1]
	}
	b.gaps = append(b.gaps, gap{i, rows.Times[row]})
}

// HasGap reports whether a series is interrupted: by a row without a value, or by an empty bucket between two others.
func (b *Buckets) HasGap() bool {
	used := func(count int64) bool { return count > 0 }
	rest := b.Count[max(0, slices.IndexFunc(b.Count, used)):]
	empty := slices.Index(rest, 0)
	return len(b.gaps) > 0 || (empty >= 0 && slices.ContainsFunc(rest[empty:], used))
}

// Downsample returns real points that draw like all of them. Numbers keep each pixel's lowest and highest, and the
// series' first and last, which ends has. Where a series has a gap, they keep each pixel's first and last too, or the
// line would cross the gap from a spike. Other types keep their changes.
//
// isComplete is false if the buckets have dropped changes that would now fit.
func (b *Buckets) Downsample(ends *Buckets) (points column.Points, isComplete bool) {
	if b.states != nil {
		return b.statePoints()
	}
	points.Values.Type = b.Type
	add := func(picks *Picks, i int) {
		if picks.Has(i) {
			points.Append(&picks.Points, i, i+1)
		}
	}
	for i := range b.Len() {
		add(b.Min, i)
		add(b.Max, i)
	}
	needsEnds := slices.Repeat([]bool{b.HasGap()}, b.Len())
	for _, g := range b.gaps {
		points.AppendNull(g.time)
		needsEnds[g.bucket] = false // Its nulls break the line.
	}
	used := column.RowsWhere(ends.Len(), ends.First.Has)
	for k, i := range used {
		if needsEnds[i] || k == 0 {
			add(ends.First, i)
		}
		if needsEnds[i] || k == len(used)-1 {
			add(ends.Last, i)
		}
	}
	return points.Distinct(), true
}
