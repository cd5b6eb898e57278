package fetch

import (
	"context"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

const (
	// pointsPerSession is the work that pays for one more statement.
	pointsPerSession = 500_000
	mostSessions     = 4
	// fewBuckets are not worth splitting over sessions.
	fewBuckets = 16
	// wrongOverNaN holds the needs that the server gets wrong in a bucket with a NaN: it counts
	// the NaN, and its min and max return NaN once they meet one.
	wrongOverNaN = aggregate.Min | aggregate.Max | aggregate.SkipNaN
)

// Buckets works out a window's buckets for each series of a batch.
func (f Fetcher) Buckets(ctx context.Context, b *Batch, needs aggregate.Needs, w Window) (DeviceBuckets, error) {
	needs = b.allowingForNaN(needs)
	if NeedsGaps(b, needs) {
		return f.bucketsWithGaps(ctx, b, needs, w)
	}
	if f.Cache != nil && w.Clock != nil && !b.OnValues && !needs.Has(aggregate.Samples) {
		return f.cachedBuckets(ctx, b, withStatistics(needs, b.Types[0]), w)
	}
	return f.freshBuckets(ctx, b, needs, w)
}

func (b *Batch) allowingForNaN(needs aggregate.Needs) aggregate.Needs {
	switch {
	case !slices.ContainsFunc(b.Types, column.Type.Floating):
		return needs &^ aggregate.SkipNaN
	case needs.Has(wrongOverNaN):
		return needs | aggregate.Sum // Shows a NaN.
	}
	return needs
}

func (f Fetcher) freshBuckets(ctx context.Context, b *Batch, needs aggregate.Needs, w Window) (DeviceBuckets, error) {
	if needs&aggregate.Ordered == aggregate.Rise && b.Types[0].Numeric() && !b.PicksPoints() {
		return f.counterBuckets(ctx, b, needs, w)
	}
	return f.bucketsInRuns(ctx, b, needs, w)
}

// bucketsInRuns reads a window in runs, side by side: one for each length of bucket, and more for a heavy range.
func (f Fetcher) bucketsInRuns(ctx context.Context, b *Batch, needs aggregate.Needs, w Window) (DeviceBuckets, error) {
	sessions, err := f.sessionsFor(ctx, b, w)
	if err != nil {
		return nil, err
	}
	pushDown := b.CanPushDown(needs) && f.canGroupByTime(w.Grid)
	runs := w.All().Split(sessions)
	if pushDown {
		var uniform []calendar.Run
		for _, run := range runs {
			uniform = append(uniform, w.Grid.UniformRuns(run)...)
		}
		runs = uniform
	}
	pieces, err := limits.ParallelMap(ctx, runs, func(ctx context.Context, run calendar.Run) (piece, error) {
		part := piece{run: calendar.Run{To: run.Len()}, at: run.From}
		var err error
		if pushDown {
			part.buckets, err = f.verifiedBuckets(ctx, b, needs, w.part(run))
		}
		if !pushDown || (err == nil && needs.Has(wrongOverNaN) && part.buckets.hasNaN()) {
			part.buckets, err = f.bucketsFromPoints(ctx, b, needs, w.part(run))
		}
		return part, err
	})
	if err != nil {
		return nil, err
	}
	if len(pieces) == 1 {
		return pieces[0].buckets, nil
	}
	return assemble(b, needs, w.Grid.Len(), pieces...), nil
}

// canGroupByTime reports whether the server's GROUP BY gets the buckets right. Old servers
// lose points that arrived late, and nanoseconds overflow in 2262 or over 292 years.
func (f Fetcher) canGroupByTime(grid calendar.Grid) bool {
	first, end, traits := grid[0], grid[grid.Len()], f.Reader.Traits
	fits := func(millis int64) bool { return query.Millis(f.ticks(millis), traits.Tick) == millis }
	return grid.Len() == 1 || (!traits.GroupByLosesLatePoints && fits(first) && fits(end) && fits(end-first))
}

// sessionsFor says over how many sessions to split a window.
func (f Fetcher) sessionsFor(ctx context.Context, b *Batch, w Window) (int, error) {
	if w.Grid.Len() < fewBuckets || b.OnValues || f.DryRun || f.Reader.Client.Idle() < 2 {
		return 1, nil
	}
	points, err := f.countPoints(ctx, b, w.From, w.End)
	return max(1, min(int(points/pointsPerSession), mostSessions, f.Reader.Client.Idle())), err
}

func (f Fetcher) countPoints(ctx context.Context, b *Batch, from, end int64) (points int64, err error) {
	counts, err := f.Counts(ctx, b, OneBucket(from, end))
	return counts.points(), err
}

// Counts returns one bucket for each series, with the number of its points in a window.
// It is quick without a condition on values: the server counts from its file statistics.
func (f Fetcher) Counts(ctx context.Context, b *Batch, w Window) (DeviceBuckets, error) {
	return f.totals(ctx, b, aggregate.Count, w)
}

func (f Fetcher) totals(ctx context.Context, b *Batch, needs aggregate.Needs, w Window) (DeviceBuckets, error) {
	return f.bucketsFromServer(ctx, b, needs, partsOf(needs), OneBucket(w.From, w.End))
}

// bucketScan starts a scan whose state is a device's buckets.
func bucketScan(b *Batch, needs aggregate.Needs, w Window) scan[[]*aggregate.Buckets] {
	return scan[[]*aggregate.Buckets]{transient: true,
		open: func(_ string, usage *limits.Usage) ([]*aggregate.Buckets, error) {
			if err := usage.Add(w.Grid.Len()*len(b.Types), 0); err != nil {
				return nil, err
			}
			return emptyBuckets(b, needs, w.Grid.Len()), nil
		}}
}

func (f Fetcher) bucketsFromPoints(ctx context.Context, b *Batch, needs aggregate.Needs, w Window) (DeviceBuckets, error) {
	order, edges := anyOrder, w.Edges(f.Reader.Traits.Tick)
	if needs.Has(aggregate.Ordered) {
		order = eachInTime
	}
	s := bucketScan(b, needs, w)
	s.sql, s.timed, s.columns = selectPoints(f.spanOf(w), order, 0), true, len(b.Types)
	s.visit = func(fields []*aggregate.Buckets, times []int64, columns []column.Column, usage *limits.Usage) error {
		samples := 0
		for i, field := range fields {
			field.Percentiles, field.MaxStates = f.Percentiles, f.MaxStates
			samples -= field.KeptSamples()
			field.Add(edges, times, &columns[i], f.Counter)
			samples += field.KeptSamples()
		}
		return usage.Add(samples, 0)
	}
	return s.run(ctx, f, b)
}

// bucketsFromServer takes a window whose buckets have one length. If the server refuses to work them out, it streams.
func (f Fetcher) bucketsFromServer(
	ctx context.Context, b *Batch, needs aggregate.Needs, parts []partial, w Window,
) (found DeviceBuckets, err error) {
	form := "aggregates: " + b.describe(parts, w.Grid.Len() > 1)
	err = f.withFallback(b, form, func() (err error) {
		found, err = f.aggregateOnServer(ctx, b, needs, parts, w)
		return err
	}, func() (err error) {
		found, err = f.bucketsFromPoints(ctx, b, needs, w)
		return err
	})
	return found, err
}

func (f Fetcher) aggregateOnServer(
	ctx context.Context, b *Batch, needs aggregate.Needs, parts []partial, w Window,
) (DeviceBuckets, error) {
	s := bucketScan(b, needs, w)
	s.timed, s.columns = w.Grid.Len() > 1, len(b.Types)*len(parts)
	uniform := uniformBuckets{Start: w.Grid[0], Length: w.Grid[1] - w.Grid[0], Count: int64(w.Grid.Len())}
	s.form = b.describe(parts, s.timed)
	s.sql = func(b *Batch) string {
		if s.timed {
			return b.bucketsSQL(parts, f.spanOf(w), uniform, f.ticks)
		}
		return b.totalsSQL(parts, f.spanOf(w))
	}
	s.visit = func(fields []*aggregate.Buckets, times []int64, columns []column.Column, _ *limits.Usage) error {
		for row := range columns[0].Len() {
			bucket := 0
			if s.timed {
				bucket = int((times[row] - f.ticks(uniform.Start)) / f.ticks(uniform.Length))
			}
			for i, field := range fields {
				readParts(field, bucket, parts, columns[i*len(parts):], row)
			}
		}
		return nil
	}
	return s.run(ctx, f, b)
}
