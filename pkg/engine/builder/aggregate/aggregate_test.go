package aggregate

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

func doubles(values ...float64) column.Column {
	return column.Column{Type: column.Double, Float64s: values}
}

func cells(c column.Column) []any {
	all := make([]any, c.Len())
	for i := range all {
		if !c.IsNull(i) {
			all[i] = c.Number(i)
		}
	}
	return all
}

func TestAggregatesOverThreeBucketsOfTenSeconds(t *testing.T) {
	nan := math.NaN()
	for name, c := range map[string]struct {
		aggregate string
		times     []int64
		values    []float64
		now       int64
		outside   Outside
		want      []any
	}{
		"a reading on an edge": {aggregate: "increase", times: []int64{0, 10, 20}, values: []float64{1, 3, 7}, want: []any{2.0, 4.0, nil}},
		"a closing reading": {
			aggregate: "increase", times: []int64{20}, values: []float64{7}, outside: Outside{Closing: Point{30, doubles(9)}},
			want: []any{nil, nil, 2.0},
		},
		"a dip":              {aggregate: "increase", times: []int64{1, 2, 3, 4}, values: []float64{1000, 1001, 1000.9, 1002}, want: []any{2.0, nil, nil}},
		"a restart":          {aggregate: "increase", times: []int64{1, 2, 3}, values: []float64{100, 110, 5}, want: []any{15.0, nil, nil}},
		"a rate up to now":   {aggregate: "rate", times: []int64{11, 12}, values: []float64{0, 10}, now: 15, want: []any{nil, 2.0, nil}},
		"holding up to now":  {aggregate: "timeOn", outside: Outside{Carried: Point{-5, doubles(1)}}, now: 14, want: []any{10.0, 4.0, nil}},
		"a future point":     {aggregate: "timeOn", times: []int64{5, 25}, values: []float64{1, 1}, now: 14, want: []any{5.0, 10.0, 5.0}},
		"a NaN ends holding": {aggregate: "timeOn", times: []int64{0, 3, 28}, values: []float64{1, nan, 1}, want: []any{3.0, 0.0, 2.0}},
		"a NaN in a mean":    {aggregate: "avg", times: []int64{1, 2, 3}, values: []float64{1, nan, 2}, want: []any{1.5, nil, nil}},
		"rounding in a sum":  {aggregate: "sum", times: []int64{1, 2}, values: []float64{0.1, 0.2}, want: []any{0.3, nil, nil}},
	} {
		timeline := Timeline{Edges: []int64{0, 10, 20, 30}, Stop: 30, Now: 99, Second: 1, Per: 1}
		if c.now != 0 {
			timeline.Now = c.now
		}
		aggregate, err := Find(c.aggregate)
		require.NoError(t, err)
		buckets, values, counter := New(aggregate.Needs|SkipNaN, column.Double, 3), doubles(c.values...), Counter{RestartBelow: DefaultRestartBelow}
		buckets.Add(timeline.Edges, c.times, &values, counter)
		buckets.Link(timeline, counter, c.outside)
		assert.Equal(t, c.want, cells(aggregate.Of(buckets, timeline)), name)
	}
}

func TestALinearFillStartsAndEndsAtThePointsOutside(t *testing.T) {
	filled := FillLinear(column.Nulls(column.Double, 2), []int64{10, 20}, Point{0, doubles(0)}, Point{40, doubles(8)})
	assert.Equal(t, []any{2.0, 4.0}, cells(filled))
}
