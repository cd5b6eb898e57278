package expr

import (
	"fmt"
	"math"
	"slices"
)

// reducers take at least one point, none of them NaN.
var reducers = map[string]func([]float64) float64{
	"sum":  sum,
	"mean": func(points []float64) float64 { return sum(points) / float64(len(points)) },
	"min":  slices.Min[[]float64],
	"max":  slices.Max[[]float64],
	"median": func(points []float64) float64 {
		sorted := slices.Sorted(slices.Values(points))
		return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
	},
}

func sum(points []float64) (total float64) {
	for _, point := range points {
		total += point
	}
	return total
}

func (c command) reduce(input []Value) ([]Value, error) {
	if _, known := reducers[c.Reducer]; !known && c.Reducer != "last" && c.Reducer != "count" {
		return nil, fmt.Errorf("There is no reducer %q.", c.Reducer)
	}
	if !slices.Contains([]string{"", "dropNN", "replaceNN"}, c.Settings.Mode) {
		return nil, fmt.Errorf("There is no reducer mode %q. Use dropNN or replaceNN.", c.Settings.Mode)
	}
	var reduced []Value
	for _, v := range input {
		points := c.clean(v.Points...)
		if v.Series {
			points = append(c.clean(reducePoints(c.Reducer, points)), nil)
		}
		// A series that is dropped whole leaves a null. A dropped number leaves nothing.
		if len(points) > 0 {
			reduced = append(reduced, number(v.Labels, points[0]))
		}
	}
	return reduced, nil
}

// clean drops or replaces what is not a finite number. The default, strict mode keeps it.
func (c command) clean(points ...*float64) (kept []*float64) {
	for _, point := range points {
		switch {
		case c.Settings.Mode == "" || isNumber(point):
			kept = append(kept, point)
		case c.Settings.Mode == "replaceNN":
			kept = append(kept, &c.Settings.ReplaceWithValue)
		}
	}
	return kept
}

func isNumber(point *float64) bool {
	return point != nil && !math.IsNaN(*point) && !math.IsInf(*point, 0)
}

func reducePoints(reducer string, points []*float64) *float64 {
	switch {
	case reducer == "count":
		return new(float64(len(points)))
	case len(points) == 0 && reducer != "sum":
		return new(math.NaN())
	case reducer == "last":
		return points[len(points)-1]
	}
	plain := make([]float64, len(points))
	for i, point := range points {
		if point == nil || math.IsNaN(*point) {
			return new(math.NaN())
		}
		plain[i] = *point
	}
	return new(reducers[reducer](plain))
}
