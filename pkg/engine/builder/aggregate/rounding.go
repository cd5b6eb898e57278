package aggregate

import (
	"math"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

// epsilon is the most by which one operation on doubles can be off, as a share of its result.
const epsilon = 0x1p-53

// errorOfSum bounds the rounding error in a number that comes from adding up
// terms. The spare ones cover the operations around the sum.
func errorOfSum(number float64, terms int64) float64 {
	const spare = 16
	return math.Abs(number) * epsilon * float64(terms+spare)
}

// withoutRoundingError returns a much shorter decimal if one lies within the
// error, and else the number. Sixty readings of 72.4 add up to a mean of
// 72.40000000000003, which would fire a rule on "above 72.4".
func withoutRoundingError(number, bound float64) float64 {
	// Such decimals lie a thousand times further apart than the error, so few numbers are near one by chance.
	places := -math.Ceil(math.Log10(bound * 1000))
	// Doubles hold the powers of ten exactly up to this one.
	const mostPlaces = 22
	if places < 1 || math.IsNaN(places) {
		return number
	}
	scale := math.Pow10(int(min(places, mostPlaces)))
	rounded := math.Round(number*scale) / scale
	if math.Abs(rounded-number) > bound {
		return number
	}
	return rounded + 0 // Adding zero turns -0 into 0.
}

// asWritten makes the mean of values that were all written as 0.1 come out as 0.1.
func (b *Buckets) asWritten(i int, mean float64) float64 {
	bound := errorOfSum(mean, 2*b.Count[i])
	if b.Type == column.Float && math.Abs(float64(float32(mean))-mean) <= bound {
		return column.Widen(float32(mean))
	}
	return withoutRoundingError(mean, bound)
}

// variance gives exactly 0 for a bucket whose values are all the same.
func (b *Buckets) variance(i int) float64 {
	count := float64(b.Count[i])
	variance := b.Spread[i] / (count - 1)
	if b.Type == column.Double && math.Sqrt(variance) <= errorOfSum(b.Sum[i]/count, b.Count[i]) {
		return 0
	}
	return variance
}

// increase is as exact as the readings that it is a difference of.
func (b *Buckets) increase(i int) float64 {
	return withoutRoundingError(b.rise[i], errorOfSum(b.rise[i], b.Count[i])+2*epsilon*b.largest)
}

// RoundedSum removes the rounding error from a number that comes from adding up terms.
func RoundedSum(number float64, terms int64) float64 {
	return withoutRoundingError(number, errorOfSum(number, terms))
}
