package reduce

import (
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

// Seed is a value from before the first bucket, for a fill to start from.
type Seed struct {
	// Time is when it was measured.
	Time int64
	// Values has one row, or none if there is no such value.
	Values column.Column
}

func (s Seed) set() bool { return s.Values.Len() > 0 && !s.Values.IsNull(0) }

// FillZero puts 0 into the empty buckets of numbers and false into those of booleans.
func FillZero(values column.Column) column.Column {
	if values.Type.Countable() {
		values.Nulls = nil // A null row holds the zero value.
	}
	return values
}

// FillPrevious repeats the last value in empty buckets that start at most limit
// ticks after the bucket it came from. A limit of 0 is none.
func FillPrevious(values column.Column, starts []int64, seed Seed, limit int64) column.Column {
	filled := column.Nulls(values.Type, values.Len())
	source, row, since := &seed.Values, 0, seed.Time
	known := seed.set()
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

// FillLinear joins the numbers around empty buckets by a straight line. The seed stands at the first bucket.
func FillLinear(values column.Column, starts []int64, seed Seed) column.Column {
	if !values.Type.Numeric() {
		return values
	}
	filled := column.Nulls(column.Double, values.Len())
	left := -1
	for i := range values.Len() {
		switch {
		case !values.IsNull(i):
			filled.Set(i, &values, i)
		case i == 0 && seed.set():
			filled.Set(i, &seed.Values, 0)
		default:
			continue
		}
		for gap := left + 1; left >= 0 && gap < i; gap++ {
			share := float64(starts[gap]-starts[left]) / float64(starts[i]-starts[left])
			filled.Float64s[gap] = filled.Float64s[left] + share*(filled.Float64s[i]-filled.Float64s[left])
			filled.Nulls[gap] = false
		}
		left = i
	}
	return filled
}
