package aggregate

import (
	"context"
	"slices"
	"sync"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
)

// Pooling says how the devices that share a series make one value of a bucket.
type Pooling int

// The ways to pool.
const (
	// AsOneSeries takes their points as those of one series.
	AsOneSeries Pooling = iota
	// SumOfEach adds up each device's own value.
	SumOfEach
	// MeanOfEach takes the mean of those.
	MeanOfEach
)

// Result is one aggregate of one series.
type Result struct {
	Function
	Values column.Column
	// Elapsed counts the buckets up to the series' end.
	Elapsed int
	HoldFor int64
	// Before and After hold what the aggregate makes of the nearest point on each side of the range, if it can.
	Before, After column.Points
	// StandIn holds the value that stands in for the points of each bucket, if the aggregate takes one.
	StandIn column.Column
	// IsEstimate says that a sketch stands for some values, and LacksWeight that some rise is left out.
	IsEstimate, LacksWeight bool
}

// Finish works out the functions of one device's buckets, and uses those up.
func Finish(ctx context.Context, b *Buckets, functions []Function, axis *Axis) ([]Result, error) {
	b = b.slid(axis)
	for i := 0; i < b.Len() && b.StandIn != nil; i++ {
		b.StandIn.Values.Nulls[i] = b.StandIn.Values.Nulls[i] || b.StandIn.Times[i] > b.End
	}
	results := make([]Result, len(functions))
	lacksWeight := slices.ContainsFunc(b.Of(Unweighted), func(rises float64) bool { return rises > 0 })
	for k, f := range functions {
		results[k] = Result{
			Function: f, Elapsed: b.Elapsed(axis), HoldFor: b.HoldFor, IsEstimate: b.samples != nil && b.samples.sketched, LacksWeight: lacksWeight,
		}
		if f.Parts.Has(StandIn) {
			results[k].StandIn = b.StandIn.Values
		}
		if f.values != nil {
			results[k].Values = f.values(ctx, b, axis)
		}
		if f.IsLevel && b.Before != nil {
			results[k].Before = column.Points{Times: b.Before.Last.Times, Values: f.values(ctx, b.Before, axis)}
		}
		if f.IsLevel && b.After != nil {
			results[k].After = column.Points{Times: b.After.First.Times, Values: f.values(ctx, b.After, axis)}
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return results, nil
}

// Pool makes one series of several devices. It keeps no device's buckets.
type Pool struct {
	functions []Function
	axis      *Axis
	merged    *Buckets
	// sums and counts have an entry for each function that is worked out for each device: the sum of their values in
	// each bucket, and how many had one.
	sums    []column.Column
	counts  [][]int64
	devices int
}

// NewPool returns a pool without devices.
func NewPool(usage *limits.Usage, functions []Function, t column.Type, axis *Axis) (*Pool, error) {
	p := &Pool{functions: functions, axis: axis, sums: make([]column.Column, len(functions)), counts: make([][]int64, len(functions))}
	if err := usage.Add(axis.Len()*len(functions), 0); err != nil {
		return nil, err
	}
	var parts Parts
	for k, f := range functions {
		if parts |= f.Parts & Unweighted; f.Pooling == AsOneSeries {
			parts |= f.Parts
		} else {
			p.sums[k], p.counts[k] = column.Nulls(column.Double, axis.Len()), make([]int64, axis.Len())
		}
	}
	p.merged = newBuckets(parts, t, axis.Len(), nil)
	return p, nil
}

// IsEmpty reports whether the pool has had no device.
func (p *Pool) IsEmpty() bool { return p.devices == 0 }

// Add takes one device's buckets, and uses them up.
func (p *Pool) Add(ctx context.Context, own *Buckets) error {
	p.merged.widen(own.Type)
	p.merged.Append(0, own, calendar.Run{To: own.Len()})
	p.devices++
	slid := sync.OnceValue(func() *Buckets { return own.slid(p.axis) })
	for k, f := range p.functions {
		if f.Pooling == AsOneSeries {
			continue
		}
		values, sums := f.values(ctx, slid(), p.axis), &p.sums[k]
		for from, to := range values.NonNullRuns(0, own.Len()) {
			for i := from; i < to; i++ {
				sums.Float64s[i], sums.Nulls[i] = sums.Float64s[i]+values.Float64s[i], false
				p.counts[k][i]++
			}
		}
	}
	return ctx.Err()
}

// Kept returns how many values the pool holds for percentiles.
func (p *Pool) Kept() int { return p.merged.Kept() }

// Finish works out the functions. A mean is taken over the devices of all, which holds this pool's and may be the same.
func (p *Pool) Finish(ctx context.Context, all *Pool) ([]Result, error) {
	functions := slices.Clone(p.functions)
	for k := range functions {
		if functions[k].Pooling != AsOneSeries {
			functions[k].values = nil
		}
	}
	results, err := Finish(ctx, p.merged, functions, p.axis)
	for k := range results {
		sums := p.sums[k]
		for i, sum := range sums.Float64s {
			if functions[k].Pooling == MeanOfEach && !sums.Nulls[i] {
				sum /= float64(all.counts[k][i])
			}
			sums.Float64s[i] = column.RoundedSum(sum, p.counts[k][i])
		}
		if functions[k].Pooling != AsOneSeries {
			results[k].Values = sums
		}
	}
	return results, err
}

// widen lets the buckets hold values of one more type. column.Unknown is that of a signal which a device lacks.
func (b *Buckets) widen(other column.Type) {
	if b.Type == column.Unknown {
		b.makePicks(other)
	} else if other != column.Unknown {
		b.Type = column.CommonType(b.Type, other)
	}
	for _, picks := range []*Picks{b.Min, b.Max, b.First, b.Last} {
		if picks != nil {
			picks.Values = picks.Values.As(b.Type)
		}
	}
}
