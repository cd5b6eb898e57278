package expr

import (
	"go/token"

	"github.com/grafana/grafana-plugin-sdk-go/data"
)

// pair applies an operator to every two values of which one has all the other's labels. The rest are dropped,
// except that a lone value on each side always pairs, and loses its labels.
func pair(left, right []Value, op token.Token) (paired []Value) {
	for _, a := range left {
		for _, b := range right {
			if a.Labels.Contains(b.Labels) {
				paired = append(paired, combine(a, b, a.Labels, op))
			} else if b.Labels.Contains(a.Labels) {
				paired = append(paired, combine(a, b, b.Labels, op))
			}
		}
	}
	if len(paired) == 0 && len(left) == 1 && len(right) == 1 {
		return []Value{combine(left[0], right[0], nil, op)}
	}
	return paired
}

// combine gives a point for each time that both sides have. A number has every time.
func combine(a, b Value, labels data.Labels, op token.Token) Value {
	apply := func(x, y *float64) *float64 {
		if x == nil || y == nil {
			return nil
		}
		return new(operate(op, *x, *y))
	}
	if !a.Series && !b.Series {
		return number(labels, apply(a.Points[0], b.Points[0]))
	}
	times := a.Times
	if !a.Series {
		times = b.Times
	}
	combined, inA, inB := Value{Labels: labels, Series: true}, a.lookUp(), b.lookUp()
	for _, at := range times {
		x, hasX := inA(at.UnixNano())
		y, hasY := inB(at.UnixNano())
		if hasX && hasY {
			combined.Times, combined.Points = append(combined.Times, at), append(combined.Points, apply(x, y))
		}
	}
	return combined
}

func (v Value) lookUp() func(nanos int64) (*float64, bool) {
	if !v.Series {
		return func(int64) (*float64, bool) { return v.Points[0], true }
	}
	byTime := make(map[int64]*float64, len(v.Times))
	for i, at := range v.Times {
		byTime[at.UnixNano()] = v.Points[i]
	}
	return func(nanos int64) (*float64, bool) {
		point, ok := byTime[nanos]
		return point, ok
	}
}
