package column

import (
	"math"
	"strconv"
	"testing"
)

func TestAFloatIsWidenedToTheDecimalThatItPrintsAs(t *testing.T) {
	// The step is odd, so that every last digit of the mantissa comes.
	for bits := math.Float32bits(1e-4); bits < math.Float32bits(1e8); bits += 1009 {
		for _, value := range []float32{math.Float32frombits(bits), -math.Float32frombits(bits &^ 0xfff)} {
			want, _ := strconv.ParseFloat(strconv.FormatFloat(float64(value), 'g', -1, 32), 64)
			if got := Widen(value); got != want {
				t.Fatalf("%v: got %v", want, got)
			}
		}
	}
}
