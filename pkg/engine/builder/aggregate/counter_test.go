package aggregate

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/seeded"
)

func increaseOf(counter Counter, readings column.Column) float64 {
	b := newBuckets(Rise|Readings, readings.Type, 1, nil)
	for row := 1; row < readings.Len(); row++ {
		b.AddStep(Rise, 0, counter.Step(&readings, row-1, &readings, row))
	}
	rise, _ := ofCounter(Rise, Readings)(b, 0, nil)
	return rise
}

func TestARiseIsAsExactAsItsReadings(t *testing.T) {
	usual := Counter{RestartBelow: DefaultRestartBelow}
	assert.Equal(t, 3.0, increaseOf(usual, column.Column{Type: column.Int64, Int64s: []int64{1<<62 + 1, 1<<62 + 4}}))
	assert.Equal(t, 0.3, increaseOf(usual, column.Column{Type: column.Double, Float64s: []float64{5000000.1, 5000000.2, 5000000.4}}))
	assert.Equal(t, 0.3, increaseOf(usual, column.Column{Type: column.Float, Float32s: []float32{5000.1, 5000.2, 5000.4}}))
}

// A summary stands in for the points only where it rules out a restart. The ends must then give the same rise.
func TestTheEndsGiveTheRiseWhereNoRestartIsPossible(t *testing.T) {
	ruledOut := 0
	seeded.Check(t, func(rt *rapid.T) {
		counter := Counter{RestartBelow: rapid.SampledFrom([]float64{0, 0.5, 0.9, 1}).Draw(rt, "restartBelow")}
		counter.Rollover = rapid.SampledFrom([]float64{0, 0, 30}).Draw(rt, "rollover")
		low := rapid.SampledFrom([]int{-20, -10, 0, 80, 1000}).Draw(rt, "low")
		values := rapid.SliceOfN(rapid.Map(rapid.IntRange(low, low+20), func(n int) float64 { return float64(n) }), 1, 6).Draw(rt, "values")
		summary := newBuckets(Min|Max|First|Last, column.Double, 1, nil)
		summary.AddRows(0, pointsFrom(0, values...), 0, len(values))
		if !summary.MayRestart(0, counter) {
			ruledOut++
			require.Equal(rt, increaseOf(counter, pointsFrom(0, values...).Values), increaseOf(counter, summary.Ends(calendar.Run{To: 1}).Values))
		}
	})
	assert.Greater(t, ruledOut, 20)
}

func TestAnInfiniteReadingIsNeverSummarized(t *testing.T) {
	summary := newBuckets(Min|Max, column.Double, 1, nil)
	summary.AddRows(0, pointsFrom(0, 5, math.Inf(1), 6), 0, 3)
	assert.True(t, summary.MayRestart(0, Counter{}))
}
