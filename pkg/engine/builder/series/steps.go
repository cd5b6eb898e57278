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
	Results   [][]aggregate.Result
	Constants Constants
}

// Finish applies the steps, and returns a series for each aggregate or formula. Fleet functions compare all of these.
func Finish(ctx context.Context, p *plan.Plan, fleet ...Aggregated) (all []Series, err error) {
	operands := make([]Operands, len(fleet))
	for i, a := range fleet {
		operands[i] = Operands{Calls: a.stepped(p), Constants: a.Constants}
		if fleet[i].Times = nil; p.IsTimed {
			fleet[i].Times = p.Axis.Edges[p.Shown.From:p.Shown.To]
		}
		if !p.Formulas.OnAggregates() {
			all = append(all, fleet[i].ofFunctions(p, operands[i].Calls[0])...)
		}
	}
	if !p.Formulas.OnAggregates() {
		return all, nil
	}
	results, err := Evaluate(ctx, &p.Formulas, p.Shown.Len(), operands...)
	for i, own := range results {
		for k, values := range own {
			s := fleet[i].AsFormula(&p.Formulas, k)
			s.Values = values
			all = append(all, s)
		}
	}
	return all, err
}

func (a Aggregated) stepped(p *plan.Plan) [][]column.Column {
	calls := make([][]column.Column, len(a.Results))
	for argument, results := range a.Results {
		for _, result := range results {
			for i := 0; i < len(bucketSteps) && !result.Parts.Has(aggregate.Newest); i++ {
				result.Values = bucketSteps[i](p, result)
			}
			calls[argument] = append(calls[argument], result.Values)
		}
	}
	return calls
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
