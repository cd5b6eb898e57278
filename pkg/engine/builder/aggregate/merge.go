package aggregate

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

// Append puts a run of another's buckets into these, from bucket at on. Both are of one series, at different times.
// It takes only the parts that both have.
func (b *Buckets) Append(at int, other *Buckets, run calendar.Run) {
	for j := run.From; j < run.To; j++ {
		i := at + j - run.From
		b.merge(i, other, j)
		if b.states != nil {
			b.states.buckets[i] = other.states.buckets[j]
		}
	}
	b.mergeWholeSeries(at, other, run)
}

// merge adds another's bucket j to bucket i. The order of such calls does not matter.
func (b *Buckets) merge(i int, other *Buckets, j int) {
	var sum, spread float64
	for shared := uint64(b.parts&other.parts) & (1<<numberParts - 1); shared != 0; shared &= shared - 1 {
		switch k := bits.TrailingZeros64(shared); Parts(1) << k {
		case Sum:
			sum = other.numbers[k][j]
		case Spread:
			spread = other.numbers[k][j]
		default:
			b.numbers[k][i] += other.numbers[k][j]
		}
	}
	b.StandIn.merge(i, other.StandIn, j)
	if other.Count[j] == 0 {
		return
	}
	b.AddTotals(i, other.Count[j], sum, spread)
	b.Min.merge(i, other.Min, j)
	b.Max.merge(i, other.Max, j)
	b.First.merge(i, other.First, j)
	b.Last.merge(i, other.Last, j)
}

// mergeWholeSeries adds what merge leaves out, because it is not kept bucket by bucket or not for a moving window.
func (b *Buckets) mergeWholeSeries(at int, other *Buckets, run calendar.Run) {
	for j := run.From; j < run.To && b.samples != nil; j++ {
		b.samples.merge(at+j-run.From, &other.samples.buckets[j])
	}
	for _, g := range other.gaps {
		if g.bucket >= run.From && g.bucket < run.To && b.parts.Has(Gaps) {
			b.gaps = append(b.gaps, gap{at + g.bucket - run.From, g.time})
		}
	}
	b.Life = Life{
		Since: min(b.Since, other.Since), CountedSince: min(b.CountedSince, other.CountedSince),
		End: max(b.End, other.End), Newest: max(b.Newest, other.Newest), HoldFor: max(b.HoldFor, other.HoldFor),
	}
	if other.Assumptions != nil {
		b.Assumptions = column.Distinct(slices.Concat(b.Assumptions, other.Assumptions))
	}
	b.largest = max(b.largest, other.largest)
	if at == 0 {
		b.Before = mergeOutside(b.Before, other.Before)
	}
	if at+run.Len() == b.Len() {
		b.After = mergeOutside(b.After, other.After)
	}
}

func mergeOutside(a, b *Buckets) *Buckets {
	if a == nil || b == nil {
		return cmp.Or(a, b)
	}
	both := newBuckets(a.parts, column.CommonType(a.Type, b.Type), 1, nil)
	both.merge(0, a, 0)
	both.merge(0, b, 0)
	return both
}

// slid returns buckets that each cover their own time and that of the axis' Earlier buckets before it. It uses b up.
//
// A window is the end of one block of buckets and the start of the next, so it costs two merges whatever its length.
// The values for percentiles stay in their own buckets.
func (b *Buckets) slid(axis *Axis) *Buckets {
	if axis.Earlier == 0 {
		return b
	}
	size, elapsed := axis.Earlier+1, b.Elapsed(axis)
	slid := newBuckets(b.parts&^AllValues, b.Type, b.Len(), b.options)
	for i := range elapsed {
		if i%size > 0 {
			slid.merge(i, slid, i-1)
		}
		slid.merge(i, b, i)
	}
	for i := elapsed - 2; i >= 0; i-- {
		if (i+1)%size > 0 {
			b.merge(i, b, i+1)
		}
	}
	for i := size; i < elapsed; i++ {
		if first := i - axis.Earlier; first%size > 0 {
			slid.merge(i, b, first)
		}
	}
	slid.mergeWholeSeries(0, b, calendar.Run{To: b.Len()})
	slid.parts, slid.samples = b.parts, b.samples
	return slid
}
