package builder

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/buckets"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/compile"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/read"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/reduce"
)

const (
	// checked is what cached buckets must hold to be checked against the server.
	checked = reduce.Sum | reduce.Min | reduce.Max
	// settling is how old a bucket must be to count as finished. Points are often
	// a few seconds late, and each of them would cost a whole read.
	settling = 30 * time.Second
	// sumTolerance allows for a sum added up in another order, as after a compaction.
	sumTolerance = 1e-12
)

// foldCached reuses the cached buckets of a window if the server still agrees
// with them, and reads only the others.
func (j *job) foldCached(ctx context.Context, b *batch, needs reduce.Needs, w window) (folded, error) {
	now := j.cache.now()
	finished := w.grid.Whole(w.from, min(w.end, now.Add(-settling).UnixMilli()))
	if finished.Len() == 0 || j.preview {
		return j.foldFresh(ctx, b, needs, w)
	}
	key := fmt.Sprintf("%s %v %v %v %v %v %v", b.Points(compile.Span{}, compile.AnyOrder, 0), b.Types, needs, j.counter,
		w.clock.Step, w.clock.Offset, w.clock.Zone)
	next := &entry{key: key, grid: slices.Clone(w.part(finished).grid), read: now}

	var whole folded
	var err error
	if old := j.cache.get(key); old == nil || old.within(w, finished).Len() == 0 {
		whole, err = j.foldFresh(ctx, b, needs, w)
	} else {
		var reused bool
		if whole, reused, err = j.refresh(ctx, b, needs, w, old, old.within(w, finished)); reused {
			next.read = old.read
		}
	}
	if err != nil {
		return nil, err
	}
	// One answer must not push out those of a whole dashboard.
	if next.size = len(key) + 8*len(next.grid) + whole.size(); next.size <= cacheBytes/4 {
		next.folded = assemble(b, needs, finished.Len(), piece{folded: whole, run: finished})
		j.cache.put(next)
	}
	return whole, nil
}

// within returns those of a window's finished buckets that the entry holds.
func (e *entry) within(w window, finished buckets.Run) buckets.Run {
	held := w.grid.Whole(e.grid[0], e.grid[e.grid.Len()])
	return buckets.Run{From: max(held.From, finished.From), To: min(held.To, finished.To)}
}

// refresh checks the kept buckets while it reads those before and after them.
func (j *job) refresh(ctx context.Context, b *batch, needs reduce.Needs, w window, old *entry, kept buckets.Run) (whole folded, reused bool, err error) {
	runs := slices.DeleteFunc([]buckets.Run{kept, {To: kept.From}, {From: kept.To, To: w.grid.Len()}},
		func(run buckets.Run) bool { return run.Len() == 0 })
	pieces, err := read.Together(ctx, runs, func(ctx context.Context, run buckets.Run) (piece, error) {
		part := w.part(run)
		if run == kept {
			first := old.grid.Find(part.from)
			cached := piece{folded: old.folded, run: buckets.Run{From: first, To: first + run.Len()}, at: run.From}
			totals, err := j.foldOnServer(ctx, b, checked, compile.Fingerprint, oneBucket(part.from, part.end))
			if reused = err == nil && cached.agrees(totals); reused || err != nil {
				return cached, err
			}
		}
		fresh, err := j.foldFresh(ctx, b, needs, part)
		return piece{folded: fresh, run: buckets.Run{To: run.Len()}, at: run.From}, err
	})
	if err != nil {
		return nil, false, err
	}
	return assemble(b, needs, w.grid.Len(), pieces...), reused, nil
}

// agrees compares cached buckets with the server's totals over the same time.
// Either side may know of a device that the other does not.
func (p piece) agrees(totals folded) bool {
	for device, fields := range totals {
		if p.folded[device] == nil && slices.ContainsFunc(fields, func(b *reduce.Buckets) bool { return b.Count[0] > 0 }) {
			return false
		}
	}
	for device, fields := range p.folded {
		for i, field := range fields {
			ours := field.Total(p.run.From, p.run.To)
			theirs := reduce.New(checked, field.Type, 1)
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

func sameTotals(ours, theirs *reduce.Buckets) bool {
	if ours.Count[0] == 0 || ours.Count[0] != theirs.Count[0] {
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

func (f folded) size() (bytes int) {
	for device, fields := range f {
		for _, field := range fields {
			bytes += len(device) + field.Size()
		}
	}
	return bytes
}
