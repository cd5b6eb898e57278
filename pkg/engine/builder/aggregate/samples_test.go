package aggregate

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

func skewed(n int, seed uint64) []float64 {
	random, values := rand.New(rand.NewPCG(seed, 0)), make([]float64, n)
	for i := range values {
		values[i] = min(100, 20+10*random.ExpFloat64())
	}
	return values
}

func TestAMillionPointsGiveAnExactPercentile(t *testing.T) {
	values, functions := skewed(MaxExactSamples, 1), functionsOf(t, "median")
	results, err := Finish(t.Context(), filled(functions, values), functions, axisOf(1, 0))
	require.NoError(t, err)
	assert.False(t, results[0].IsEstimate)
	assert.InDelta(t, plainly("median", values), results[0].Values.Number(0), 1e-12)
}

func TestAnEstimateIsCloseAndNeverPastTheExtremes(t *testing.T) {
	values, functions := skewed(MaxExactSamples+1, 2), functionsOf(t, "median", "p25", "p99.99", "p100", "p0")
	b := filled(functions, values)
	assert.Zero(t, b.Kept(), "the values make way for a sketch")
	results, err := Finish(t.Context(), b, functions, axisOf(1, 0))
	require.NoError(t, err)
	got := byName(results)
	assert.True(t, results[0].IsEstimate)
	assert.InEpsilon(t, plainly("median", values), got["median"][0], 0.005)
	assert.InEpsilon(t, plainly("p25", values), got["p25"][0], 0.005)
	assert.LessOrEqual(t, got["p99.99"][0], 100.0)
	assert.LessOrEqual(t, got["p100"][0], 100.0)
	assert.GreaterOrEqual(t, got["p0"][0], slices.Min(values))
}

func TestAWindowJoinsASketchAndPlainValues(t *testing.T) {
	many, few, functions := skewed(MaxExactSamples+1, 3), []float64{500, 600, 700}, functionsOf(t, "median")
	results, err := Finish(t.Context(), filled(functions, many, few, nil), functions, axisOf(3, 1))
	require.NoError(t, err)
	got := byName(results)["median"]
	assert.InEpsilon(t, plainly("median", slices.Concat(many, few)), got[1], 0.005)
	assert.Equal(t, 600.0, got[2])
}

func TestAFinishedBucketKeepsOnlyItsPercentiles(t *testing.T) {
	functions := functionsOf(t, "median", "p25")
	b := newBuckets(AllValues, column.Double, 2, &Options{Percentiles: []float64{50, 25}})
	b.AddRows(0, pointsFrom(0, 5, 1, 4, 2, 3), 0, 5)
	b.AddRows(1, pointsFrom(10, 7), 0, 1)
	assert.Equal(t, 1, b.Kept())
	results, err := Finish(t.Context(), b, functions, axisOf(2, 0))
	require.NoError(t, err)
	assert.Equal(t, map[string][]any{"median": {3.0, 7.0}, "p25": {2.0, 7.0}}, byName(results))
}

func TestAnInfinityDoesNotSpoilAMedian(t *testing.T) {
	functions := functionsOf(t, "median", "p100")
	results, err := Finish(t.Context(), filled(functions, []float64{1, math.Inf(1), 2}), functions, axisOf(1, 0))
	require.NoError(t, err)
	assert.Equal(t, map[string][]any{"median": {2.0}, "p100": {math.Inf(1)}}, byName(results))
}
