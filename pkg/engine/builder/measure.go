package builder

import (
	"context"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/plan"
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
	if b.isCacheable(m) {
		cached := m
		cached.Measures = slices.Clone(m.Measures)
		if b.Splits != nil {
			cached.Measures[0].Parts |= aggregate.Active // Tells the values that have left the range.
		}
		for i, measure := range m.Measures {
			if measure.Parts.Has(aggregate.Area) {
				cached.Measures[i].Parts |= aggregate.Valued
			}
		}
		read := func(ctx context.Context, part calendar.BucketedRange, assume assumeFunc, done measured) error {
			return b.measurePart(ctx, cached, part, idle, assume, done)
		}
		if isDone, err := b.throughCache(ctx, cached, b.reachOf(m), read, done); isDone {
			return err
		}
	}
	return b.measurePart(ctx, m, b.BucketedRange, idle, b.assume, done)
}

// isCacheable reports whether a part of the range, read alone, gives the same buckets as the whole range.
func (b *binding) isCacheable(m timeline.Measuring) bool {
	if !b.mayCache() {
		return false
	}
	// A part lacks a table's devices whose points all come later, and a moving rate divides by their time there.
	if b.batch.Table != nil && b.Axis.Earlier > 0 && partsOf(m).Has(aggregate.Active) {
		return false
	}
	alone := aggregate.OfSummary | aggregate.States | aggregate.Newest
	if b.Splits != nil {
		// Only the points in the future would tell how far the series of such a value runs.
		return partsOf(m).Within(alone) && b.Grid[b.Grid.Len()-1] <= b.World.Now
	}
	if alone |= aggregate.Duration | aggregate.Area | aggregate.Outage | aggregate.StandIn; m.StartsFromLast && b.spec.IsAllRead() {
		alone |= aggregate.OfSteps | aggregate.Active | aggregate.TimeWeighted
	}
	return partsOf(m).Within(alone)
}

func (b *binding) measurePart(
	ctx context.Context, m timeline.Measuring, part calendar.BucketedRange, idle []string,
	assume assumeFunc, done measured,
) error {
	reader, edges := b.newReader(ctx, part.Range, b.reachOf(m)), query.TicksOf(part.Grid, b.Tick)
	reader.Devices = slices.Concat(reader.Devices, idle)
	// To a counter or a stand-in alone, an outage within one bucket makes no difference.
	if reader.Assume = assume; !partsOf(m).Has(aggregate.TimeWeighted) && !b.HasConditions() && len(b.recorded) == len(b.outputs) {
		reader.Assume = acrossEdges(reader.Spec, edges, assume)
	}
	reader.Summarize = func(ctx context.Context) error { return b.summarize(ctx, reader, b.summarizingMeasures(m), part) }
	if reader.FewPoints == 0 && b.Read == query.Aggregate && b.hasCostlyBuckets(part.Grid) && partsOf(m) != aggregate.Newest {
		reader.FewPoints = b.fewPoints(max(2*part.Grid.Len(), b.ChunkRows))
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
