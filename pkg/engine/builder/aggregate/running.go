package aggregate

import "github.com/native-iotdb/native-iotdb-datasource/pkg/column"

// RunningTotal replaces the first n values by their sums so far. It is null until the first value, and after n.
func RunningTotal(n int, values column.Column) column.Column {
	totals := column.Nulls(column.Double, values.Len())
	total, terms := 0.0, int64(0)
	for i := range n {
		if !values.IsNull(i) {
			total += values.Decimal(i)
			terms++
		}
		if terms > 0 {
			totals.Float64s[i], totals.Nulls[i] = RoundedSum(total, terms), false
		}
	}
	return totals
}
