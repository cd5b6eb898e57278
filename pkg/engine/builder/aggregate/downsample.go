package aggregate

import (
	"cmp"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

// PointsOf returns all points of the given picks, each once and in order of time.
func PointsOf(t column.Type, picks ...*Picks) (times []int64, values column.Column) {
	type point struct {
		from *Picks
		row  int
	}
	var points []point
	for _, p := range picks {
		for row := range p.Times {
			if p.Has(row) {
				points = append(points, point{p, row})
			}
		}
	}
	timeOf := func(p point) int64 { return p.from.Times[p.row] }
	slices.SortStableFunc(points, func(a, b point) int {
		// A series merged from several devices can have different values at one time.
		return cmp.Or(cmp.Compare(timeOf(a), timeOf(b)),
			cmp.Compare(a.from.Values.Number(a.row), b.from.Values.Number(b.row)))
	})
	points = slices.CompactFunc(points, func(a, b point) bool {
		return timeOf(a) == timeOf(b) && a.from.Values.Same(a.row, &b.from.Values, b.row)
	})
	times, values = make([]int64, len(points)), column.Nulls(t, len(points))
	for i, p := range points {
		times[i] = timeOf(p)
		values.Set(i, &p.from.Values, p.row)
	}
	values.Nulls = nil
	return times, values
}

// HasGap reports whether an empty bucket lies between two that hold points.
func (b *Buckets) HasGap() bool {
	used := func(count int64) bool { return count > 0 }
	first := slices.IndexFunc(b.Count, used)
	if first < 0 {
		return false
	}
	empty := slices.Index(b.Count[first:], 0)
	return empty >= 0 && slices.ContainsFunc(b.Count[first+empty:], used)
}

// StateDownsampler downsamples a series of booleans or text, given in order of time, to the
// points at which it changes. If those are too many, each bucket keeps its
// first two changes and its last, so a short alarm still shows, and the state
// that the bucket ends in is right.
type StateDownsampler struct {
	edges []int64
	// all holds every change, until there are more than budget.
	all    Picks
	budget int
	kept   [3]Picks
	last   Picks
}

// NewStateDownsampler returns a downsampler that gives at most budget points. That must be more than three a bucket.
func NewStateDownsampler(t column.Type, edges []int64, budget int) *StateDownsampler {
	s := &StateDownsampler{edges: edges, budget: budget, all: Picks{Values: column.Column{Type: t}},
		last: newPicks(true, t, 1)}
	for i := range s.kept {
		s.kept[i] = newPicks(true, t, len(edges)-1)
	}
	return s
}

// Add takes the next points.
func (s *StateDownsampler) Add(times []int64, values *column.Column) {
	for row, t := range times {
		if values.IsNull(row) || t < s.edges[0] || t >= s.edges[len(s.edges)-1] {
			continue
		}
		if !s.last.Has(0) || !s.last.Values.Same(0, values, row) {
			s.change(t, values, row)
		}
		s.last.Set(0, t, values, row)
	}
}

func (s *StateDownsampler) change(t int64, values *column.Column, row int) {
	if len(s.all.Times) < s.budget {
		s.all.Times = append(s.all.Times, t)
		s.all.Values.Append(values, row, row+1)
	}
	i, slot := locate(s.edges, t), 0
	for slot < len(s.kept)-1 && s.kept[slot].Has(i) {
		slot++
	}
	s.kept[slot].Set(i, t, values, row)
}

// Points returns the changes that were kept, and the series' last point.
func (s *StateDownsampler) Points() (times []int64, values column.Column) {
	if len(s.all.Times) < s.budget {
		s.all.Values.Nulls = make([]bool, len(s.all.Times))
		return PointsOf(s.last.Values.Type, &s.all, &s.last)
	}
	return PointsOf(s.last.Values.Type, &s.kept[0], &s.kept[1], &s.kept[2], &s.last)
}
