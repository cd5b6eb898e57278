package aggregate

import (
	"math"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

// Picks holds one real point of each bucket, in the series' own type. An empty bucket is null.
type Picks struct {
	Times  []int64
	Values column.Column
}

func newPicks(wanted bool, t column.Type, n int) Picks {
	if !wanted {
		return Picks{}
	}
	return Picks{Times: make([]int64, n), Values: column.Nulls(t, n)}
}

// Has reports whether bucket i has a point.
func (p *Picks) Has(i int) bool { return p.Times != nil && !p.Values.Nulls[i] }

// Set makes a row the pick of bucket i.
func (p *Picks) Set(i int, t int64, values *column.Column, row int) {
	p.Times[i] = t
	p.Values.Set(i, values, row)
}

// Point returns the pick of bucket i, if it has one.
func (p *Picks) Point(i int) Point {
	if !p.Has(i) {
		return Point{}
	}
	return Point{Time: p.Times[i], Value: p.Values.Slice(i, i+1)}
}

func (p *Picks) cloneText(i int) {
	if p.Values.Strings != nil {
		p.Values.Strings[i] = strings.Clone(p.Values.Strings[i])
	}
}

// size returns about how many bytes the picks take.
func (p *Picks) size() int {
	size := 17 * len(p.Times)
	for _, text := range p.Values.Strings {
		size += 8 + len(text)
	}
	return size
}

// rule says whether a point should replace the pick of bucket i.
type rule func(p *Picks, i int, t int64, values *column.Column, row int) bool

func earlier(p *Picks, i int, t int64, _ *column.Column, _ int) bool { return t < p.Times[i] }

func later(p *Picks, i int, t int64, _ *column.Column, _ int) bool { return t >= p.Times[i] }

func lower(p *Picks, i int, _ int64, values *column.Column, row int) bool {
	return less(values, row, &p.Values, i) || math.IsNaN(p.Values.Number(i))
}

func higher(p *Picks, i int, _ int64, values *column.Column, row int) bool {
	return less(&p.Values, i, values, row) || math.IsNaN(p.Values.Number(i))
}

func less(a *column.Column, i int, b *column.Column, j int) bool {
	if a.Type == column.Int64 && b.Type == column.Int64 {
		return a.Int64s[i] < b.Int64s[j]
	}
	return a.Number(i) < b.Number(j)
}

func (p *Picks) offer(beats rule, i int, t int64, values *column.Column, row int) {
	if p.Times != nil && (p.Values.Nulls[i] || beats(p, i, t, values, row)) {
		p.Set(i, t, values, row)
	}
}

func (p *Picks) merge(beats rule, i int, other *Picks, j int) {
	if other.Has(j) {
		p.offer(beats, i, other.Times[j], &other.Values, j)
	}
}
