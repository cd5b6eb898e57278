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
