package formula

import (
	"cmp"
	"math"
)

// integerOperators give false where the result does not fit an int64.
var integerOperators = map[string]func(a, b int64) (int64, bool){
	"+": func(a, b int64) (int64, bool) { return a + b, (a+b > a) == (b > 0) },
	"-": func(a, b int64) (int64, bool) { return a - b, (a-b < a) == (b > 0) },
	"*": func(a, b int64) (int64, bool) {
		return a * b, math.Abs(float64(a)*float64(b)) < 1<<62 || b == 1 || a == 1
	},
	"%": func(a, b int64) (int64, bool) { return a % cmp.Or(b, 1), b != 0 },
}

// onIntegers applies an operator to whole integers, if both arguments and all results are such.
func onIntegers(operator string, args []vector) (out vector, isExact bool) {
	apply := integerOperators[operator]
	if apply == nil || args[0].integers == nil || args[1].integers == nil {
		return out, false
	}
	a, b := args[0], args[1]
	out = vector{numbers: make([]float64, len(a.numbers)), integers: make([]int64, len(a.numbers))}
	for row := range out.numbers {
		if out.numbers[row] = math.NaN(); math.IsNaN(a.numbers[row]) || math.IsNaN(b.numbers[row]) {
			continue
		}
		if out.integers[row], isExact = apply(a.integers[row], b.integers[row]); !isExact {
			return out, false
		}
		out.numbers[row] = float64(out.integers[row])
	}
	return out, true
}
