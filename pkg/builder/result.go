package builder

import (
	"maps"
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
	end := j.ticks(j.q.Range.To)
	values = column.Nulls(column.Double, 1)
	if g.latest.Last.Has(0) {
		values.Float64s[0], values.Nulls[0] = max(0, float64(end-g.latest.Last.Times[0])/p.timeline.Second), false
	}
	return []int64{end}, values
}

func (j *job) bucketValues(p *plan, g *group, aggregate reduce.Aggregate) (times []int64, values column.Column) {
	values, starts := aggregate.Of(g.buckets, p.timeline), p.timeline.Edges
	var seed reduce.Seed
	if aggregate.Level {
		seed = reduce.Seed{Time: g.carried.Last.Times[0], Values: aggregate.Of(g.carried, p.timeline)}
	}
	switch j.q.Builder.Fill {
	case query.FillZero:
		values = reduce.FillZero(values)
	case query.FillPrevious:
		values = reduce.FillPrevious(values, starts, seed, p.fillFor)
	case query.FillLinear:
		values = reduce.FillLinear(values, starts, seed)
	case query.FillNone:
	}
	shown := p.window.all()
	if j.q.Builder.WholeBuckets {
		shown = p.window.grid.Whole(p.window.from, p.window.end)
	}
	return starts[shown.From:shown.To], values.Slice(shown.From, shown.To)
}
