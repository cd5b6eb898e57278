package frames

import (
	"math"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

// Totals are the count and the sum of all points of a series, without nulls and NaNs. A boolean counts as 1 or 0.
type Totals struct {
	Count int64
	Sum   float64
}

// Add takes one more point.
func (t *Totals) Add(values *column.Column, row int) {
	if !values.IsNull(row) && !values.IsNaN(row) {
		t.Count++
		t.Sum += values.Number(row)
	}
}

// custom returns the frame's metadata from which the frontend gives Grafana its Mean, Total and Count.
func (t *Totals) custom(of column.Type) map[string]any {
	totals := map[string]any{"count": t.Count}
	// JSON has only finite numbers.
	if of.Countable() && !math.IsNaN(t.Sum) && !math.IsInf(t.Sum, 0) {
		totals["sum"] = t.Sum
	}
	return map[string]any{"downsampledFrom": totals}
}
