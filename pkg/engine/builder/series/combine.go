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
	rows  []reduction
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
		into = &combination{Series: group, first: s.BaseKey, rows: make([]reduction, s.Values.Len())}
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
	for from, to := range s.Values.NonNullRuns(0, s.Values.Len()) {
		for row := from; row < to; row++ {
			into.rows[row].add(how, s.Values.Decimal(row))
		}
	}
	return nil
}

func (c *combination) finish(p *plan.Plan) Series {
	c.Values = column.Nulls(column.Double, len(c.rows))
	for row, reduced := range c.rows {
		hasBegun := c.Times == nil || c.Times[row] <= p.Axis.Now
		if reduced.count > 0 || (p.Combine == "count" && hasBegun) {
			c.Values.Float64s[row], c.Values.Nulls[row] = reduced.result(p.Combine), false
		}
	}
	return c.Series
}

// reduction makes one number of several, in one of the ways to combine.
type reduction struct {
	value float64
	count int64
}

func (r *reduction) add(how string, value float64) {
	switch r.count++; {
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
	}
	return r.value
}
