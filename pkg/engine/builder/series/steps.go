package series

import (
	"context"
	"math"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/plan"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
)

// bucketSteps change the values of each aggregate, in this order. Formulas come after them.
var bucketSteps = []func(*plan.Plan, aggregate.Result) column.Column{fill, standIn, runningTotal, shownBuckets}

// Aggregated is what one series gives, or with formulas one device.
type Aggregated struct {
	Series
	// Results holds one list for a series, or one for each argument of the formulas.
	Results [][]aggregate.Result
}

// Finish applies the steps, and returns a series for each aggregate or formula.
func (a Aggregated) Finish(ctx context.Context, p *plan.Plan) (all []Series, err error) {
	calls := make([][]column.Column, len(a.Results))
	for argument, results := range a.Results {
		for _, result := range results {
			for i := 0; i < len(bucketSteps) && !result.Parts.Has(aggregate.Newest); i++ {
				result.Values = bucketSteps[i](p, result)
			}
			calls[argument] = append(calls[argument], result.Values)
		}
	}
	if a.Times = nil; p.IsTimed {
		a.Times = p.Axis.Edges[p.Shown.From:p.Shown.To]
	}
	if !p.Formulas.OnAggregates() {
		return a.ofFunctions(p, calls[0]), nil
	}
	values, err := Evaluate(ctx, &p.Formulas, calls, p.Shown.Len())
	for i := range values {
		all = append(all, a.AsFormula(&p.Formulas, i))
		all[i].Values = values[i]
	}
	return all, err
}

func (a Aggregated) ofFunctions(p *plan.Plan, values []column.Column) (all []Series) {
	for k, result := range a.Results[0] {
		s := a.Series
		s.Aggregate, s.Unit, s.Values = result.Name, result.UnitOf(s.Unit, p.Per), values[k]
		if len(p.Functions) > 1 {
			s.SetLabel(frames.AggregateLabel, result.Name)
		}
		if result.Parts.Has(aggregate.Newest) {
			s.setAge(p)
		}
		if !slices.Contains(s.Values.Nulls, true) {
			s.Values.Nulls = nil
		}
		all = append(all, s)
	}
	return all
}

// setAge makes the series one value at the range's end.
func (s *Series) setAge(p *plan.Plan) {
	if p.IsTimed {
		s.Times = []int64{max(p.Axis.Present, p.Axis.Start)}
	}
	// A TTL removes the points of a dead sensor in the end, and its rule must go on firing.
	if p.IsRule && s.Values.IsNull(0) {
		s.Values = column.Column{Type: column.Double, Float64s: []float64{math.Inf(1)}}
	}
}

// runningTotal is null until the first value, and after the series' end.
func runningTotal(p *plan.Plan, r aggregate.Result) column.Column {
	if !p.Cumulative {
		return r.Values
	}
	totals := column.Nulls(column.Double, r.Values.Len())
	total, terms := 0.0, int64(0)
	for i := range r.Elapsed {
		if !r.Values.IsNull(i) {
			total += r.Values.Decimal(i)
			terms++
		}
		if terms > 0 {
			totals.Float64s[i], totals.Nulls[i] = column.RoundedSum(total, terms), false
		}
	}
	return totals
}

func shownBuckets(p *plan.Plan, r aggregate.Result) column.Column {
	return r.Values.Slice(p.Shown.From, p.Shown.To)
}

// Evaluate works out each formula from the values of each call of each argument.
func Evaluate(ctx context.Context, formulas *plan.Formulas, calls [][]column.Column, rows int) (results []column.Column, err error) {
	for _, f := range formulas.All {
		inputs, types := make([]column.Column, len(f.Sources)), make([]column.Type, len(f.Sources))
		for i, from := range f.Sources {
			if from.Argument >= 0 {
				inputs[i] = calls[from.Argument][from.Call]
			} else {
				inputs[i] = results[from.Formula]
			}
			types[i] = inputs[i].Type
		}
		t, err := f.Parsed.Check(types)
		if err != nil {
			return nil, f.Explain(err)
		}
		values, err := f.Parsed.EvaluateLong(ctx, inputs, rows, t)
		if err != nil {
			return nil, err
		}
		results = append(results, values)
	}
	// Devices may differ in their types, and a formula's must not.
	for i := range results {
		if t := results[i].Type; t.Numeric() || t == column.Unknown || (t == column.Boolean && formulas.All[i].Parsed.IsInput()) {
			results[i] = results[i].As(column.Double)
		}
	}
	return results, nil
}
