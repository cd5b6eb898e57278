package builder

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/resolve"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/series"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/timeline"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
)

// readLatest gives each series' last point up to the range's end, however old, if its conditions are true there.
func readLatest(ctx context.Context, r *run) error {
	held := r.newHeldValues(ctx)
	err := r.eachBinding(ctx, resolve.Layout{ByDevice: true}, nil, func(ctx context.Context, b *binding) error {
		found, err := limits.ParallelMap(ctx, b.feeds, func(ctx context.Context, feed timeline.Feed) (source.Points, error) {
			return r.lastValues(ctx, feed.Batch)
		})
		if b.uses(PointsAsTheyAre) && !b.MergesSignals() && b.HoldFor == 0 {
			for id, last := range found[0] {
				if last.Values.Has(0) {
					err = cmp.Or(err, held.add(b.batch.Series(id), &timeline.Samples{Values: last.Values.Slice(0, 1), Since: last.Times[:1]}))
				}
			}
			return err
		}
		devices := slices.Clone(b.batch.Devices)
		for i, feed := range b.feeds {
			if feed.Shared == nil && b.batch.Table != nil {
				devices = append(devices, source.DevicesOf(maps.Keys(found[i]))...)
			}
		}
		for _, device := range column.Distinct(devices) {
			err = cmp.Or(err, b.addLatest(ctx, held, device, found))
		}
		return err
	})
	return cmp.Or(err, held.finish())
}

// lastValues returns each series' last point up to the range's end. If that is NaN, the last number comes before it.
func (r *run) lastValues(ctx context.Context, b *source.Batch) (source.Points, error) {
	search := source.LastBefore(r.End)
	search.SkipNaN = true
	return r.source.Nearest(ctx, b, search)
}

// addLatest takes the last values of each feed through one device's timeline, and samples it at the range's end.
func (b *binding) addLatest(ctx context.Context, held *heldValues, device string, found []source.Points) error {
	// The values are judged at the present, even where a point of another signal lies after it.
	spec, usage := *b.spec, b.reader.Scratch(ctx)
	defer usage.Release()
	spec.HoldFor, spec.Start, spec.Now = 0, spec.End-1, spec.End
	sampler := timeline.NewSampler(&spec, timeline.Sampling{Signals: b.outputs, Times: []int64{spec.Start}}, usage)
	line, governing := timeline.New(&spec, sampler), spec.Governing()
	for i, feed := range b.feeds {
		for field, signal := range feed.Signals {
			id := source.SeriesID{Device: device, Field: field}
			if feed.Shared != nil {
				id.Device = feed.Batch.Devices[0]
			}
			points := found[i][id]
			// The latest value passes over a NaN, but a condition ends at it.
			if points.Len() > 1 && !slices.Contains(governing, signal) {
				points = points.Slice(0, 1)
			}
			if points.Len() > 0 && b.spec.Expiry(points.Times[0]) > b.Axis.Present {
				line.Queue(signal, points)
			}
		}
	}
	return cmp.Or(line.Advance(ctx, spec.End), held.addDevice(b, device, sampler))
}

// oneRowPerDevice stamps all values of a device with the newest one's time, which makes them one row.
func oneRowPerDevice(all []series.Series) {
	newest := map[string]int64{}
	for _, s := range all {
		if t, seen := newest[s.DeviceKey()]; !seen || s.Times[0] > t {
			newest[s.DeviceKey()] = s.Times[0]
		}
	}
	for _, s := range all {
		s.Times[0] = newest[s.DeviceKey()]
	}
}
