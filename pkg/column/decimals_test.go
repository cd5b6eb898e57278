package column

import (
	"fmt"
	"math"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/seeded"
)

func TestAFloatWidensToTheDecimalThatWasWritten(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		// A FLOAT holds any decimal of six digits.
		text := fmt.Sprintf("%de%d", rapid.IntRange(-999_999, 999_999).Draw(t, "digits"), rapid.IntRange(-20, 20).Draw(t, "power"))
		want, err := strconv.ParseFloat(text, 64)
		require.NoError(t, err)
		require.Equal(t, want, Widen(float32(want)))
	})
}

func TestDecimalsAddUpAsOnPaper(t *testing.T) {
	thousandths := rapid.Int64Range(-1e9, 1e9)
	seeded.Check(t, func(t *rapid.T) {
		a, b := thousandths.Draw(t, "a"), thousandths.Draw(t, "b")
		require.Equal(t, float64(a+b)/1000, Add(float64(a)/1000, float64(b)/1000))
	})
}

func TestTheMeanOfEqualReadingsIsThatReading(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		reading, count := float64(rapid.IntRange(-99_999, 99_999).Draw(t, "hundredths"))/100, rapid.Int64Range(1, 3600).Draw(t, "count")
		sum := 0.0
		for range count {
			sum += reading
		}
		require.Equal(t, reading, RoundedSum(sum/float64(count), count))
	})
}

func TestRoundingLeavesRealDigitsAlone(t *testing.T) {
	for _, number := range []float64{1.0 / 3, math.Pi, 72.4000001, 1e-30, 1<<53 - 1, math.MaxFloat64, math.Inf(1), math.Inf(-1)} {
		assert.Equal(t, number, RoundedSum(number, 60))
	}
	assert.True(t, math.IsNaN(Add(math.NaN(), 1)))
}

func TestADifferenceThatRoundsToZeroHasNoSign(t *testing.T) {
	assert.Equal(t, "0", fmt.Sprint(Add(0.3, -0.30000000000000004)))
}

func TestADistanceNeitherOverflowsNorLosesSmallSteps(t *testing.T) {
	for _, c := range []struct {
		from, to int64
		want     float64
	}{
		{math.MaxInt64 - 1, math.MaxInt64, 1},
		{1<<60 + 3, 1 << 60, -3},
		{math.MinInt64, math.MaxInt64, 0x1p64},
		{1 << 62, math.MinInt64, -3 * 0x1p62},
	} {
		assert.Equal(t, c.want, Distance(c.from, c.to), c)
	}
}
