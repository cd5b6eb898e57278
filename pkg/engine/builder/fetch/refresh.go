package fetch

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
)

const (
	// minCachedPoints is the size of the smallest read that is cached. No check sees every correction,
	// and fewer points are read as quickly as they are checked.
	minCachedPoints = 100_000
	// minBucketAge is how old a bucket must be to count as finished. Points are often
	// a few seconds late, and each of them would cost a whole read.
	minBucketAge = 30 * time.Second
	// sumTolerance allows for a sum added up in another order, as after a compaction.
	sumTolerance = 1e-12
)

// cachedBuckets reuses the cached buckets of a window if the server still agrees
// with them, and reads only the others.
func (f Fetcher) cachedBuckets(ctx context.Context, b *Batch, needs aggregate.Needs, w Window) (DeviceBuckets, error) {
	now := f.Cache.now()
	finished := w.finished(now)
	if finished.Len() == 0 || f.DryRun {
		return f.freshBuckets(ctx, b, needs, w)
	}
	key := cacheKey(b, w, f.CacheScope, needs, f.Counter, f.MaxStates)
	next := &entry{key: key, grid: slices.Clone(w.part(finished).Grid), read: now}

	var whole DeviceBuckets
	var err error
	if old := f.Cache.get(key); old == nil || !old.isWorthReusing(w, finished) {
		whole, err = f.freshBuckets(ctx, b, needs, w)
	} else {
		var reused bool
		if whole, reused, err = f.refresh(ctx, b, needs, w, old, old.within(w, finished)); reused {
			next.read = old.read
		}
	}
	if err == nil && whole.points() >= minCachedPoints {
		f.Cache.keep(next, whole, finished)
	}
	return whole, err
}

func (w Window) finished(now time.Time) calendar.Run {
	return w.Grid.Whole(w.From, min(w.End, now.Add(-minBucketAge).UnixMilli()))
}

// cacheKey tells apart everything that buckets depend on, except the time range.
func cacheKey(b *Batch, w Window, options ...any) string {
	return fmt.Sprintf("%s %v %v %v %v %v", b.pointsSQL(span{}, anyOrder, 0), b.Types, options,
		w.Clock.Step, w.Clock.Offset, w.Clock.Zone)
}

// keep stores an entry with a copy of some buckets.
func (c *Cache) keep(e *entry, whole DeviceBuckets, run calendar.Run) {
	// One result must not push out those of a whole dashboard.
	if e.size += len(e.key) + 8*len(e.grid) + whole.size(); e.size <= cacheBytes/4 {
		e.buckets = joinAlike(run.Len(), piece{buckets: whole, run: run})
		c.put(e)
	}
}

// withEdges returns a run of a window's buckets, and the runs before and after it if there are any.
func (w Window) withEdges(kept calendar.Run) []calendar.Run {
	return slices.DeleteFunc([]calendar.Run{kept, {To: kept.From}, {From: kept.To, To: w.Grid.Len()}},
		func(run calendar.Run) bool { return run.Len() == 0 })
}

// pieceOf returns the entry's buckets for a run of a window's.
func (e *entry) pieceOf(w Window, run calendar.Run) piece {
	first := e.grid.Find(w.Grid[run.From])
	return piece{buckets: e.buckets, run: calendar.Run{From: first, To: first + run.Len()}, at: run.From}
}

// within returns those of a window's finished buckets that the entry holds.
func (e *entry) within(w Window, finished calendar.Run) calendar.Run {
	held := w.Grid.Whole(e.grid[0], e.grid[e.grid.Len()])
	return calendar.Run{From: max(held.From, finished.From), To: min(held.To, finished.To)}
}

// isWorthReusing keeps a small range from being read out of the entry of a large one.
func (e *entry) isWorthReusing(w Window, finished calendar.Run) bool {
	kept := e.within(w, finished)
	if kept.Len() == 0 {
		return false
	}
	var points int64
	run := e.pieceOf(w, kept).run
	for _, fields := range e.buckets {
		for _, field := range fields {
			for _, count := range field.Count[run.From:run.To] {
				points += count
			}
		}
	}
	return points >= minCachedPoints
}

// refresh checks the kept buckets while it reads those before and after them.
func (f Fetcher) refresh(
	ctx context.Context, b *Batch, needs aggregate.Needs, w Window, old *entry, kept calendar.Run,
) (whole DeviceBuckets, reused bool, err error) {
	pieces, err := limits.ParallelMap(ctx, w.withEdges(kept), func(ctx context.Context, run calendar.Run) (piece, error) {
		part := w.part(run)
		if run == kept {
			cached := old.pieceOf(w, run)
			totals, err := f.totals(ctx, b, withStatistics(0, b.Types[0]), part)
			if reused = err == nil && cached.agrees(totals); reused || err != nil {
				return cached, err
			}
		}
		fresh, err := f.freshBuckets(ctx, b, needs, part)
		return piece{buckets: fresh, run: calendar.Run{To: run.Len()}, at: run.From}, err
	})
	if err != nil {
		return nil, false, err
	}
	return assemble(b, needs, w.Grid.Len(), pieces...), reused, nil
}

// agrees compares cached buckets with the server's totals over the same time.
// Either side may know of a device that the other does not.
func (p piece) agrees(totals DeviceBuckets) bool {
	for device, fields := range totals {
		if p.buckets[device] == nil && slices.ContainsFunc(fields,
			func(b *aggregate.Buckets) bool { return b.Count[0] > 0 }) {
			return false
		}
	}
	for device, fields := range p.buckets {
		for i, field := range fields {
			ours := field.Total(p.run.From, p.run.To)
			theirs := ours.Like(1)
			if totals[device] != nil {
				theirs = totals[device][i]
			}
			if !sameTotals(ours, theirs) {
				return false
			}
		}
	}
	return true
}

func sameTotals(ours, theirs *aggregate.Buckets) bool {
	if !ours.Type.Numeric() || ours.Count[0] == 0 || ours.Count[0] != theirs.Count[0] {
		return ours.Count[0] == theirs.Count[0]
	}
	low, high := ours.Min.Values.Number(0), ours.Max.Values.Number(0)
	sameMax := ours.Max.Values.Same(0, &theirs.Max.Values, 0)
	if !theirs.Max.Has(0) {
		sameMax = high <= 0
	}
	return sameMax && ours.Min.Values.Same(0, &theirs.Min.Values, 0) &&
		math.Abs(ours.Sum[0]-theirs.Sum[0]) <= sumTolerance*float64(ours.Count[0])*max(math.Abs(low), math.Abs(high))
}

func (found DeviceBuckets) size() (bytes int) {
	for device, fields := range found {
		for _, field := range fields {
			bytes += len(device) + field.Size()
		}
	}
	return bytes
}
