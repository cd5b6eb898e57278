package fetch

import (
	"context"
	"maps"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
)

// Derivation works out buckets from all signals of a batch. A bucket may depend on the points before it, but not on
// where the range starts.
type Derivation struct {
	// Key tells derivations of one batch apart.
	Key  string
	Read func(context.Context, Window) (DeviceBuckets, error)
	// DropsIdle says that a result has no entry which is idle all through its window.
	DropsIdle bool
}

// DerivedBuckets reuses the finished buckets of a derivation while the server still has the points that they came from.
func (f Fetcher) DerivedBuckets(ctx context.Context, b *Batch, w Window, d Derivation) (DeviceBuckets, error) {
	now := f.Cache.now()
	finished := w.finished(now)
	finished.To = min(finished.To, w.Grid.Len()-1) // A fresh read lists the devices that have no points.
	if finished.Len() == 0 {
		return d.Read(ctx, w)
	}
	next := &entry{key: cacheKey(b, w, f.CacheScope, d.Key), grid: slices.Clone(w.part(finished).Grid), read: now}
	// The fingerprint comes before all else, so that any later change makes the next check fail.
	var err error
	if next.source, err = f.fingerprintOf(ctx, b, w.part(finished)); err != nil {
		return nil, err
	}
	if next.source == nil {
		return d.Read(ctx, w)
	}

	runs, old := []calendar.Run{w.All()}, f.Cache.get(next.key)
	var kept calendar.Run
	if old != nil && old.within(w, finished).Len() > 0 {
		holds, err := f.stillHolds(ctx, b, old.source, next.source)
		if err != nil {
			return nil, err
		}
		if holds {
			kept, next.read = old.within(w, finished), old.read
			runs = w.withEdges(kept)
		}
	}
	pieces, err := limits.ParallelMap(ctx, runs, func(ctx context.Context, run calendar.Run) (piece, error) {
		if run == kept {
			return d.withoutIdle(old.pieceOf(w, run)), nil
		}
		fresh, err := d.Read(ctx, w.part(run))
		return piece{buckets: fresh, run: calendar.Run{To: run.Len()}, at: run.From}, err
	})
	if err != nil {
		return nil, err
	}
	whole := joinAlike(w.Grid.Len(), pieces...)
	next.size = next.source.totals.size()
	f.Cache.keep(next, whole, finished)
	return whole, nil
}

func (d Derivation) withoutIdle(p piece) piece {
	if d.DropsIdle {
		p.buckets = maps.Clone(p.buckets)
		maps.DeleteFunc(p.buckets, func(_ string, fields []*aggregate.Buckets) bool {
			return fields[0].IsIdle(p.run.From, p.run.To)
		})
	}
	return p
}
