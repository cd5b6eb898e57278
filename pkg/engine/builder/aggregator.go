package builder

import (
	"context"
	"maps"
	"slices"
	"sync"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/fetch"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/resolve"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// neighbourNeeds lets a point outside the range stand in for any aggregate that is a level.
const neighbourNeeds = aggregate.Sum | aggregate.Min | aggregate.Max | ends

// group merges the devices that feed one series of the result.
type group struct {
	series  resolve.Series
	buckets *aggregate.Buckets
	// Each of these is one bucket with a point of each device: its last before the
	// range, its first after the range, and its last up to the range's end.
	before, after, latest *aggregate.Buckets
}

// aggregator merges each batch as soon as it is read, so that devices which
// share a series are not all in memory at once.
type aggregator struct {
	*request
	plan *plan

	merging sync.Mutex
	groups  map[string]*group
	// leftOut holds the names of the series whose type does not suit an aggregate.
	leftOut map[string]bool
}

// readAggregates gives one series for each aggregate of each group.
func readAggregates(ctx context.Context, r *request) ([]resolve.Series, error) {
	p, err := newPlan(r)
	if err != nil {
		return nil, err
	}
	r.fetcher.Counter = p.counter
	ordered := p.needs(column.Double).Has(aggregate.Ordered)
	layout := resolve.Layout{ByKind: true, Combine: true, ByDevice: ordered || r.Builder.CarryIn}
	batches, err := r.resolver.Batches(ctx, layout)
	if err != nil {
		return nil, err
	}
	// Too many buckets are refused before any is read, as far as the schema tells their number.
	if err := r.reader.CheckAndAcquireSlot(ctx, p.expectedValues(batches)); err != nil {
		return nil, err
	}

	a := &aggregator{request: r, plan: p, groups: map[string]*group{}, leftOut: map[string]bool{}}
	if err := limits.ParallelEach(ctx, batches, a.add); err != nil {
		return nil, err
	}
	return a.result(), nil
}

func (a *aggregator) result() (series []resolve.Series) {
	if len(a.leftOut) > 0 {
		names := frames.Examples(slices.Sorted(maps.Keys(a.leftOut)))
		a.log.AddNotice(frames.Info("Some aggregates need numbers or booleans, so they leave out %s.", names))
	}
	for _, g := range a.groups {
		series = append(series, a.seriesOf(g)...)
	}
	return series
}

func (a *aggregator) add(ctx context.Context, b *resolve.Batch) error {
	data, err := a.readBatch(ctx, &b.Batch)
	if err != nil {
		return err
	}
	devices := b.Devices
	if a.showsIdleDevices(b) {
		if devices, err = b.AllDevices(ctx, a.fetcher); err != nil {
			return err
		}
	}
	devices = slices.Concat(devices, data.devices())
	slices.Sort(devices)

	a.merging.Lock()
	defer a.merging.Unlock()
	if b.Table != nil && len(a.plan.suited(b.Types[0])) == 0 {
		for _, name := range b.Fields {
			a.leftOut[name] = true
		}
	}
	for _, device := range slices.Compact(devices) {
		for field, t := range b.Types {
			id := fetch.SeriesID{Device: device, Field: field}
			if err := a.merge(ctx, b.Series(id), t, data, id); err != nil {
				return err
			}
		}
	}
	return nil
}

// showsIdleDevices reports whether devices without points belong in the result.
func (a *aggregator) showsIdleDevices(b *resolve.Batch) bool {
	if a.plan.has(aggregate.Age) && a.Purpose == query.Alert {
		return true
	}
	givesZero := a.plan.has("count") || a.Builder.Fill == query.FillZero
	return givesZero && (b.Table == nil || !b.OnValues || b.Table.MergesAll())
}

// merge adds one fetched series, of type t, to the group of the result series that it feeds.
func (a *aggregator) merge(
	ctx context.Context, series resolve.Series, t column.Type, data batchData, id fetch.SeriesID,
) error {
	target, err := a.groupFor(ctx, series, t)
	if target == nil {
		return err
	}
	own := data.buckets.Of(id)
	if own == nil {
		own = aggregate.New(a.plan.needs(t), t, a.plan.window.Grid.Len())
	}
	own.Link(a.plan.timeline, a.plan.counter, aggregate.Outside{
		Carried: data.before[id], Interrupted: data.carried[id].IsNaN(), Closing: data.closing[id],
	})
	target.buckets.Merge(0, own, 0, own.Len())
	target.before.AddPoint(data.before[id])
	target.after.AddPoint(data.after[id])
	target.latest.AddPoint(data.latest[id])
	return nil
}

// groupFor returns the group of a result series, or nil if values of type t cannot feed it.
func (a *aggregator) groupFor(ctx context.Context, series resolve.Series, t column.Type) (*group, error) {
	p, resultType := a.plan, series.Values.Type
	clashes := t.Countable() != resultType.Countable()
	if len(p.suited(t)) < len(p.functions) || (clashes && p.needs(resultType).Has(^aggregate.Count)) {
		a.leftOut[series.Name] = true
		if len(p.suited(t)) == 0 || clashes {
			return nil, nil
		}
	}
	if existing := a.groups[series.Key()]; existing != nil {
		return existing, nil
	}
	if err := limits.CheckSeries(len(a.groups) + 1); err != nil {
		return nil, err
	}
	if err := a.reader.Reserve(ctx, p.values(resultType)); err != nil {
		return nil, err
	}
	a.groups[series.Key()] = &group{
		series:  series,
		buckets: aggregate.New(p.needs(resultType), resultType, p.window.Grid.Len()),
		before:  aggregate.New(neighbourNeeds, resultType, 1),
		after:   aggregate.New(neighbourNeeds, resultType, 1),
		latest:  aggregate.New(aggregate.Last, resultType, 1),
	}
	return a.groups[series.Key()], nil
}
