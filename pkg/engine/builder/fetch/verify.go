package fetch

import (
	"context"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
)

// verifiedBuckets is bucketsFromServer, but streams the points if the server's buckets lack some. Where
// points have arrived late, a table's date_bin can skip part of a file. A count over the whole span does not.
func (f Fetcher) verifiedBuckets(ctx context.Context, b *Batch, needs aggregate.Needs, w Window) (DeviceBuckets, error) {
	// Under a condition on rows, the server does not aggregate while it scans.
	doubted := b.Model == iotdb.Table || b.Traits.GroupByIsUnproven
	if !doubted || b.PicksPoints() || w.Grid.Len() == 1 {
		return f.bucketsFromServer(ctx, b, needs, partsOf(needs), w)
	}
	// The totals come first, so that a point which arrives in between does not look like a lost one.
	totals, err := f.Counts(ctx, b, w)
	if err != nil {
		return nil, err
	}
	found, err := f.bucketsFromServer(ctx, b, needs, partsOf(needs|aggregate.Count), w)
	if err == nil && found.lacksPointsOf(totals) {
		return f.bucketsFromPoints(ctx, b, needs, w)
	}
	return found, err
}

func (found DeviceBuckets) lacksPointsOf(totals DeviceBuckets) bool {
	for device, fields := range totals {
		for i, total := range fields {
			missing := total.Count[0]
			if found[device] != nil {
				for _, count := range found[device][i].Count {
					missing -= count
				}
			}
			if missing > 0 {
				return true
			}
		}
	}
	return false
}
