package builder

import (
	"context"
	"maps"
	"math"
	"slices"
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/fetch"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/resolve"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
)

const (
	pointsPerPixel = 4
	ends           = aggregate.First | aggregate.Last
	extremes       = aggregate.Min | aggregate.Max | aggregate.ExtremeTimes
)

// readAuto gives every point of the series that fit the panel, and downsamples the others.
func readAuto(ctx context.Context, r *request) ([]resolve.Series, error) {
	layout := resolve.Layout{ByKind: true}
	return r.eachBatch(ctx, layout, func(ctx context.Context, b *resolve.Batch) ([]resolve.Series, error) {
		if err := warnOfMixedDevices(ctx, r, b); err != nil {
			return nil, err
		}
		d := downsampler{request: r, batch: &b.Batch}
		points, err := d.fitPanel(ctx)
		if err != nil {
			return nil, err
		}
		return carryIn(ctx, r, b, seriesOf(b, points))
	})
}

// downsampler fits the series of one batch to the panel.
type downsampler struct {
	*request
	batch *fetch.Batch
	// overview holds each series' count, first point and last point.
	overview fetch.DeviceBuckets
	// long holds the series that have more points than the panel has pixels.
	long []fetch.SeriesID
}

func (d *downsampler) fitPanel(ctx context.Context) (points fetch.Points, err error) {
	// Under a condition, a read that gives up may have cost as much as the count.
	if !d.batch.PicksPoints() {
		points, fit, err := d.fetcher.ShortPoints(ctx, d.batch, d.wholeRange(), int(d.MaxDataPoints))
		if err != nil || (fit && !d.fetcher.DryRun) {
			return points, err
		}
	}
	short, err := d.count(ctx)
	if err != nil {
		return nil, err
	}
	if len(d.long) == 0 && d.fetcher.DryRun && !d.batch.PicksPoints() {
		return nil, nil
	}
	if len(d.long) == 0 {
		return d.fetcher.Points(ctx, d.batch, d.wholeRange(), frames.Paging{})
	}

	d.log.AddNotice(downsampledNotice)
	points = fetch.Points{}
	for _, part := range d.longParts() {
		downsampled, err := part.downsample(ctx)
		if err != nil {
			return nil, err
		}
		maps.Copy(points, downsampled)
	}
	rest, err := d.fetcher.PointsOf(ctx, d.batch, d.wholeRange(), short)
	maps.Copy(points, rest)
	return points, err
}

// count sets overview and long, and returns the other series that have points.
func (d *downsampler) count(ctx context.Context) (short []fetch.SeriesID, err error) {
	// A preview counts too where that is cheap, so that it lists the statements that would really run.
	counter := d.fetcher
	if counter.DryRun && !d.batch.PicksPoints() {
		counter.DryRun, counter.Log = false, &frames.Log{}
	}
	if d.overview, err = counter.Buckets(ctx, d.batch, aggregate.Count|ends, d.wholeRange()); err != nil {
		return nil, err
	}
	for device, fields := range d.overview {
		for field, total := range fields {
			id := fetch.SeriesID{Device: device, Field: field}
			if total.Count[0] > d.MaxDataPoints {
				d.long = append(d.long, id)
			} else if total.Count[0] > 0 {
				short = append(short, id)
			}
		}
	}
	if counter.Log != d.log && len(d.long) > 0 {
		_, err = d.fetcher.Buckets(ctx, d.batch, aggregate.Count|ends, d.wholeRange())
	}
	return short, err
}

// longParts returns downsamplers that leave out the devices without a long series, if those are the greater part.
func (d *downsampler) longParts() (parts []*downsampler) {
	devices := fetch.DevicesOf(slices.Values(d.long))
	if 2*len(devices) > len(d.overview) {
		return []*downsampler{d}
	}
	for some := range slices.Chunk(devices, fetch.BatchSize) {
		part := &downsampler{request: d.request, batch: d.batch.OnlyDevices(some)[0], overview: d.overview}
		for _, id := range d.long {
			if _, isOwn := slices.BinarySearch(some, id.Device); isOwn {
				part.long = append(part.long, id)
			}
		}
		parts = append(parts, part)
	}
	return parts
}

var downsampledNotice = frames.Info("Series with more points than the panel has pixels are downsampled to real points: " +
	"the lowest and highest of each pixel, or the changes of state. Mean, Total and Count cover all points. " +
	"Median and the like stay empty: for those, set Read to Aggregate.")

// pixels returns fewer buckets than the panel has pixels, which leaves room for
// a carried point. Their length is rounded up to two digits, so that the
// buckets stay put while a range slides or grows.
func (r *request) pixels(width int64) fetch.Window {
	most := width - 2
	if most < 1 {
		return r.wholeRange()
	}
	length, scale := (r.Range.End()-r.Range.From+most-1)/most, int64(1)
	for ; length > 100; scale *= 10 {
		length = (length + 9) / 10
	}
	return fetch.WindowOf(r.Range, calendar.Clock{Step: calendar.Step{Millis: length * scale}, Zone: time.UTC})
}

// downsample returns the points of the long series, and counts them toward the result.
func (d *downsampler) downsample(ctx context.Context) (all fetch.Points, err error) {
	if d.batch.Types[0].Numeric() {
		all, err = d.extremes(ctx)
	} else {
		all, err = d.fetcher.StateChanges(ctx, d.batch, d.pixels(d.MaxDataPoints), pointsPerPixel*int(d.MaxDataPoints)-1)
	}
	if err != nil {
		return nil, err
	}
	points, values := fetch.Points{}, 0
	for _, id := range d.long {
		points[id] = all[id]
		values += len(all[id].Times)
	}
	return points, d.reader.Reserve(ctx, int64(values))
}

// extremes keeps each pixel's lowest and highest point, and the series'
// first and last. Where a series has a gap, it also keeps each pixel's first and
// last, or the line would cross the gap from a spike.
func (d *downsampler) extremes(ctx context.Context) (fetch.Points, error) {
	pixels, needs := d.pixels(d.MaxDataPoints), extremes|aggregate.Sum
	if !d.batch.CanPushDown(needs) {
		needs |= ends // The points are streamed anyway.
	}
	peaks, err := d.fetcher.Buckets(ctx, d.batch, needs, pixels)
	if err != nil {
		return nil, err
	}
	hasGap := func(id fetch.SeriesID) bool { return peaks.Of(id) != nil && peaks.Of(id).HasGap() }
	edges := d.overview
	if needs.Has(ends) {
		edges = peaks
	} else if slices.ContainsFunc(d.long, hasGap) {
		if edges, err = d.fetcher.Buckets(ctx, d.batch, ends, pixels); err != nil {
			return nil, err
		}
	}

	totals := peaks
	if slices.ContainsFunc(d.long, func(id fetch.SeriesID) bool { return math.IsNaN(fetch.TotalsOf(peaks.Of(id)).Sum) }) {
		if totals, err = d.fetcher.Buckets(ctx, d.batch, aggregate.Sum|aggregate.SkipNaN, d.wholeRange()); err != nil {
			return nil, err
		}
	}

	points := fetch.Points{}
	for _, id := range d.long {
		var picks []*aggregate.Picks
		if buckets := peaks.Of(id); buckets != nil {
			picks = append(picks, &buckets.Min, &buckets.Max)
		}
		if buckets := edges.Of(id); buckets != nil {
			picks = append(picks, &buckets.Last, &buckets.First)
		}
		times, values := aggregate.PointsOf(d.batch.Types[id.Field], picks...)
		points[id] = frames.Series{Times: times, Values: values, DownsampledFrom: fetch.TotalsOf(totals.Of(id))}
	}
	return points, nil
}
