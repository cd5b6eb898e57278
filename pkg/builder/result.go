package builder

import (
	"maps"
	"math"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/reduce"
)

// linesOf gives a group's line for each aggregate that suits it.
func (j *job) linesOf(p *plan, g *group) (lines []line) {
	// One value over the whole range has no time, except as a line of a log.
	timed := p.window.clock != nil || (j.tabular() && j.q.Format == query.Logs)
	for _, aggregate := range p.suited(g.line.Values.Type) {
		l := g.line
		if l.Aggregate = aggregate.Name; len(p.aggregates) > 1 {
			l.Labels = maps.Clone(l.Labels)
			l.Labels[l.freeLabel("aggregate")] = aggregate.Name
		}
		switch aggregate.Unit {
		case reduce.NoUnit:
			l.Unit = ""
		case reduce.Seconds:
			l.Unit = "s"
		case reduce.SeriesUnit:
		}
		if aggregate.Name == reduce.Age {
			l.Times, l.Values = j.age(p, g)
		} else {
			l.Times, l.Values = j.bucketValues(p, g, aggregate)
		}
		if !timed {
			l.Times = nil
		}
		if !slices.Contains(l.Values.Nulls, true) {
			l.Values.Nulls = nil
		}
		lines = append(lines, l)
	}
	return lines
}

func (j *job) age(p *plan, g *group) (times []int64, values column.Column) {
	end := j.ticks(min(j.q.Range.To, j.now))
	values = column.Nulls(column.Double, 1)
	if last := g.latest.Last.Point(0); last.Exists() {
		values.Float64s[0], values.Nulls[0] = max(0, float64(end-last.Time)/p.timeline.Second), false
	} else if j.q.Purpose == query.Alert {
		// A TTL removes the points of a dead sensor in the end, and its rule must go on firing.
		values.Float64s[0], values.Nulls[0] = math.Inf(1), false
	}
	return []int64{max(end, p.timeline.Start)}, values
}

func (j *job) bucketValues(p *plan, g *group, aggregate reduce.Aggregate) (times []int64, values column.Column) {
	starts := p.timeline.Edges
	var before, after reduce.Point
	if aggregate.Level {
		before = reduce.Point{Time: g.before.Last.Times[0], Value: aggregate.Of(g.before, p.timeline)}
		after = reduce.Point{Time: g.after.First.Times[0], Value: aggregate.Of(g.after, p.timeline)}
	}
	values = reduce.FillFirst(g.buckets.Elapsed(p.timeline), aggregate.Of(g.buckets, p.timeline), func(values column.Column) column.Column {
		switch j.q.Builder.Fill {
		case query.FillZero:
			return reduce.FillZero(values)
		case query.FillPrevious:
			return reduce.FillPrevious(values, starts, before, p.fillFor)
		case query.FillLinear:
			return reduce.FillLinear(values, starts, before, after)
		default:
			return values
		}
	})
	shown := p.window.all()
	if j.q.Builder.WholeBuckets {
		shown = p.window.grid.Whole(p.window.from, p.window.end)
	}
	return starts[shown.From:shown.To], values.Slice(shown.From, shown.To)
}
