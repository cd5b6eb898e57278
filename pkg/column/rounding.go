package column

import "math"

// Epsilon is the most by which one operation on doubles can be off, as a share of its result.
const Epsilon = 0x1p-53

// ErrorOfSum bounds the rounding error in a number that comes from adding up
// terms. The spare ones cover the operations around the sum.
func ErrorOfSum(number float64, terms int64) float64 {
	const spare = 16
	return math.Abs(number) * Epsilon * float64(terms+spare)
}

// RoundedSum removes the rounding error from a number that comes from adding up terms.
func RoundedSum(number float64, terms int64) float64 {
	return WithoutRoundingError(number, ErrorOfSum(number, terms))
}

// Add returns a + b as the decimals that they were written as add up: 72.5 - 72.4 is 0.1.
func Add(a, b float64) float64 {
	return WithoutRoundingError(a+b, 2*Epsilon*(math.Abs(a)+math.Abs(b)))
}

// WithoutRoundingError returns a much shorter decimal if one lies within the
// error, and else the number. Sixty readings of 72.4 add up to a mean of
// 72.40000000000003, which would fire a rule on "above 72.4".
func WithoutRoundingError(number, bound float64) float64 {
	if number == 0 {
		return 0
	}
	// Such decimals lie a thousand times further apart than the error, so few numbers are near one by chance.
	_, exponent := math.Frexp(bound * 1000)
	places := int(float64(-exponent) * (math.Ln2 / math.Ln10))
	if places < 1 {
		return number
	}
	// Doubles hold the powers of ten exactly up to this one.
	const mostPlaces = 22
	scale := math.Pow10(min(places, mostPlaces))
	if rounded := math.Round(number*scale) / scale; math.Abs(rounded-number) <= bound {
		return rounded + 0 // Adding zero turns -0 into 0.
	}
	return number
}

// Distance returns to - from. Two times in nanoseconds, or two large counters, can lie further apart than an int64
// holds, and closer together than a double tells apart.
func Distance(from, to int64) float64 {
	if to < from {
		return -float64(uint64(from - to))
	}
	return float64(uint64(to - from))
}
