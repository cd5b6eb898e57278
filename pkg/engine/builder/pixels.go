package builder

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/plan"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/timeline"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
)

func (r *run) downsampling() *aggregate.Options {
	return &aggregate.Options{MaxStates: plan.PointsPerPixel*r.MaxPoints - 1}
}

func totalsOfBuckets(b *aggregate.Buckets) *frames.Totals {
	totals := &frames.Totals{Count: b.Points()}
	for _, sum := range b.Of(aggregate.Sum) {
		totals.Sum += sum
	}
	return totals
}

// fitPanel is the speed-up PixelBuckets. It returns every point of the short series, and downsamples the others.
func (b *binding) fitPanel(
	ctx context.Context, usage *limits.Usage,
) (points source.Points, totals map[source.SeriesID]*frames.Totals, err error) {
	batch := &b.batch.Batch
	// A read that gives up at a long series saves the count where all are short. Under a condition, it may cost as much.
	if wasLong := b.Key(batch); !batch.PicksPoints() && !b.Cache.IsMarked(wasLong) {
		points, err = b.source.Points(ctx, batch, b.Range, source.PointOptions{MostOfSeries: b.MaxPoints}, usage)
		if !errors.Is(err, source.ErrLongSeries) {
			return points, nil, err
		}
		usage.Release()
		b.Cache.Mark(wasLong)
	}
	extents, err := b.source.Summaries(ctx, batch, b.AsOneBucket(), source.Extent)
	if err != nil {
		return nil, nil, err
	}
	var long, short []source.SeriesID
	for device, fields := range extents {
		for field, extent := range fields {
			if id := (source.SeriesID{Device: device, Field: field}); extent.Points() > int64(b.MaxPoints) {
				long = append(long, id)
			} else if extent.Points() > 0 {
				short = append(short, id)
			}
		}
	}
	if len(long) == 0 {
		points, err = b.source.Points(ctx, batch, b.Range, source.PointOptions{}, usage)
		return points, nil, err
	}
	if points, err = b.pointsOf(ctx, short); err != nil {
		return nil, nil, err
	}
	totals = map[source.SeriesID]*frames.Totals{}
	// The devices without a long series are left out, if they are the greater part.
	batches := []*source.Batch{batch}
	if devices := source.DevicesOf(slices.Values(long)); 2*len(devices) <= len(extents) {
		batches = batch.OnlyDevices(devices)
	}
	for _, some := range batches {
		if err := b.narrowedTo(some).downsample(ctx, extents, points, totals); err != nil {
			return nil, nil, err
		}
	}
	return points, totals, nil
}

// narrowedTo returns the binding for some of its devices.
func (b *binding) narrowedTo(devices *source.Batch) *binding {
	narrow, batch := *b, *b.batch
	batch.Batch = *devices
	narrow.batch, narrow.feeds = &batch, []timeline.Feed{{Batch: devices, Signals: b.outputSignals()}}
	return &narrow
}

// pointsOf reads every point of some short series.
func (b *binding) pointsOf(ctx context.Context, ids []source.SeriesID) (source.Points, error) {
	reads := b.batch.OnlySeries(ids)
	usages := make([]*limits.Usage, len(reads))
	found, err := limits.ParallelMap(ctx, column.AllRows(len(reads)), func(ctx context.Context, i int) (source.Points, error) {
		usages[i] = b.reader.Scratch(ctx)
		return b.source.Points(ctx, reads[i].Batch, b.Range, source.PointOptions{}, usages[i])
	})
	points := source.Points{}
	for i := 0; i < len(found) && err == nil; i++ {
		usages[i].Release()
		for id, own := range found[i] {
			points[source.SeriesID{Device: id.Device, Field: reads[i].Field}] = own
		}
	}
	return points, err
}

// downsample adds the long series to points and totals. The ends of each pixel cost the server a second pass, so they
// are read only where a series has a gap. Elsewhere the ends of the whole series do, which extents has.
func (b *binding) downsample(
	ctx context.Context, extents source.Summaries, points source.Points, totals map[source.SeriesID]*frames.Totals,
) error {
	parts, ends := aggregate.Downsampled(b.batch.Types[0]), aggregate.First|aggregate.Last
	if parts.Has(aggregate.Min) && b.batch.Traits.ExtremeTimes && !b.batch.PicksPoints() {
		parts &^= ends
	}
	pixels, err := b.longBuckets(ctx, parts, extents)
	pixelEnds := pixels
	if err == nil && !parts.Has(ends) {
		if pixelEnds = nil; slices.ContainsFunc(slices.Collect(maps.Values(pixels)), (*aggregate.Buckets).HasGap) {
			pixelEnds, err = b.longBuckets(ctx, ends, extents)
		}
	}
	if err != nil {
		return err
	}
	for id, buckets := range pixels {
		own, isComplete := buckets.Downsample(cmp.Or(pixelEnds[id], extents.Of(id)))
		if !isComplete && b.Cache != nil {
			// The cached buckets were thinned for an earlier range, which had more changes.
			fresh, uncached := *b, *b.run
			uncached.Cache, fresh.run = nil, &uncached
			return fresh.downsample(ctx, extents, points, totals)
		}
		points[id], totals[id] = own, totalsOfBuckets(buckets)
	}
	return nil
}

func (b *binding) longBuckets(
	ctx context.Context, parts aggregate.Parts, extents source.Summaries,
) (map[source.SeriesID]*aggregate.Buckets, error) {
	m := timeline.Measuring{Options: b.downsampling()}
	for _, signal := range b.outputSignals() {
		m.Measures = append(m.Measures, timeline.Measure{Signal: signal, Parts: parts})
	}
	found, usage := map[source.SeriesID]*aggregate.Buckets{}, b.reader.Scratch(ctx)
	defer usage.Release()
	err := b.measure(ctx, m, nil, func(device, _ string, buckets []*aggregate.Buckets) error {
		for field, own := range buckets {
			id := source.SeriesID{Device: device, Field: field}
			if extent := extents.Of(id); extent != nil && extent.Points() > int64(b.MaxPoints) {
				found[id] = own
				if err := usage.Add(own.Len(), 0); err != nil {
					return err
				}
			}
		}
		return nil
	})
	return found, err
}
