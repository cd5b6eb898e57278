package aggregate

import (
	"math"
	"math/bits"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
)

// Never is the time of something that does not happen.
const Never = math.MaxInt64

// Options is what buckets need to know beside their parts.
type Options struct {
	// Percentiles, if set, are all that will be asked of AllValues, so a bucket's values are dropped once the next begins.
	Percentiles []float64
	// MaxStates is how many changes States keeps before it keeps only a few of each bucket.
	MaxStates int
}

// Buckets holds one series' partial results. Those that were not asked for are nil.
type Buckets struct {
	Type                  column.Type
	Count                 []int64
	Min, Max, First, Last *Picks
	StandIn               *Picks
	Life
	// Before and After hold the series' nearest value on each side of the range, in one bucket. They may be nil.
	Before, After *Buckets
	// Assumptions lets the cache keep those that went into the buckets.
	Assumptions []Assumption

	parts   Parts
	options *Options
	numbers [numberParts][]float64
	samples *samples
	states  *states
	gaps    []gap
	// largest is the largest value that a rise was measured on. It sets the rounding error of the rises.
	largest float64
}

// Assumption is a time in which a signal was not taken as it was recorded.
type Assumption struct {
	// IsGlitch is false for an outage.
	IsGlitch bool
	Signal   int
	From, To int64
}

// Life says when a series has values.
type Life struct {
	// Since is when it first has one, and CountedSince when it first has one that counts toward CountedTime.
	Since, CountedSince int64
	// End is the present, or the time of its last point if that is later. No value holds past it.
	End int64
	// Newest is the time of its last point, if that was asked for and there is one. Else it is math.MinInt64.
	Newest int64
	// HoldFor is the longest time that a value holds, or 0 for no limit.
	HoldFor int64
}

// NoLife is the Life of a series that has no value yet.
var NoLife = Life{Since: Never, CountedSince: Never, End: math.MinInt64, Newest: math.MinInt64}

// New returns n empty buckets, and counts them. options may be nil where no part needs it.
func New(usage *limits.Usage, parts Parts, t column.Type, n int, options *Options) (*Buckets, error) {
	if err := usage.Add(n, 0); err != nil {
		return nil, err
	}
	return newBuckets(parts, t, n, options), nil
}

func newBuckets(parts Parts, t column.Type, n int, options *Options) *Buckets {
	b := &Buckets{Count: make([]int64, n), Life: NoLife, parts: parts, options: options}
	b.makePicks(t)
	for k := range b.numbers {
		if parts.Has(1 << k) {
			b.numbers[k] = make([]float64, n)
		}
	}
	if parts.Has(AllValues) {
		b.samples = &samples{buckets: make([]sample, n)}
	}
	if parts.Has(States) {
		b.states = &states{buckets: make([]*stateRows, n)}
	}
	return b
}

// Like returns n empty buckets with the same parts and type, and counts them.
func (b *Buckets) Like(usage *limits.Usage, n int) (*Buckets, error) {
	return New(usage, b.parts, b.Type, n, b.options)
}

// Len returns the number of buckets.
func (b *Buckets) Len() int { return len(b.Count) }

// Points returns the number of points in all buckets.
func (b *Buckets) Points() (total int64) {
	for _, count := range b.Count {
		total += count
	}
	return total
}

// IsIdle reports whether some buckets have neither a point nor any time under the conditions. It takes Active.
func (b *Buckets) IsIdle(run calendar.Run) bool {
	return slices.Max(b.Count[run.From:run.To]) == 0 && slices.Max(b.Of(Active)[run.From:run.To]) == 0
}

// FindSince sets Since from Valued, for buckets that come from reads of different ranges.
func (b *Buckets) FindSince(axis *Axis) {
	b.Since = Never
	if first := slices.IndexFunc(b.Of(Valued), func(valued float64) bool { return valued > 0 }); first >= 0 {
		b.Since = axis.Edges[first]
	}
}

// Of returns one of the parts that are a number for each bucket, or nil.
func (b *Buckets) Of(part Parts) []float64 { return b.numbers[bits.TrailingZeros64(uint64(part))] }

// has reports whether bucket i has some of a part, which need not have been asked for.
func (b *Buckets) has(part Parts, i int) bool { return b.parts.Has(part) && b.Of(part)[i] > 0 }

// Add adds to a number of bucket i, if that part was asked for.
func (b *Buckets) Add(part Parts, i int, amount float64) {
	if numbers := b.Of(part); numbers != nil {
		numbers[i] += amount
	}
}

// AddToGrid adds the rows [from, to), in any order, to the buckets between some edges.
func (b *Buckets) AddToGrid(edges calendar.Grid, rows *column.Points, from, to int) {
	for end := from; from < to; from = end {
		i := edges.Find(rows.Times[from])
		for end++; end < to && rows.Times[end] > rows.Times[end-1] && rows.Times[end] < edges[i+1]; {
			end++
		}
		b.AddRows(i, rows, from, end)
	}
}

// AddRows adds the rows [from, to), which lie in bucket i. A null or a NaN is no point, and at most a gap.
func (b *Buckets) AddRows(i int, rows *column.Points, from, to int) {
	for from < to {
		end := from
		for end < to && (rows.Values.Has(end) || b.parts.Has(Rows)) {
			end++
		}
		if end > from {
			b.addPoints(i, rows, from, end)
		} else {
			b.addGap(i, rows, from)
			end++
		}
		from = end
	}
}

func (b *Buckets) addPoints(i int, points *column.Points, from, to int) {
	values, sum, spread := &points.Values, 0.0, 0.0
	if b.parts.Has(Sum) {
		for row := from; row < to; row++ {
			sum += values.Number(row)
		}
	}
	if b.parts.Has(Spread) {
		for row, mean := from, sum/float64(to-from); row < to; row++ {
			spread += (values.Number(row) - mean) * (values.Number(row) - mean)
		}
	}
	b.AddTotals(i, int64(to-from), sum, spread)
	if b.parts.Has(Min | Max) {
		lowest, highest := values.Extremes(from, to)
		b.Min.Offer(i, points.Times[lowest], values, lowest)
		b.Max.Offer(i, points.Times[highest], values, highest)
	}
	if b.parts.Has(First | Last) {
		b.First.Offer(i, points.Times[from], values, from)
		b.Last.Offer(i, points.Times[to-1], values, to-1)
	}
	for row := from; row < to && b.samples != nil; row++ {
		b.samples.add(i, values.Number(row), b.options.Percentiles)
	}
	for row := from; row < to && b.states != nil; row = values.RunEnd(row, to) {
		b.states.add(i, points.Times[row], values, row, b.options.MaxStates)
	}
}

// AddTotals adds the count, the sum and the spread of some points to bucket i. It pools the spread around the two
// means, which stays exact where a sum of squares would cancel.
func (b *Buckets) AddTotals(i int, count int64, sum, spread float64) {
	if old, added := float64(b.Count[i]), float64(count); b.parts.Has(Spread) && old > 0 && added > 0 {
		apart := sum/added - b.Of(Sum)[i]/old
		spread += apart * apart * old * added / (old + added)
	}
	b.Add(Spread, i, spread)
	b.Add(Sum, i, sum)
	b.Count[i] += count
}

// AddChanges counts in bucket i how often the values [from, to) differ from the one before. The first follows previous.
func (b *Buckets) AddChanges(i int, previous, values *column.Column, from, to int) {
	changes := 0
	if previous.IsNull(0) || previous.Same(0, values, from) {
		changes--
	}
	for row := from; row < to; row = values.RunEnd(row, to) {
		changes++
	}
	b.Add(Changes, i, float64(changes))
}

// Outside returns one bucket with a point from outside the range, for Before or After.
func (b *Buckets) Outside(point *column.Points) *Buckets {
	outside := newBuckets(Sum|Min|Max|First|Last, b.Type, 1, nil)
	outside.AddRows(0, point, 0, 1)
	return outside
}

// Size returns about how many bytes the buckets take.
func (b *Buckets) Size() int {
	const overhead = 1000
	size := overhead + 8*len(b.Count) + 16*len(b.gaps) + b.Min.size() + b.Max.size() + b.First.size() + b.Last.size() + b.StandIn.size()
	for _, numbers := range b.numbers {
		size += 8 * len(numbers)
	}
	if b.states != nil {
		size += b.states.size()
	}
	return size
}
