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
	plan    *plan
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
	// samples counts the values that the groups keep for percentiles.
	samples int64
}

// readAggregates gives one series for each aggregate of each group.
func readAggregates(ctx context.Context, r *request) ([]resolve.Series, error) {
	p, err := newPlan(r)
	if err != nil {
		return nil, err
	}
	layout := resolve.Layout{Combine: r.Builder.Combine == "" && !r.perDevice}
	r.fetcher.Counter = p.counter
	mergesDevices := layout.Combine && (r.Builder.Level != nil || r.Builder.SplitBy != nil)
	r.fetcher.MergesDevices = mergesDevices && r.Builder.SplitBy != nil
	if !mergesDevices && p.earlier == 0 {
		r.fetcher.Percentiles = p.percentiles()
	}

	a := &aggregator{request: r, plan: p, groups: map[string]*group{}, leftOut: map[string]bool{}}
	if p.held {
		err = a.addHeldBatches(ctx, layout)
	} else {
		err = a.addBatches(ctx, layout)
	}
	if err != nil {
		return nil, err
	}
	if r.options.aggregatesInFormulas {
		return r.options.formulas.onAggregates(a.result())
	}
	return a.result(), nil
}

func (a *aggregator) addBatches(ctx context.Context, layout resolve.Layout) error {
	ordered := a.plan.needs(column.Double).Has(aggregate.Ordered)
	layout.ByKind, layout.ByDevice = true, ordered || a.Builder.CarryIn || !layout.Combine
	batches, err := a.batches(ctx, layout)
	if err != nil {
		return err
	}
	// Too many buckets are refused before any is read, as far as the schema tells their number.
	if err := a.reader.CheckAndAcquireSlot(ctx, a.plan.expectedValues(batches)); err != nil {
		return err
	}
	return limits.ParallelEach(ctx, batches, a.add)
}

func (a *aggregator) result() (series []resolve.Series) {
	if len(a.leftOut) > 0 {
		names := frames.Examples(slices.Sorted(maps.Keys(a.leftOut)))
		a.log.AddNotice(frames.Info("Some aggregates need numbers or booleans, so they leave out %s.", names))
	}
	for _, g := range a.groups {
		a.noteEstimates(g.buckets)
		series = append(series, a.seriesOf(g)...)
	}
	return series
}

func (r *request) noteEstimates(b *aggregate.Buckets) {
	if b.IsSketched() {
		r.log.AddNotice(frames.Info("Percentiles of more than 1,000,000 points are estimates, within 0.5%% of their value."))
	}
}

func (a *aggregator) add(ctx context.Context, b *resolve.Batch) error {
	data, err := a.readAround(ctx, &b.Batch)
	if err != nil {
		return err
	}
	merged, err := a.readBuckets(ctx, b, &data)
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
	devices = slices.DeleteFunc(slices.Compact(devices), func(device string) bool { return merged[device] })
	return a.mergeDevices(ctx, b, data, devices)
}

func (a *aggregator) mergeDevices(ctx context.Context, b *resolve.Batch, data batchData, devices []string) error {
	a.merging.Lock()
	defer a.merging.Unlock()
	if b.Table != nil && len(a.plan.suited(b.Types[0])) == 0 {
		for _, name := range b.Fields {
			a.leftOut[name] = true
		}
	}
	for _, device := range devices {
		for field, t := range b.Types {
			id := fetch.SeriesID{Device: device, Field: field}
			if err := a.merge(ctx, b.Series(id), a.plan, a.linked(data, id, t), data.neighbours(id)); err != nil {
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

// neighbours holds the points of one series that lie around its buckets. None need exist.
type neighbours struct{ before, after, latest aggregate.Point }

// merge adds the buckets of one device's series to the group of the result series that they feed.
func (a *aggregator) merge(
	ctx context.Context, series resolve.Series, p *plan, own *aggregate.Buckets, around neighbours,
) error {
	target, err := a.groupFor(ctx, series, p, own.Type)
	if target == nil {
		return err
	}
	a.samples += int64(own.KeptSamples() * (p.earlier + 1))
	if err := a.reader.CheckAndAcquireSlot(ctx, a.samples); err != nil {
		return err
	}
	if p.earlier > 0 {
		own = own.Slide(p.earlier+1, p.timeline)
	}
	if a.options.hasConditions() {
		own.RatesOverActiveTime(p.timeline)
	}
	target.buckets.Merge(0, own, 0, own.Len())
	target.before.AddPoint(around.before)
	target.after.AddPoint(around.after)
	target.latest.AddPoint(around.latest)
	return nil
}

// groupFor returns the group of a result series, or nil if values of type t cannot feed it.
func (a *aggregator) groupFor(ctx context.Context, series resolve.Series, p *plan, t column.Type) (*group, error) {
	resultType := series.Values.Type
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
	if err := limits.CheckSeries(len(a.groups)/max(1, len(a.options.formulas.calls)) + 1); err != nil {
		return nil, err
	}
	if err := a.reader.Reserve(ctx, p.values(resultType)); err != nil {
		return nil, err
	}
	a.groups[series.Key()] = &group{
		series:  series,
		plan:    p,
		buckets: aggregate.New(p.needs(resultType), resultType, p.window.Grid.Len()),
		before:  aggregate.New(neighbourNeeds, resultType, 1),
		after:   aggregate.New(neighbourNeeds, resultType, 1),
		latest:  aggregate.New(aggregate.Last, resultType, 1),
	}
	return a.groups[series.Key()], nil
}
