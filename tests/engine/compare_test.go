package engine

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

// downsampled marks a series that says it is.
type downsampled struct{}

// isClose allows for the precision of the stored type, or of a sum in another order.
func (d draw) isClose(a, b float64) bool {
	precision := 1e-9
	if d.hasFormulas || slices.Contains(d.signals, "flow") {
		precision = 2e-6
	}
	// A FLOAT's last digit weighs more in the small differences that a spread is made of.
	if slices.ContainsFunc(d.calls, func(c call) bool { return c.aggregate == "variance" || c.aggregate == "stddev" }) && precision > 1e-9 {
		precision = 1e-4
	}
	return math.Abs(a-b) <= precision*max(10, math.Abs(b))
}

// agrees takes any number between the two that are right at the query's start and end.
func (d draw) agrees(got, early, late any) bool {
	if _, isText := early.(string); isText || !usable(early) || !usable(got) {
		return got == early || got == late || (!usable(got) && !usable(early))
	}
	low, high := min(number(early), number(late)), max(number(early), number(late))
	return d.isClose(number(got), max(low, min(number(got), high)))
}

// compare takes a missing series for one of nulls.
func (d draw) compare(t *rapid.T, p plant, got, early, late result) {
	for key := range got {
		if early[key] == nil {
			t.Fatalf("%s: %v should not be in the result: %v", p.name, key, got[key])
		}
	}
	for key, want := range early {
		if d.read == "raw" || d.read == "auto" {
			d.compareLine(t, fmt.Sprint(p.name, ": ", key), got[key], want)
			continue
		}
		for _, at := range slices.Concat(slices.Sorted(maps.Keys(want)), slices.Sorted(maps.Keys(got[key]))) {
			if _, isRow := want[at]; !isRow || !d.agrees(got[key][at], want[at], late[key][at]) {
				t.Fatalf("%s: %v at %d: got %v, want %v", p.name, key, at, got[key][at], want[at])
			}
		}
	}
}

func (d draw) compareLine(t *rapid.T, name string, got, want values) {
	// A step that is repeated at the present is at the plugin's own idea of that.
	for at, value := range got {
		if _, isRow := want[at]; !isRow && at > d.now && at < d.now+minute && d.steps && value == want[d.now] {
			got[d.now] = value
			delete(got, at)
		}
	}
	_, isDownsampled := got[timeless]
	delete(got, timeless)
	var drawn, real []point
	for _, at := range slices.Sorted(maps.Keys(got)) {
		if drawn = append(drawn, point{at, got[at]}); usable(got[at]) && (want[at] == gap{} || !d.agrees(got[at], want[at], want[at])) {
			t.Fatalf("%s at %d: got %v, want %v", name, at, got[at], want[at])
		}
	}
	for _, at := range slices.Sorted(maps.Keys(want)) {
		switch last := lastAt(drawn, at); {
		case want[at] != gap{}:
			real = append(real, point{at, want[at]})
			if !isDownsampled && !usable(got[at]) {
				t.Fatalf("%s lacks the point at %d", name, at)
			}
		case !isDownsampled && last >= 0 && usable(drawn[last].value):
			t.Fatalf("%s has no gap at %d", name, at)
		}
	}
	if isDownsampled && real != nil {
		d.compareDownsampled(t, name, drawn, real)
	}
}

// compareDownsampled holds a downsampled series to its promises: few points, with the ends and the extremes.
func (d draw) compareDownsampled(t *rapid.T, name string, drawn, real []point) {
	require.True(t, d.read == "auto" && len(drawn) <= 4*int(d.pixels), "%s has %d points", name, len(drawn))
	drawn = slices.DeleteFunc(drawn, func(p point) bool { return !usable(p.value) })
	require.Equal(t, real[len(real)-1].at, drawn[len(drawn)-1].at, name)
	if _, isNumber := real[0].value.(float64); !isNumber {
		return
	}
	require.Equal(t, real[0].at, drawn[0].at, name)
	// Within a pixel or so of each point, something at least as high and something as low is drawn.
	near := 2 * (d.to - d.from) / d.pixels
	for _, p := range real {
		around := drawn[lastAt(drawn, p.at-near-1)+1 : lastAt(drawn, p.at+near)+1]
		isAbove := func(other point) bool { return number(other.value) >= number(p.value) }
		isBelow := func(other point) bool { return number(other.value) <= number(p.value) }
		if !slices.ContainsFunc(around, isAbove) || !slices.ContainsFunc(around, isBelow) {
			t.Fatalf("%s: the point at %d lies outside what is drawn", name, p.at)
		}
	}
}
