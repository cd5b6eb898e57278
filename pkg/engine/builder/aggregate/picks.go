package aggregate

import "github.com/native-iotdb/native-iotdb-datasource/pkg/column"

// Picks holds one real point of each bucket, in the series' own type. An empty bucket is null.
type Picks struct {
	column.Points
	part Parts
}

// makePicks gives the buckets empty picks of a type, as far as their parts ask for any.
func (b *Buckets) makePicks(t column.Type) {
	of := func(part Parts) *Picks {
		if !b.parts.Has(part) {
			return nil
		}
		return &Picks{column.Points{Times: make([]int64, b.Len()), Values: column.Nulls(t, b.Len())}, part}
	}
	b.Type, b.Min, b.Max, b.First, b.Last, b.StandIn = t, of(Min), of(Max), of(First), of(Last), of(StandIn)
}

// Picks returns Min, Max, First or Last.
func (b *Buckets) Picks(part Parts) *Picks {
	switch part {
	case Min:
		return b.Min
	case Max:
		return b.Max
	case First:
		return b.First
	}
	return b.Last
}

// Has reports whether bucket i has a point.
func (p *Picks) Has(i int) bool { return p != nil && !p.Values.Nulls[i] }

func (p *Picks) size() int {
	if p == nil {
		return 0
	}
	return 17*p.Len() + 8*len(p.Values.Strings) + p.Values.TextSize(0, p.Len())
}

// isBeatenBy reports whether a point should replace the pick of bucket i. Of pooled devices' points at one time, the lowest
// is the first and the highest the last, so their order does not matter.
func (p *Picks) isBeatenBy(i int, t int64, values *column.Column, row int) bool {
	switch {
	case p.Values.Nulls[i]:
		return true
	case p.part.Has(First|Last|StandIn) && t != p.Times[i]:
		return (t < p.Times[i]) != (p.part == Last)
	case p.part.Has(First | Min):
		return values.Less(row, &p.Values, i)
	}
	return p.Values.Less(i, values, row)
}

// Offer makes a point the pick of bucket i, unless that has a better one. The picks may be nil.
func (p *Picks) Offer(i int, t int64, values *column.Column, row int) {
	if p != nil && p.isBeatenBy(i, t, values, row) {
		p.Times[i] = t
		p.Values.SetOrNull(i, values, row)
	}
}

func (p *Picks) merge(i int, other *Picks, j int) {
	if other.Has(j) {
		p.Offer(i, other.Times[j], &other.Values, j)
	}
}
