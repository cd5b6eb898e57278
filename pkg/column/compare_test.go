package column

import (
	"maps"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestLargeIntegersAreComparedAndSubtractedExactly(t *testing.T) {
	c := Column{Type: Int64, Int64s: []int64{1<<60 + 1, 1 << 60, 1<<60 + 2, 1 << 60, math.MinInt64}}
	assert.True(t, c.Less(1, &c, 0))
	assert.Equal(t, -1.0, c.Minus(1, &c, 0))
	assert.Equal(t, float64(1<<63+1<<60), c.Minus(1, &c, 4))
	lowest, highest := c.Extremes(0, 4)
	assert.Equal(t, []int{1, 2}, []int{lowest, highest})
}

func TestRowsOfSeveralColumns(t *testing.T) {
	columns := []Column{
		{Type: Text, Strings: []string{"a", "a", "a", "", ""}, Nulls: []bool{false, false, false, true, true}},
		{Type: Int32, Int32s: []int32{0, 0, 0, 0, 7}, Nulls: []bool{true, true, false, true, false}},
	}
	assert.Equal(t, 2, NextChange(columns, 0, 5), "a null differs from 0")
	assert.Equal(t, 5, NextChange(columns[:1], 3, 5))
	assert.Equal(t, []int{0, 1, 2, 4}, RowsWithValues(columns))
}

func TestRunsOfRows(t *testing.T) {
	passes := func(row int) bool { return "xx..x.xxx"[row] == 'x' }
	assert.Equal(t, map[int]int{1: 2, 4: 5, 6: 8}, maps.Collect(RunsWhere(1, 8, passes)))
	assert.Equal(t, 4, LastRowWhere(0, 6, passes))
	assert.Equal(t, -1, LastRowWhere(2, 4, passes))
}

func TestPointsAtTheSameTime(t *testing.T) {
	assert.Equal(t, []int64{1, 2, 3, 5, 8}, Union([]int64{1, 3, 5}, []int64{2, 3, 8}))
	points := Points{Times: []int64{5, 1, 5, 5}, Values: Column{Type: Int32, Int32s: []int32{7, 9, 8, 7}}}
	distinct := points.Distinct()
	assert.Equal(t, []int64{1, 5, 5}, distinct.Times)
	assert.ElementsMatch(t, []int32{9, 7, 8}, distinct.Values.Int32s)
}

func TestAValueOnALineIsADecimal(t *testing.T) {
	left := Points{Times: []int64{10}, Values: Column{Type: Float, Float32s: []float32{0.1}}}
	right := Points{Times: []int64{50}, Values: Column{Type: Float, Float32s: []float32{0.5}}}
	assert.Equal(t, 0.3, OnLine(&left, &right, 30))
}
