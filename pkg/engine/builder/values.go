package builder

import (
	"math"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/resolve"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// seriesOf gives a group's series for each aggregate that suits it.
func (a *aggregator) seriesOf(g *group) (series []resolve.Series) {
	// One value over the whole range has no time, except as a line of a log.
	timed := a.plan.window.Clock != nil || (a.tabular() && a.Format == query.Logs)
	for _, function := range g.plan.suited(g.series.Values.Type) {
		s := g.series
		s.Aggregate, s.Unit = function.Name, function.UnitOf(s.Unit, a.plan.per)
		if len(g.plan.functions) > 1 {
			s.SetLabel(frames.AggregateLabel, function.Name)
		}
		if function.Name == aggregate.Age {
			s.Times, s.Values = a.age(g)
		} else {
			s.Times, s.Values = a.bucketValues(g, function)
		}
		if !timed {
			s.Times = nil
		}
		if !slices.Contains(s.Values.Nulls, true) {
			s.Values.Nulls = nil
		}
		series = append(series, s)
	}
	return series
}

func (a *aggregator) age(g *group) (times []int64, values column.Column) {
	timeline, end := a.plan.timeline, a.ticks(min(a.Range.To, a.now))
	values = column.Nulls(column.Double, 1)
	if last := g.latest.Last.Point(0); last.Exists() {
		values.Float64s[0], values.Nulls[0] = max(0, float64(end-last.Time)/timeline.Second), false
	} else if a.Purpose == query.Alert {
		// A TTL removes the points of a dead sensor in the end, and its rule must go on firing.
		values.Float64s[0], values.Nulls[0] = math.Inf(1), false
	}
	return []int64{max(end, timeline.Start)}, values
}

func (a *aggregator) bucketValues(g *group, function aggregate.Function) (times []int64, values column.Column) {
	timeline, window := a.plan.timeline, a.plan.window
	timeline.Earlier = a.plan.earlier
	var before, after aggregate.Point
	if function.IsLevel {
		before = aggregate.Point{Time: g.before.Last.Times[0], Value: function.Of(g.before, timeline)}
		after = aggregate.Point{Time: g.after.First.Times[0], Value: function.Of(g.after, timeline)}
	}
	fill := func(values column.Column) column.Column {
		switch a.Builder.Fill {
		case query.FillZero:
			return aggregate.FillZero(values)
		case query.FillPrevious:
			return aggregate.FillPrevious(values, timeline.Edges, before, a.plan.fillFor)
		case query.FillLinear:
			return aggregate.FillLinear(values, timeline.Edges, before, after)
		default:
			return values
		}
	}
	elapsed := g.buckets.Elapsed(timeline)
	values = aggregate.FillFirst(elapsed, function.Of(g.buckets, timeline), fill)
	if a.Builder.Cumulative {
		values = aggregate.RunningTotal(elapsed, values)
	}

	shown := window.All()
	if a.Builder.WholeBuckets {
		shown = window.Grid.Whole(window.From, window.End)
	}
	shown.From = min(max(shown.From, a.plan.earlier), shown.To)
	return timeline.Edges[shown.From:shown.To], values.Slice(shown.From, shown.To)
}
