package reduce

import (
	"math"
	"slices"
	"sort"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

// Needs is a set of partial results.
type Needs uint16

// The partial results.
const (
	// Count is kept anyway, except that with Last alone it may only tell empty buckets from others.
	Count Needs = 1 << iota
	Sum
	Min
	Max
	// ExtremeTimes asks for the times of Min and Max as well.
	ExtremeTimes
	First
	Last
	// Spread is the sum of squared distances from the mean. It takes Sum.
	Spread
	// Rise, Held and Changes follow each point to the next. They take First and
	// Last, and one device's points in order of time.
	Rise
	Held
	Changes

	// Ordered holds the needs that no server works out rightly.
	Ordered = Rise | Held | Changes
)

// Has reports whether any of the given needs is in the set.
func (n Needs) Has(some Needs) bool { return n&some != 0 }

// Buckets holds one series' partial results. Those that were not asked for are nil.
type Buckets struct {
	Type                  column.Type
	Count                 []int64
	Sum, Spread           []float64
	Min, Max, First, Last Picks

	// Until Link, these cover only the time between a bucket's first and last points.
	rise, changes []float64
	// area is value × time, on the time at a value other than zero, held the time at any value.
	area, on, held []float64
	// holding marks, after Link, the buckets in which a value is in force.
	holding []bool
}

// New returns n empty buckets.
func New(needs Needs, t column.Type, n int) *Buckets {
	numbers := func(need Needs) []float64 {
		if needs.Has(need) {
			return make([]float64, n)
		}
		return nil
	}
	b := &Buckets{
		Type: t, Count: make([]int64, n), Sum: numbers(Sum), Spread: numbers(Spread),
		Min: newPicks(needs.Has(Min), t, n), Max: newPicks(needs.Has(Max), t, n),
		First: newPicks(needs.Has(First), t, n), Last: newPicks(needs.Has(Last), t, n),
		rise: numbers(Rise), changes: numbers(Changes), area: numbers(Held), on: numbers(Held), held: numbers(Held),
	}
	if needs.Has(Held) {
		b.holding = make([]bool, n)
	}
	return b
}

// Len returns the number of buckets.
func (b *Buckets) Len() int { return len(b.Count) }

// Add folds in points. Bucket i is [edges[i], edges[i+1]); nulls and points outside all buckets are passed over.
func (b *Buckets) Add(edges, times []int64, values *column.Column) {
	i := 0
	for row, t := range times {
		if values.IsNull(row) || t < edges[0] || t >= edges[len(edges)-1] {
			continue
		}
		if t < edges[i] || t >= edges[i+1] {
			i = locate(edges, t)
		}
		b.add(i, t, values, row)
	}
}

func locate(edges []int64, t int64) int {
	return sort.Search(len(edges), func(i int) bool { return edges[i] > t }) - 1
}

func (b *Buckets) add(i int, t int64, values *column.Column, row int) {
	if b.Count[i] > 0 && b.Last.Times != nil {
		b.step(i, &b.Last.Values, i, values, row)
		b.hold(i, &b.Last.Values, i, t-b.Last.Times[i])
	}
	if b.Sum != nil {
		b.addSum(i, 1, values.Number(row), 0)
	}
	b.Count[i]++
	b.Min.offer(lower, i, t, values, row)
	b.Max.offer(higher, i, t, values, row)
	b.First.offer(earlier, i, t, values, row)
	b.Last.offer(later, i, t, values, row)
}

// addSum adds points to bucket i before they are counted. It pools the spread
// around the two means, which stays exact where a sum of squares would cancel.
func (b *Buckets) addSum(i int, count int64, sum, spread float64) {
	if b.Spread != nil {
		if old, added := float64(b.Count[i]), float64(count); old > 0 && added > 0 {
			apart := sum/added - b.Sum[i]/old
			spread += apart * apart * old * added / (old + added)
		}
		b.Spread[i] += spread
	}
	b.Sum[i] += sum
}

// Absorb adds other's buckets [from, to) to this one's, starting at bucket at.
func (b *Buckets) Absorb(at int, other *Buckets, from, to int) {
	for j := from; j < to; j++ {
		i := at + j - from
		if b.Sum != nil {
			spread := 0.0
			if b.Spread != nil {
				spread = other.Spread[j]
			}
			b.addSum(i, other.Count[j], other.Sum[j], spread)
		}
		b.Count[i] += other.Count[j]
		b.Min.absorb(lower, i, &other.Min, j)
		b.Max.absorb(higher, i, &other.Max, j)
		b.First.absorb(earlier, i, &other.First, j)
		b.Last.absorb(later, i, &other.Last, j)
		if b.holding != nil {
			b.holding[i] = b.holding[i] || other.holding[j]
		}
	}
	theirs := other.additive()
	for k, ours := range b.additive() {
		for j := from; j < to && ours != nil; j++ {
			ours[at+j-from] += theirs[k][j]
		}
	}
}

func (b *Buckets) additive() [5][]float64 {
	return [...][]float64{b.rise, b.changes, b.area, b.on, b.held}
}

// Total returns the buckets [from, to) as one, with a count, a sum and extremes.
func (b *Buckets) Total(from, to int) *Buckets {
	total := New(Sum|Min|Max, b.Type, 1)
	for i := from; i < to; i++ {
		total.Absorb(0, b, i, i+1)
	}
	return total
}

// HasNaN reports whether a point is NaN, as far as the sums show.
func (b *Buckets) HasNaN() bool { return slices.ContainsFunc(b.Sum, math.IsNaN) }

// Size returns about how many bytes buckets of numbers take.
func (b *Buckets) Size() int {
	const overhead = 1200
	words := len(b.Count) + len(b.Sum) + len(b.Spread) + len(b.rise) + len(b.changes) + 3*len(b.area)
	picks := len(b.Min.Times) + len(b.Max.Times) + len(b.First.Times) + len(b.Last.Times)
	return overhead + 8*words + 17*picks + len(b.holding)
}
