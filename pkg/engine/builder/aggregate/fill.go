package aggregate

import "github.com/native-iotdb/native-iotdb-datasource/pkg/column"

// FillFirst applies a fill to the first n buckets, and leaves the others as they are.
func FillFirst(n int, values column.Column, fill func(column.Column) column.Column) column.Column {
	filled := fill(values.Slice(0, n))
	if n == values.Len() {
		return filled
	}
	rest := values.Slice(n, values.Len())
	rest = rest.As(filled.Type)
	filled.Append(&rest, 0, rest.Len())
	return filled
}

// FillZero puts 0 into the empty buckets of numbers and false into those of booleans.
func FillZero(values column.Column) column.Column {
	if values.Type.Countable() {
		values.Nulls = nil // A null row holds the zero value.
	}
	return values
}

// FillPrevious repeats the last value in empty buckets that start at most limit
// ticks after the bucket it came from. A limit of 0 is none.
func FillPrevious(values column.Column, starts []int64, before Point, limit int64) column.Column {
	filled := column.Nulls(values.Type, values.Len())
	source, row, since := &before.Value, 0, before.Time
	known := before.Exists()
	for i := range values.Len() {
		if !values.IsNull(i) {
			source, row, since, known = &values, i, starts[i], true
		}
		if known && (limit == 0 || starts[i]-since <= limit) {
			filled.Set(i, source, row)
		}
	}
	return filled
}

// FillLinear joins the numbers around empty buckets by a straight line. A
// bucket's value stands at its start, and the points outside the range at their own times.
func FillLinear(values column.Column, starts []int64, before, after Point) column.Column {
	if !values.Type.Numeric() {
		return values
	}
	filled := column.Nulls(column.Double, values.Len())
	left, gap := before, 0
	join := func(right Point, end int) {
		if gap == end || !left.Exists() || !right.Exists() {
			return
		}
		from, to := left.Value.Decimal(0), right.Value.Decimal(0)
		for i := gap; i < end; i++ {
			// The first bucket can start before the point that is carried into the range.
			share := max(0, elapsed(left.Time, starts[i])/elapsed(left.Time, right.Time))
			filled.Float64s[i], filled.Nulls[i] = from+share*(to-from), false
		}
	}
	for first, end := range values.NonNullRuns(0, values.Len()) {
		join(Point{Time: starts[first], Value: values.Slice(first, first+1)}, first)
		for i := first; i < end; i++ {
			filled.Set(i, &values, i)
		}
		left, gap = Point{Time: starts[end-1], Value: values.Slice(end-1, end)}, end
	}
	join(after, values.Len())
	return filled
}

// elapsed is a float because two times in nanoseconds can lie further apart than an int64 holds.
func elapsed(from, to int64) float64 {
	if to < from {
		return -distance(to, from)
	}
	return distance(from, to)
}
