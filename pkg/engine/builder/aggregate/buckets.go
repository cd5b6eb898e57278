package aggregate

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
	// Count is kept anyway, except that with First or Last alone it may only tell empty buckets from others.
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
	// SkipNaN leaves NaN out of all of them, the count included. Without it, only Min and Max pass over one.
	SkipNaN

	// Spans is what only package held measures: durations, integrals and starts.
	Spans
	// Samples keeps the values themselves, for percentiles.
	Samples
	// States keeps the points at which a series changes. It takes Changes.
	States
	// PositiveMax says that Max is needed only where it is above 0, which is faster in the table model.
	PositiveMax
	// Ordered holds the needs that no server works out rightly.
	Ordered = Rise | Held | Changes | Samples
)

// Has reports whether any of the given needs is in the set.
func (n Needs) Has(some Needs) bool { return n&some != 0 }

// Buckets holds one series' partial results. Those that were not asked for are nil.
type Buckets struct {
	Type                  column.Type
	Count                 []int64
	Sum, Spread           []float64
	Min, Max, First, Last Picks

	// Percentiles, if set, are all that will be asked of Samples, so a bucket's values are dropped once the next one begins.
	Percentiles []float64
	// MaxStates is how many changes States keeps before it keeps only three of each bucket.
	MaxStates int

	needs   Needs
	spans   *spans
	samples *samples
	states  *states
	// Until Link, these cover only the time between a bucket's first and last points.
	rise, changes []float64
	held          *holding
	// hasRise marks, after Link, the buckets that have a point after their start, up to and including their end.
	hasRise []bool
	// largest is the largest DOUBLE that a rise was measured on. It sets the rounding error of the rises.
	largest float64
	// end is set by Link: the present, or the time of the last point if that is later.
	end int64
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
		needs: needs, rise: numbers(Rise), changes: numbers(Changes), end: math.MinInt64,
	}
	if needs.Has(Rise) {
		b.hasRise = make([]bool, n)
	}
	if needs.Has(Held) {
		b.held = newHolding(n)
	}
	if needs.Has(Spans) {
		b.spans = newSpans(n)
	}
	if needs.Has(Samples) {
		b.samples = &samples{buckets: make([]sample, n)}
	}
	if needs.Has(States) {
		b.states = &states{changes: make([]*Picks, n)}
	}
	return b
}

// Like returns n empty buckets with the same needs and type.
func (b *Buckets) Like(n int) *Buckets { return New(b.needs, b.Type, n) }

// Len returns the number of buckets.
func (b *Buckets) Len() int { return len(b.Count) }

// IsEmpty reports whether no bucket has a point.
func (b *Buckets) IsEmpty() bool {
	return !slices.ContainsFunc(b.Count, func(count int64) bool { return count > 0 })
}

// Add takes points. Bucket i is [edges[i], edges[i+1]); nulls and points outside all buckets are passed over.
func (b *Buckets) Add(edges, times []int64, values *column.Column, counter Counter) {
	b.addRows(edges, times, values, counter, false)
}

// AddWithGaps is Add for a series in which a null ends the holding of the point before it.
func (b *Buckets) AddWithGaps(edges, times []int64, values *column.Column, counter Counter) {
	b.addRows(edges, times, values, counter, true)
}

func (b *Buckets) addRows(edges, times []int64, values *column.Column, counter Counter, gaps bool) {
	i, lowest, highest := 0, b.Len(), -1
	for row, t := range times {
		null := values.IsNull(row)
		if (null && !gaps) || t < edges[0] || t >= edges[len(edges)-1] {
			continue
		}
		if t < edges[i] || t >= edges[i+1] {
			i = locate(edges, t)
		}
		lowest, highest = min(lowest, i), max(highest, i)
		switch {
		case !null && (!b.needs.Has(SkipNaN) || !values.IsNaN(row)):
			b.add(i, t, values, row, counter)
		case b.held != nil:
			b.held.add(i, t, math.NaN())
		}
	}
	b.CloneText(lowest, highest+1)
}

// CloneText copies the texts that the buckets [from, to) keep. A decoded text shares the memory of its whole block.
func (b *Buckets) CloneText(from, to int) {
	for i := from; i < to && !b.Type.Countable(); i++ {
		b.First.cloneText(i)
		b.Last.cloneText(i)
		if b.states != nil && b.states.changes[i] != nil {
			b.states.changes[i].cloneText(len(b.states.changes[i].Times) - 1)
		}
	}
}

func locate(edges []int64, t int64) int {
	return sort.Search(len(edges), func(i int) bool { return edges[i] > t }) - 1
}

func (b *Buckets) add(i int, t int64, values *column.Column, row int, counter Counter) {
	if b.Count[i] > 0 && b.Last.Times != nil {
		if b.states != nil && !b.Last.Values.Same(i, values, row) {
			b.states.add(i, t, values, row, b.MaxStates)
		}
		b.AddChange(i, &b.Last.Values, i, values, row)
		b.AddRise(i, counter, &b.Last.Values, i, values, row)
	}
	if b.held != nil {
		b.held.add(i, t, values.Number(row))
	}
	b.AddValue(i, t, values, row)
}

// AddValue adds a point to those of bucket i's results that do not depend on the point before it.
func (b *Buckets) AddValue(i int, t int64, values *column.Column, row int) {
	if b.Sum != nil {
		b.addSum(i, 1, values.Number(row), 0)
	}
	if b.samples != nil {
		b.samples.add(i, values.Number(row), b.Percentiles)
	}
	b.Count[i]++
	if !b.needs.Has(Min | Max | First | Last) {
		return
	}
	b.Min.offer(lower, i, t, values, row)
	b.Max.offer(higher, i, t, values, row)
	b.First.offer(earlier, i, t, values, row)
	b.Last.offer(later, i, t, values, row)
}

// AddPoint adds a point to the only bucket.
func (b *Buckets) AddPoint(p Point) {
	if p.Exists() {
		b.add(0, p.Time, &p.Value, 0, Counter{})
	}
}

// AddTotals adds the count, the sum and the spread of some points to bucket i.
func (b *Buckets) AddTotals(i int, count int64, sum, spread float64) {
	if b.Sum != nil {
		b.addSum(i, count, sum, spread)
	}
	b.Count[i] += count
}

// Offer makes a point the Min, Max, First or Last of bucket i, unless the bucket has a better one.
func (b *Buckets) Offer(as Needs, i int, t int64, values *column.Column, row int) {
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

// Merge adds other's buckets [from, to) to this one's, starting at bucket at.
func (b *Buckets) Merge(at int, other *Buckets, from, to int) {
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
		b.Min.merge(lower, i, &other.Min, j)
		b.Max.merge(higher, i, &other.Max, j)
		b.First.merge(earlier, i, &other.First, j)
		b.Last.merge(later, i, &other.Last, j)
		if b.rise != nil {
			b.rise[i] += other.rise[j]
			b.hasRise[i] = b.hasRise[i] || other.hasRise[j]
		}
		if b.changes != nil {
			b.changes[i] += other.changes[j]
		}
		if b.held != nil {
			b.held.merge(i, other.held, j)
		}
		if b.spans != nil {
			b.spans.merge(i, other.spans, j)
		}
		if b.samples != nil {
			b.samples.merge(i, &other.samples.buckets[j])
		}
		if b.states != nil {
			b.states.changes[i] = other.states.changes[j] // Such buckets are only joined end to end.
		}
	}
	b.largest = max(b.largest, other.largest)
	b.end = max(b.end, other.end)
}

// Slide returns buckets that each cover their own time and that of the size-1 before it. Link must come first.
func (b *Buckets) Slide(size int, timeline Timeline) *Buckets {
	slid := New(b.needs, b.Type, b.Len())
	for i := size - 1; i < b.Elapsed(timeline); i++ {
		for j := i - size + 1; j <= i; j++ {
			slid.Merge(i, b, j, j+1)
		}
	}
	slid.end = b.end
	return slid
}

// Total returns the buckets [from, to) as one, with the count, the sum and the extremes that they have.
func (b *Buckets) Total(from, to int) *Buckets {
	total := New(b.needs&(Sum|Min|Max), b.Type, 1)
	for i := from; i < to; i++ {
		total.Merge(0, b, i, i+1)
	}
	return total
}

// HasNaN reports whether a point is NaN, as far as the sums show.
func (b *Buckets) HasNaN() bool { return slices.ContainsFunc(b.Sum, math.IsNaN) }

// Size returns about how many bytes the buckets take.
func (b *Buckets) Size() int {
	const overhead = 1200
	words := len(b.Count) + len(b.Sum) + len(b.Spread) + len(b.rise) + len(b.changes)
	if b.held != nil {
		words += 7 * b.Len()
	}
	if b.spans != nil {
		words += 5 * b.Len()
	}
	size := overhead + 8*words + len(b.hasRise) + b.Min.size() + b.Max.size() + b.First.size() + b.Last.size()
	if b.states != nil {
		size += b.states.size()
	}
	return size
}
