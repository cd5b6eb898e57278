package series

import (
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/plan"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// fill gives values to the empty buckets up to the series' end.
func fill(p *plan.Plan, r aggregate.Result) column.Column {
	elapsed := r.Values.Slice(0, r.Elapsed)
	switch p.Fill {
	case query.FillZero:
		return FillZero(r.Values, r.Elapsed)
	case query.FillPrevious:
		return withRest(fillPrevious(elapsed, p.Axis.Edges, r.Before, p.FillFor), r.Values)
	case query.FillLinear:
		return withRest(fillLinear(elapsed, p.Axis.Edges, r.Before, r.After), r.Values)
	}
	return r.Values
}

// withRest returns the filled rows, and then the other rows of all.
func withRest(filled, all column.Column) column.Column {
	rest := all.Slice(filled.Len(), all.Len())
	rest = rest.As(filled.Type)
	filled.Append(&rest, 0, rest.Len())
	return filled
}

// FillZero puts 0 into the first n rows of numbers that are null, and false into those of booleans.
func FillZero(values column.Column, n int) column.Column {
	if values.Type.Countable() && values.Nulls != nil {
		values.Nulls = slices.Clone(values.Nulls)
		clear(values.Nulls[:n]) // A null row holds the zero value.
	}
	return values
}

// fillPrevious repeats the last value in empty buckets that start at most limit
// ticks after the bucket it came from. A limit of 0 is none.
func fillPrevious(values column.Column, starts []int64, before column.Points, limit int64) column.Column {
	filled := column.Nulls(values.Type, values.Len())
	var source *column.Column
	var row int
	var since int64
	if before.Len() > 0 {
		source, since = &before.Values, before.Times[0]
	}
	for i := range values.Len() {
		if !values.IsNull(i) {
			source, row, since = &values, i, starts[i]
		}
		if source != nil && (limit == 0 || starts[i]-since <= limit) {
			filled.Set(i, source, row)
		}
	}
	return filled
}

// fillLinear joins the numbers around empty buckets by a straight line. A
// bucket's value stands at its start, and the points outside the range at their own times.
func fillLinear(values column.Column, starts []int64, before, after column.Points) column.Column {
	if !values.Type.Numeric() {
		return values
	}
	buckets, filled := column.Points{Times: starts, Values: values}, column.Nulls(column.Double, values.Len())
	left, gap := before, 0
	join := func(right column.Points, end int) {
		if gap == end || left.Len() == 0 || right.Len() == 0 {
			return
		}
		from, to := left.Values.Decimal(0), right.Values.Decimal(0)
		for i := gap; i < end; i++ {
			// The first bucket can start before the point that is carried into the range.
			share := max(0, column.Distance(left.Times[0], starts[i])/column.Distance(left.Times[0], right.Times[0]))
			filled.Float64s[i], filled.Nulls[i] = from+share*(to-from), false
		}
	}
	for first, end := range values.NonNullRuns(0, values.Len()) {
		join(buckets.Slice(first, first+1), first)
		for i := first; i < end; i++ {
			filled.Set(i, &values, i)
		}
		left, gap = buckets.Slice(end-1, end), end
	}
	join(after, values.Len())
	return filled
}
