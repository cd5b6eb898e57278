package aggregate

import "github.com/native-iotdb/native-iotdb-datasource/pkg/column"

// Picks holds one real point of each bucket, in the series' own type. An empty bucket is null.
type Picks struct{ column.Points }

func newPicks(wanted bool, t column.Type, n int) *Picks {
	if !wanted {
		return nil
	}
	return &Picks{column.Points{Times: make([]int64, n), Values: column.Nulls(t, n)}}
}

func (b *Buckets) picks(part Parts) *Picks {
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

// rule says whether a point should replace the pick of bucket i.
type rule func(p *Picks, i int, t int64, values *column.Column, row int) bool

// Of pooled devices' points at one time, the lowest is the first and the highest the last. So their order does not matter.
func earlier(p *Picks, i int, t int64, values *column.Column, row int) bool {
	return t < p.Times[i] || (t == p.Times[i] && Less(values, row, &p.Values, i))
}

func later(p *Picks, i int, t int64, values *column.Column, row int) bool {
	return t > p.Times[i] || (t == p.Times[i] && Less(&p.Values, i, values, row))
}

func lower(p *Picks, i int, _ int64, values *column.Column, row int) bool {
	return Less(values, row, &p.Values, i)
}

func higher(p *Picks, i int, _ int64, values *column.Column, row int) bool {
	return Less(&p.Values, i, values, row)
}

// Less reports whether one value is below another.
func Less(a *column.Column, i int, b *column.Column, j int) bool {
	switch {
	case a.Type == column.Double && b.Type == column.Double:
		return a.Float64s[i] < b.Float64s[j]
	case a.Type == column.Int64 && b.Type == column.Int64:
		return a.Int64s[i] < b.Int64s[j]
	case a.Type.Countable():
		return a.Number(i) < b.Number(j)
	}
	return a.Text(i) < b.Text(j)
}

// extremes returns the first rows with the lowest and the highest value.
func extremes(values *column.Column, from, to int) (lowest, highest int) {
	lowest, highest = from, from
	for row := from + 1; row < to; row++ {
		if Less(values, row, values, lowest) {
			lowest = row
		} else if Less(values, highest, values, row) {
			highest = row
		}
	}
	return lowest, highest
}

// Offer makes a point the Min, Max, First or Last of bucket i, unless the bucket has a better one.
func (b *Buckets) Offer(as Parts, i int, t int64, values *column.Column, row int) {
	switch as {
	case Min:
		b.Min.offer(lower, i, t, values, row)
	case Max:
		b.Max.offer(higher, i, t, values, row)
	case First:
		b.First.offer(earlier, i, t, values, row)
	case Last:
		b.Last.offer(later, i, t, values, row)
	}
}

func (p *Picks) offer(beats rule, i int, t int64, values *column.Column, row int) {
	if p != nil && (p.Values.Nulls[i] || beats(p, i, t, values, row)) {
		p.Times[i] = t
		p.Values.Set(i, values, row)
		p.Values.CloneText(i, i+1)
	}
}

func (p *Picks) merge(beats rule, i int, other *Picks, j int) {
	if other.Has(j) {
		p.offer(beats, i, other.Times[j], &other.Values, j)
	}
}
