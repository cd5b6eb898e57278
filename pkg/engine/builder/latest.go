package builder

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/resolve"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/series"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/timeline"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
)

// readLatest gives each series' last point up to the range's end, however old, if its conditions are true there.
func readLatest(ctx context.Context, r *run) error {
	held := r.newHeldValues(ctx)
	err := r.eachBinding(ctx, resolve.Layout{ByDevice: true}, func(ctx context.Context, b *binding) error {
		found, err := limits.ParallelMap(ctx, b.feeds, func(ctx context.Context, feed timeline.Feed) (source.Points, error) {
			return r.lastValues(ctx, feed.Batch)
		})
		for i := 0; i < len(b.feeds) && err == nil; i++ {
			if err = b.dropExpired(ctx, b.feeds[i], found[i]); err == nil {
				err = b.addRecent(ctx, b.feeds[i], found[i])
			}
		}
		if err != nil {
			return err
		}
		if b.uses(PointsAsTheyAre) && !b.MergesSignals() {
			for id, last := range found[0] {
				if last.Values.Has(0) {
					err = cmp.Or(err, held.add(b.batch.Series(id), &timeline.Samples{Values: last.Values.Slice(0, 1), Since: last.Times[:1]}))
				}
			}
			return err
		}
		devices := slices.Clone(b.devices)
		for i, feed := range b.feeds {
			if feed.Partners == nil && b.batch.Table != nil {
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

// dropExpired takes out the last values that no longer hold, because of Hold for or an outage.
func (b *binding) dropExpired(ctx context.Context, feed timeline.Feed, last source.Points) (err error) {
	maps.DeleteFunc(last, func(id source.SeriesID, points column.Points) bool {
		return b.spec.Signals[feed.Signals[id.Field]].Expiry(points.Times[0]) <= b.Axis.Present
	})
	// A signal is silent only if it sends no points at all.
	all, newest := feed.Batch.AllPoints(), last
	judges := func(signal int) bool { return b.spec.Signals[signal].FindsOutages }
	if feed.Batch.PicksPoints() && slices.ContainsFunc(feed.Signals, judges) {
		if newest, err = b.lastValues(ctx, all); err != nil {
			return err
		}
	}
	next := source.Points{}
	gapOf := func(id source.SeriesID) (from, to int64) {
		if from, to = slices.Max(newest[id].Times), aggregate.Never; next[id].Times != nil {
			to = next[id].Times[0]
		}
		return from, to
	}
	isNoOutage := func(id source.SeriesID) bool {
		return !judges(feed.Signals[id.Field]) || !b.spec.MayBeOutage(gapOf(id))
	}
	silent := slices.DeleteFunc(slices.Collect(maps.Keys(newest)), isNoOutage)
	if len(silent) > 0 && b.End <= b.World.Now {
		if next, err = b.source.Nearest(ctx, all, source.FirstFrom(b.End)); err != nil {
			return err
		}
	}
	recent, err := source.Recent(ctx, b.source, all, slices.DeleteFunc(silent, isNoOutage), b.End, timeline.RecentPoints, b.scratch(ctx))
	for id, points := range recent {
		from, to := gapOf(id)
		if period := timeline.PollingPeriod(&points); b.spec.IsOutage(from, to, period) && from+period <= b.Axis.Present {
			delete(last, id)
			for _, device := range feed.Takers(slices.Values([]string{id.Device})) {
				b.noteAssumption(device, aggregate.Assumption{Signal: feed.Signals[id.Field], From: from + period, To: to})
			}
		}
	}
	return err
}

func (b *binding) needsRecent(signal int) bool { return b.spec.Signals[signal].NeedsRecent }

// addRecent puts the points before them in place of the last values that a difference is taken of.
func (b *binding) addRecent(ctx context.Context, feed timeline.Feed, last source.Points) error {
	wanted := slices.DeleteFunc(slices.Collect(maps.Keys(last)), func(id source.SeriesID) bool { return !b.needsRecent(feed.Signals[id.Field]) })
	recent, err := source.Recent(ctx, b.source, feed.Batch, wanted, b.End, timeline.RecentPoints, b.scratch(ctx))
	maps.Copy(last, recent)
	return err
}

// addLatest takes the last values of each feed through one device's timeline, and samples it at the range's end.
func (b *binding) addLatest(ctx context.Context, held *heldValues, device string, found []source.Points) error {
	// The values are judged at the present, even where a point of another signal lies after it.
	spec, usage := *b.spec, b.reader.Scratch(ctx)
	defer usage.Release()
	spec.Signals, spec.Start, spec.Now = slices.Clone(spec.Signals), spec.End-1, spec.End
	for i := range spec.Signals {
		spec.Signals[i].HoldFor, spec.Signals[i].FindsOutages = 0, false
	}
	sampler := timeline.NewSampler(&spec, timeline.Sampling{Signals: b.outputSignals(), Times: []int64{spec.Start}}, usage)
	line, governing := timeline.New(&spec, device, sampler), []int(nil)
	for _, signal := range spec.Governing() {
		b.eachSource(signal, func(source int) { governing = append(governing, source) })
	}
	for i, feed := range b.feeds {
		for field, signal := range feed.Signals {
			points := found[i][feed.SeriesOf(device, field)]
			// The latest value passes over a NaN, but a condition ends at it.
			if points.Len() > 1 && !slices.Contains(governing, signal) && !b.needsRecent(signal) {
				points = points.Slice(0, 1)
			}
			if points.Len() > 0 {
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
