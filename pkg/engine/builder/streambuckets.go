package builder

import (
	"context"
	"maps"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/fetch"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/resolve"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
)

// fewBuckets take little memory for any number of devices.
const fewBuckets = 8

// readBuckets puts a batch's buckets into data. If they would be large only until their devices are merged,
// it merges each device as it arrives instead, and returns those.
func (a *aggregator) readBuckets(ctx context.Context, b *resolve.Batch, data *batchData) (merged map[string]bool, err error) {
	needs, w := a.plan.needs(b.Types[0]), a.plan.window
	if needs == 0 {
		return nil, nil
	}
	data.withGaps = fetch.NeedsGaps(&b.Batch, needs)
	canStream := b.Table != nil && needs.Has(aggregate.Ordered) && !needs.Has(aggregate.Samples) && !data.withGaps
	if canStream && a.fetcher.MergesDevices && w.Grid.Len() > fewBuckets && !a.fetcher.DryRun {
		devices, err := a.fetcher.Counts(ctx, b.WithFields(b.Fields, b.Types), w)
		if err != nil {
			return nil, err
		}
		if values := int64(len(devices) * len(b.Fields) * w.Grid.Len()); limits.IsLarge(values) {
			// With a slot in hand, merging never has to wait for one.
			if err := a.reader.AcquireSlot(ctx, values); err != nil {
				return nil, err
			}
			return a.streamBuckets(ctx, b, *data)
		}
	}
	data.buckets, err = a.fetcher.Buckets(ctx, &b.Batch, needs|aggregate.SkipNaN, w)
	return nil, err
}

func (a *aggregator) streamBuckets(ctx context.Context, b *resolve.Batch, data batchData) (map[string]bool, error) {
	merged := map[string]bool{}
	undo := func() {
		a.dropGroups(b, merged)
		clear(merged)
	}
	needs := a.plan.needs(b.Types[0]) | aggregate.SkipNaN
	return merged, a.fetcher.StreamBuckets(ctx, &b.Batch, needs, a.plan.window, undo, func(ended fetch.DeviceBuckets) error {
		data.buckets = ended
		for device := range ended {
			merged[device] = true
		}
		return a.mergeDevices(ctx, b, data, slices.Collect(maps.Keys(ended)))
	})
}

// dropGroups forgets what some devices have fed, before a retry. No other batch of a table feeds the same groups.
func (a *aggregator) dropGroups(b *resolve.Batch, devices map[string]bool) {
	a.merging.Lock()
	defer a.merging.Unlock()
	for device := range devices {
		for field, t := range b.Types {
			if key := b.Series(fetch.SeriesID{Device: device, Field: field}).Key(); a.groups[key] != nil {
				delete(a.groups, key)
				a.reader.Release(a.plan.values(t))
			}
		}
	}
}
