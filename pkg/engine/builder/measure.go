package builder

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/cache"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/plan"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/timeline"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// measured takes the buckets of each output, for one value of one device.
type measured func(device, value string, buckets []*aggregate.Buckets) error

func partsOf(m timeline.Measuring) (parts aggregate.Parts) {
	for _, measure := range m.Measures {
		parts |= measure.Parts
	}
	return parts
}

// reachOf returns what some parts need of each signal, beside its points in the range.
func (r *run) reachOf(parts aggregate.Parts) timeline.Reach {
	isLevel := func(f aggregate.Function) bool { return f.IsLevel }
	fills := r.CarryIn && r.Read == query.Aggregate && (r.Fill == query.FillPrevious || r.Fill == query.FillLinear) &&
		slices.ContainsFunc(r.Functions, isLevel)
	carries := fills || (r.StartsFromLast && parts.Has(aggregate.OfSteps|aggregate.TimeWeighted))
	isComputed := func(a *plan.Argument) bool { return !a.Expression.IsInput() || a.Weight != nil }
	computes := slices.ContainsFunc(r.Formulas.Arguments, isComputed) || (r.Formulas.All != nil && !r.Formulas.OnAggregates())
	holds := r.HasConditions() || computes || parts.Has(aggregate.Duration|aggregate.Area|aggregate.StandIn)
	spreads := parts.Has(aggregate.OfRises)
	return timeline.Reach{
		Before: holds || carries, After: spreads || (fills && r.Fill == query.FillLinear),
		SkipNaN: carries || spreads, Passing: parts.Has(aggregate.OfSteps), Closing: parts.Has(aggregate.OfCounter),
		Gaps: parts.Has(aggregate.TimeWeighted|aggregate.StandIn|aggregate.OfCounter) || r.Episodes.Margin() > 0,
	}
}

// reachOf adds what the binding's own signals need.
func (b *binding) reachOf(m timeline.Measuring) timeline.Reach {
	reach := b.run.reachOf(partsOf(m))
	for _, measure := range m.Measures {
		reach.After = reach.After || (measure.IsLinear && measure.Parts.Has(aggregate.TimeWeighted)) || measure.Counting.EndsAtLast
	}
	reach.Gaps = reach.Gaps || slices.ContainsFunc(b.spec.Signals, func(s timeline.Signal) bool { return s.IsEndStamped })
	return reach
}

// measure fills the plan's buckets, through the cache if that is on and can serve. idle lists devices that get buckets
// even if they have no points.
func (b *binding) measure(ctx context.Context, m timeline.Measuring, idle []string, done measured) error {
	reach := b.spec.Widen(b.reachOf(m))
	if !b.isCacheable(m) {
		return b.measurePart(ctx, m, b.BucketedRange, idle, b.assume, done)
	}
	if m.Measures = slices.Clone(m.Measures); b.ByValue != "" {
		m.Measures[0].Parts |= aggregate.Active // Tells the values that have left the range.
	}
	findsOutages := slices.ContainsFunc(b.spec.Signals, func(s timeline.Signal) bool { return s.FindsOutages })
	usage := b.reader.Scratch(ctx)
	defer usage.Release()
	found, err := b.Cache.Read(ctx, cache.Request{
		Key: b.Key(b.feeds[0].Batch, b.spec.Signals, m), BucketedRange: b.BucketedRange, Now: time.UnixMilli(b.World.Now),
		Source: b.source, Batch: b.feeds[0].Batch, LooksBack: reach.Before, LooksAhead: reach.After || findsOutages, Silence: timeline.ShortestOutage,
		DropsIdle: b.ByValue != "",
		Scratch:   b.scratch(ctx),
		Read: func(ctx context.Context, part calendar.BucketedRange) (source.Summaries, error) {
			return b.measureToMemory(ctx, m, part, idle)
		},
	}, usage)
	if found == nil && err == nil {
		return b.measurePart(ctx, m, b.BucketedRange, idle, b.assume, done)
	}
	usage.Release()
	for key, buckets := range found {
		for _, own := range buckets {
			own.End = max(own.End, b.Axis.Now) // A value may occur only in buckets that were read earlier.
		}
		names := column.SplitKey(key)
		b.assume(names.Strings[0], buckets[0].Assumptions)
		buckets[0].Assumptions = nil
		err = cmp.Or(err, done(names.Strings[0], names.Strings[1], buckets))
	}
	return err
}

// isCacheable reports whether a part of the range, read alone, gives the same buckets as the whole range.
func (b *binding) isCacheable(m timeline.Measuring) bool {
	if b.Cache == nil || b.Clock == nil || len(b.feeds) != 1 || b.feeds[0].Shared != nil || b.batch.OnValues {
		return false
	}
	// A part lacks a table's devices whose points all come later, and a moving rate divides by their time there.
	if b.batch.Table != nil && b.Axis.Earlier > 0 && partsOf(m).Has(aggregate.Active) {
		return false
	}
	alone := aggregate.OfSummary | aggregate.States | aggregate.Newest
	if b.ByValue != "" {
		// Only the points in the future would tell how far the series of such a value runs.
		return partsOf(m).Within(alone) && b.Grid[b.Grid.Len()-1] <= b.World.Now
	}
	if alone |= aggregate.Duration | aggregate.Outage | aggregate.StandIn; m.StartsFromLast && b.spec.IsAllRead() {
		alone |= aggregate.OfSteps | aggregate.Active | aggregate.TimeWeighted&^aggregate.Area
	}
	return partsOf(m).Within(alone)
}

// measureToMemory returns the buckets by a key of their device and value.
func (b *binding) measureToMemory(
	ctx context.Context, m timeline.Measuring, part calendar.BucketedRange, idle []string,
) (source.Summaries, error) {
	found, usage := source.Summaries{}, b.reader.Scratch(ctx)
	defer usage.Release()
	assumed := map[string][]aggregate.Assumption{}
	assume := func(device string, all []aggregate.Assumption) { assumed[device] = all }
	err := b.measurePart(ctx, m, part, idle, assume, func(device, value string, buckets []*aggregate.Buckets) error {
		buckets[0].Assumptions = assumed[device]
		names := column.Column{Type: column.Text, Strings: []string{device, value}}
		found[string(names.AppendKey(names.AppendKey(nil, 0), 1))] = buckets
		return usage.Add(len(buckets)*part.Grid.Len(), 0)
	})
	return found, err
}

func (b *binding) measurePart(
	ctx context.Context, m timeline.Measuring, part calendar.BucketedRange, idle []string,
	assume func(device string, all []aggregate.Assumption), done measured,
) error {
	parts := partsOf(m)
	reader, edges := b.newReader(ctx, part.Range, b.reachOf(m)), query.TicksOf(part.Grid, b.Tick)
	reader.Devices = slices.Concat(reader.Devices, idle)
	reader.Assume = func(device string, all []aggregate.Assumption) {
		// To a counter or a stand-in alone, an outage within one bucket makes no difference.
		assume(device, slices.DeleteFunc(all, func(a aggregate.Assumption) bool {
			isWithin := a.From > reader.Spec.Start && a.To <= reader.Spec.Stop && calendar.Grid(edges).Find(a.From-1) == calendar.Grid(edges).Find(a.To-1)
			return isWithin && !a.IsGlitch && !parts.Has(aggregate.TimeWeighted) && !b.HasConditions() && len(b.recorded) == len(b.outputs)
		}))
	}
	if err := b.summarize(ctx, reader, m, part); err != nil {
		return err
	}
	open := func(usage *limits.Usage) *timeline.Bucketer {
		return timeline.NewBucketer(reader.Spec, m, edges, usage)
	}
	return timeline.Read(ctx, reader, open, func(device string, bucketer *timeline.Bucketer, usage *limits.Usage) error {
		groups, err := bucketer.Finish()
		usage.Release()
		for value, buckets := range groups {
			if err == nil {
				err = done(device, value, buckets)
			}
		}
		return err
	})
}
