package series

import (
	"cmp"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/plan"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// fill gives values to the empty buckets up to the series' end. A bucket's value stands at its start, and the points
// outside the range at their own times.
func fill(p *plan.Plan, r aggregate.Result) column.Column {
	filled, isLinear := r.Values, p.Fill == query.FillLinear && r.Values.Type.Numeric()
	switch {
	case p.Fill == query.FillZero:
		return FillZero(filled, r.Elapsed)
	case p.Cumulative:
		return filled // A filled bucket adds nothing to a running total.
	case isLinear:
		filled = filled.As(column.Double)
	case p.Fill != query.FillPrevious:
		return filled
	}
	filled = filled.Take(column.AllRows(filled.Len()))
	buckets, left, gap := column.Points{Times: p.Axis.Edges, Values: r.Values}, r.Before, 0
	limit := cmp.Or(p.FillFor, r.HoldFor)
	fillUpTo := func(right column.Points, end int) {
		for i := gap; i < end && left.Len() > 0; i++ {
			// The first bucket can start before the point that is carried into the range.
			if at := max(buckets.Times[i], left.Times[0]); isLinear && right.Len() > 0 {
				filled.Float64s[i], filled.Nulls[i] = column.OnLine(&left, &right, at), false
			} else if !isLinear && (limit == 0 || at-left.Times[0] <= limit) {
				filled.Set(i, &left.Values, 0)
			}
		}
	}
	for first, end := range r.Values.NonNullRuns(0, r.Elapsed) {
		fillUpTo(buckets.Slice(first, first+1), first)
		left, gap = buckets.Slice(end-1, end), end
	}
	fillUpTo(r.After, r.Elapsed)
	for i := 0; i < filled.Len() && r.Accrues; i++ {
		if r.Values.IsNull(i) {
			filled.Float64s[i] = 0
		}
	}
	return filled
}

// standIn gives a bucket that is still empty the device's held value, so that a combination does not lack the device.
func standIn(_ *plan.Plan, r aggregate.Result) column.Column {
	for from, to := range r.StandIn.NonNullRuns(0, r.StandIn.Len()) {
		for i := from; i < to; i++ {
			if r.Values.IsNull(i) {
				r.Values.Set(i, &r.StandIn, i)
			}
		}
	}
	return r.Values
}

// FillZero puts 0 into the first n rows of numbers that are null, and false into those of booleans.
func FillZero(values column.Column, n int) column.Column {
	if values.Type.Countable() && values.Nulls != nil {
		values.Nulls = slices.Clone(values.Nulls)
		clear(values.Nulls[:n]) // A null row holds the zero value.
	}
	return values
}
