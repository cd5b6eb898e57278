package expr

import (
	"errors"
	"fmt"
)

var thresholds = map[string]struct {
	params int
	test   func(v float64, p []float64) bool
}{
	"gt":                     {1, func(v float64, p []float64) bool { return v > p[0] }},
	"lt":                     {1, func(v float64, p []float64) bool { return v < p[0] }},
	"gte":                    {1, func(v float64, p []float64) bool { return v >= p[0] }},
	"lte":                    {1, func(v float64, p []float64) bool { return v <= p[0] }},
	"eq":                     {1, func(v float64, p []float64) bool { return v == p[0] }},
	"ne":                     {1, func(v float64, p []float64) bool { return v != p[0] }},
	"within_range":           {2, func(v float64, p []float64) bool { return v > p[0] && v < p[1] }},
	"outside_range":          {2, func(v float64, p []float64) bool { return v < p[0] || v > p[1] }},
	"within_range_included":  {2, func(v float64, p []float64) bool { return v >= p[0] && v <= p[1] }},
	"outside_range_included": {2, func(v float64, p []float64) bool { return v <= p[0] || v >= p[1] }},
}

func (c command) threshold(input []Value) ([]Value, error) {
	if len(c.Conditions) != 1 {
		return nil, errors.New("A threshold needs exactly one condition.")
	}
	evaluator := c.Conditions[0].Evaluator
	threshold, known := thresholds[evaluator.Type]
	if !known || len(evaluator.Params) < threshold.params {
		return nil, fmt.Errorf("There is no threshold %q with %d parameters.", evaluator.Type, len(evaluator.Params))
	}
	return mapPoints(input, func(v float64) float64 { return truth(threshold.test(v, evaluator.Params)) }), nil
}
