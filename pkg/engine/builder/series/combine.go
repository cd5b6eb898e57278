package series

import (
	"fmt"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/plan"
)

// combination is the series that share a level or splitBy, so far. Their rows have the same times, or there is one.
type combination struct {
	Series
	// first is the lowest BaseKey among them. That device gives the series its place.
	first string
	rows  reductions
}

func (c *Collector) combine(s Series) error {
	how := c.plan.Combine
	if how != "count" && !s.Values.Type.Countable() {
		c.leftOut[s.Name] = true
		return nil
	}
	group := s.Group(c.plan.Level)
	// The aggregates of one series stay in the query's order.
	key := fmt.Sprintf("%s\x00%06d", group.Key(), slices.IndexFunc(c.plan.Functions, func(f aggregate.Function) bool { return f.Name == s.Aggregate }))
	into := c.combined[key]
	if into == nil {
		if err := c.usage.Add(s.Values.Len(), 0); err != nil {
			return err
		}
		into = &combination{Series: group, first: s.BaseKey, rows: make(reductions, s.Values.Len())}
		into.Values, c.combined[key] = column.Column{}, into
	}
	if s.BaseKey < into.first {
		into.first, into.SortKey = s.BaseKey, group.SortKey
	}
	if s.Unit != into.Unit || how == "count" {
		into.Unit = ""
	}
	if len(s.Times) == 1 && s.Times[0] > into.Times[0] {
		into.Times = s.Times
	}
	if into.rows.add(how, &s.Values); how == "median" {
		return c.usage.Add(s.Values.Len(), 0)
	}
	return nil
}

func (c *combination) finish(p *plan.Plan) Series {
	c.Values = c.rows.results(p.Combine)
	for row := 0; row < len(c.rows) && p.Combine == "count"; row++ {
		if c.Times == nil || c.Times[row] <= p.Axis.Now {
			c.Values.Nulls[row] = false
		}
	}
	return c.Series
}

// reductions makes one series of several, row by row, in one of the ways to combine.
type reductions []reduction

func (rows reductions) add(how string, values *column.Column) {
	for from, to := range values.NonNullRuns(0, values.Len()) {
		for row := from; row < to; row++ {
			rows[row].add(how, values.Decimal(row))
		}
	}
}

// results is null where no series has had a value.
func (rows reductions) results(how string) column.Column {
	values := column.Nulls(column.Double, len(rows))
	for row, reduced := range rows {
		if reduced.count > 0 {
			values.Float64s[row], values.Nulls[row] = reduced.result(how), false
		}
	}
	return values
}

type reduction struct {
	value float64
	count int64
	// all is kept only for the median.
	all []float64
}

func (r *reduction) add(how string, value float64) {
	switch r.count++; {
	case how == "median":
		r.all = append(r.all, value)
	case r.count == 1:
		r.value = value
	case how == "min":
		r.value = min(r.value, value)
	case how == "max":
		r.value = max(r.value, value)
	default:
		r.value += value
	}
}

func (r reduction) result(how string) float64 {
	switch how {
	case "count":
		return float64(r.count)
	case "sum":
		return column.RoundedSum(r.value, r.count)
	case "avg":
		return column.RoundedSum(r.value/float64(r.count), r.count)
	case "median":
		slices.Sort(r.all)
		return column.Add(r.all[(r.count-1)/2], r.all[r.count/2]) / 2
	}
	return r.value
}
