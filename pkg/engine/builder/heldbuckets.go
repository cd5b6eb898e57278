package builder

import (
	"context"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/fetch"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/held"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/resolve"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// reachOf returns what a plan's aggregates need of each signal.
func (r *request) reachOf(p *plan) reach {
	wanted := reach{previous: r.Builder.CarryIn}
	if end := r.Range.End(); p.needs(column.Double).Has(aggregate.Rise) && p.timeline.Stop == r.ticks(end) {
		wanted.after = new(fetch.FirstBetween(end, end+1))
	}
	return wanted
}

// planOf returns the plan of one output.
func (o output) planOf(p *plan) *plan {
	if o.function != nil {
		return p.with(*o.function)
	}
	return p
}

// measuring says how to fill the buckets of one device.
func (s *signalSet) measuring(p *plan, device string, account held.Account) held.Measuring {
	m := held.Measuring{Plan: s.plan, Counter: p.counter, CarryIn: s.Builder.CarryIn, Account: account}
	for _, one := range s.outputs {
		t := s.types[one.signal]
		if t == column.Unknown {
			t = column.Double
		}
		m.Measures = append(m.Measures, held.Measure{
			Signal: one.signal, Type: t, Needs: one.planOf(p).needs(t), Previous: s.point(device, one.signal, previousPoints),
		})
	}
	return m
}

func previousPoints(from *source) fetch.NearestPoints { return from.previous }

// addHeldBatches is addBatches for a query that holds values.
func (a *aggregator) addHeldBatches(ctx context.Context, layout resolve.Layout) error {
	wanted := a.reachOf(a.plan)
	wanted.layout, wanted.transient, wanted.idle = layout, true, true
	if a.fillsFromOutside() && a.Builder.Fill == query.FillLinear {
		wanted.after = new(a.firstAfterRange())
	}
	_, err := a.eachSignalSet(ctx, wanted, func(ctx context.Context, set *signalSet) ([]resolve.Series, error) {
		if a.cachesHeld(set) {
			return nil, a.addCachedHeld(ctx, set)
		}
		return nil, a.addHeld(ctx, set)
	})
	return err
}

// fillsFromOutside reports whether points outside the range feed the fill. Under conditions, they may not count.
func (a *aggregator) fillsFromOutside() bool { return a.Builder.CarryIn && !a.options.mergesSignals() }

func (a *aggregator) addHeld(ctx context.Context, set *signalSet) (err error) {
	var latest fetch.NearestPoints
	if a.plan.has(aggregate.Age) {
		if latest, err = a.fetcher.NearestNumber(ctx, &set.batch.Batch, fetch.LastBefore(a.Range.End())); err != nil {
			return err
		}
	}
	open := func(device string, account held.Account) *held.Buckets {
		return &held.Buckets{
			Measuring: set.measuring(a.plan, device, account), Timeline: a.plan.timeline, Percentiles: a.fetcher.Percentiles,
		}
	}
	return eachDevice(ctx, set, open, func(device string, buckets *held.Buckets, stream *held.Stream) error {
		a.merging.Lock()
		defer a.merging.Unlock()
		for group, measures := range buckets.Groups {
			for i, own := range measures {
				around := a.around(set, device, set.outputs[i].signal)
				around.latest = latest[fetch.SeriesID{Device: device, Field: i}]
				series := set.seriesOf(device, held.SeriesKey{Group: group, Series: i}, stream)
				if err := a.merge(ctx, series, set.outputs[i].planOf(a.plan), own, around); err != nil {
					return err
				}
			}
		}
		return nil
	})
}

func (a *aggregator) around(set *signalSet, device string, signal int) (around neighbours) {
	if !a.fillsFromOutside() {
		return around
	}
	around.before = set.point(device, signal, previousPoints)
	after := set.point(device, signal, func(from *source) fetch.NearestPoints { return from.after })
	if a.Builder.Fill == query.FillLinear && !after.IsNaN() {
		around.after = after
	}
	return around
}
