package fetch

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"hash"
	"maps"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
)

const (
	// maxDigestedPoints is how many points of booleans and text a fingerprint reads. Of more, it has only the count.
	maxDigestedPoints = 50_000
	// minPointsPerDevice is the size from which a device's points cost more than its fingerprint.
	minPointsPerDevice = 1000
)

// fingerprint stands for the points of a batch in a window, and for each series' last point before it.
type fingerprint struct {
	window Window
	// totals holds the statistics of the numbers, and digest covers all else.
	totals DeviceBuckets
	digest [sha256.Size]byte
}

// fingerprintOf returns nil if the points are too few to be worth caching.
func (f Fetcher) fingerprintOf(ctx context.Context, b *Batch, w Window) (*fingerprint, error) {
	counts, err := f.Counts(ctx, b, w)
	if err != nil || counts.points() < max(minCachedPoints, int64(minPointsPerDevice*len(counts))) {
		return nil, err
	}
	before, err := f.Nearest(ctx, b, LastBefore(w.From))
	if err != nil {
		return nil, err
	}
	digest := sha256.New()
	digestPoints(digest, before.Points())

	numbers, sparse := b.WithFields(nil, nil), b.WithFields(nil, nil)
	for field, t := range b.Types {
		var points int64
		for _, device := range slices.Sorted(maps.Keys(counts)) {
			points += counts[device][field].Count[0]
			digest.Write(fmt.Appendf(nil, "%q %d;", device, counts[device][field].Count[0]))
		}
		if t.Numeric() {
			numbers.Fields, numbers.Types = append(numbers.Fields, b.Fields[field]), append(numbers.Types, t)
		} else if points <= maxDigestedPoints {
			sparse.Fields, sparse.Types = append(sparse.Fields, b.Fields[field]), append(sparse.Types, t)
		}
	}
	if len(sparse.Fields) > 0 {
		points, err := f.collect(ctx, sparse, collecting{span: f.spanOf(w), uncounted: true})
		if err != nil {
			return nil, err
		}
		digestPoints(digest, points)
	}
	found := &fingerprint{window: OneBucket(w.From, w.End), digest: [sha256.Size]byte(digest.Sum(nil))}
	if len(numbers.Fields) > 0 {
		found.totals, err = f.totals(ctx, numbers, withStatistics(0, numbers.Types[0]), w)
	}
	return found, err
}

func digestPoints(digest hash.Hash, points Points) {
	byID := func(a, b SeriesID) int { return cmp.Or(cmp.Compare(a.Device, b.Device), a.Field-b.Field) }
	for _, id := range slices.SortedFunc(maps.Keys(points), byID) {
		series := points[id]
		digest.Write(fmt.Appendf(nil, "%q %d:", id.Device, id.Field))
		for row, t := range series.Times {
			digest.Write(fmt.Appendf(nil, "%d %q;", t, series.Values.Text(row)))
		}
	}
}

// stillHolds reports whether the server's points match an old fingerprint. It uses the latest one if that is of the same time.
func (f Fetcher) stillHolds(ctx context.Context, b *Batch, old, latest *fingerprint) (holds bool, err error) {
	if !slices.Equal(old.window.Grid, latest.window.Grid) {
		if latest, err = f.fingerprintOf(ctx, b, old.window); latest == nil || err != nil {
			return false, err
		}
	}
	return old.digest == latest.digest && piece{buckets: old.totals, run: calendar.Run{To: 1}}.agrees(latest.totals), nil
}
