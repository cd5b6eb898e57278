package aggregate

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/seeded"
)

// axisOf has n buckets of 10 ticks from time 0, all in the past, and each with that many earlier ones in its window.
func axisOf(n, earlier int) *Axis {
	axis := &Axis{Stop: int64(10 * n), Now: 1 << 40, Second: 1, Per: 1, Earlier: earlier}
	for i := range n + 1 {
		axis.Edges = append(axis.Edges, int64(10*i))
	}
	return axis
}

func functionsOf(t require.TestingT, names ...string) (functions []Function) {
	for _, name := range names {
		f, err := Find(name)
		require.NoError(t, err)
		functions = append(functions, f.WithoutLastValue())
	}
	return functions
}

func pointsFrom(start int64, values ...float64) *column.Points {
	points := &column.Points{Values: column.Column{Type: column.Double, Float64s: values}}
	for i := range values {
		points.Times = append(points.Times, start+int64(i))
	}
	return points
}

// filled returns a bucket for each list of values.
func filled(functions []Function, lists ...[]float64) *Buckets {
	b := newBuckets(PartsOf(functions), column.Double, len(lists), &Options{})
	b.End = 1 << 40
	for i, values := range lists {
		b.AddRows(i, pointsFrom(int64(10*i), values...), 0, len(values))
	}
	return b
}

// byName returns each result's values, with nil for a null.
func byName(results []Result) map[string][]any {
	all := map[string][]any{}
	for _, result := range results {
		for row := range result.Values.Len() {
			if all[result.Name] = append(all[result.Name], nil); !result.Values.IsNull(row) {
				all[result.Name][row] = result.Values.Number(row)
			}
		}
	}
	return all
}

var (
	ofPoints = strings.Fields("avg min max sum count first last range delta variance median p25")
	// Quarters add up exactly in any order.
	someValues = rapid.SliceOfN(rapid.Map(rapid.IntRange(-40, 40), func(n int) float64 { return float64(n) / 4 }), 0, 4)
)

// plainly works out one aggregate of a list.
func plainly(name string, values []float64) any {
	n := float64(len(values))
	if name == "count" {
		return n
	}
	if n == 0 || (n == 1 && name == "variance") {
		return nil
	}
	sorted, sum, squares := slices.Sorted(slices.Values(values)), 0.0, 0.0
	for _, value := range values {
		sum, squares = sum+value, squares+value*value
	}
	at := func(share float64) float64 {
		rank := share * (n - 1)
		return sorted[int(rank)] + (rank-math.Floor(rank))*(sorted[int(math.Ceil(rank))]-sorted[int(rank)])
	}
	first, last := values[0], values[len(values)-1]
	return map[string]float64{
		"avg": sum / n, "min": at(0), "max": at(1), "sum": sum, "first": first, "last": last, "range": at(1) - at(0),
		"delta": last - first, "variance": (squares - sum*sum/n) / (n - 1), "median": at(0.5), "p25": at(0.25),
	}[name]
}

func requireNear(t require.TestingT, want, got any, about ...any) {
	if want == nil {
		require.Nil(t, got, about...)
	} else {
		require.InDelta(t, want, got, 1e-9, about...)
	}
}

func TestAMovingWindowHasThePointsOfAllItsBuckets(t *testing.T) {
	seeded.Check(t, func(rt *rapid.T) {
		lists, earlier := rapid.SliceOfN(someValues, 1, 14).Draw(rt, "buckets"), rapid.IntRange(0, 6).Draw(rt, "earlier")
		functions := functionsOf(rt, ofPoints...)
		results, err := Finish(t.Context(), filled(functions, lists...), functions, axisOf(len(lists), earlier))
		require.NoError(rt, err)
		for name, got := range byName(results) {
			for i := range lists {
				requireNear(rt, plainly(name, slices.Concat(lists[max(0, i-earlier):i+1]...)), got[i], "%s of bucket %d", name, i)
			}
		}
	})
}

func TestAPoolDoesNotDependOnTheOrderOfItsDevices(t *testing.T) {
	seeded.Check(t, func(rt *rapid.T) {
		devices := rapid.SliceOfN(rapid.SliceOfN(someValues, 3, 3), 1, 4).Draw(rt, "devices")
		functions, axis := functionsOf(rt, ofPoints...), axisOf(3, rapid.IntRange(0, 2).Draw(rt, "earlier"))
		pooled := func(devices [][][]float64) map[string][]any {
			pool, err := NewPool(limits.Unlimited(t.Context(), iotdb.Traits{}).Scratch(t.Context()), functions, column.Double, axis)
			require.NoError(rt, err)
			for _, lists := range devices {
				require.NoError(rt, pool.Add(t.Context(), filled(functions, lists...)))
			}
			results, err := pool.Finish(t.Context(), pool)
			require.NoError(rt, err)
			return byName(results)
		}
		got, shuffled := pooled(devices), pooled(rapid.Permutation(devices).Draw(rt, "order"))
		for i := range 3 {
			var all []float64
			for _, lists := range devices {
				all = append(all, slices.Concat(lists[max(0, i-axis.Earlier):i+1]...)...)
			}
			for _, name := range ofPoints {
				requireNear(rt, got[name][i], shuffled[name][i], name)
				if name != "first" && name != "last" && name != "delta" {
					requireNear(rt, plainly(name, all), got[name][i], name)
				}
			}
		}
	})
}

func TestAPoolOfSeveralTypesLosesNoDigit(t *testing.T) {
	functions := functionsOf(t, "min", "max")
	pool, err := NewPool(limits.Unlimited(t.Context(), iotdb.Traits{}).Scratch(t.Context()), functions, column.Int32, axisOf(1, 0))
	require.NoError(t, err)
	for _, values := range []column.Column{
		{Type: column.Int32, Int32s: []int32{3}}, {Type: column.Double, Float64s: []float64{3.5}}, {Type: column.Int32, Int32s: []int32{2}},
	} {
		own := newBuckets(PartsOf(functions), values.Type, 1, nil)
		own.AddRows(0, &column.Points{Times: []int64{0}, Values: values}, 0, 1)
		require.NoError(t, pool.Add(t.Context(), own))
	}
	results, err := pool.Finish(t.Context(), pool)
	require.NoError(t, err)
	assert.Equal(t, map[string][]any{"min": {2.0}, "max": {3.5}}, byName(results))
}

func TestBucketsThatAreReadInPiecesAreTheSame(t *testing.T) {
	seeded.Check(t, func(rt *rapid.T) {
		lists := rapid.SliceOfN(someValues, 2, 8).Draw(rt, "buckets")
		cut, functions := rapid.IntRange(1, len(lists)-1).Draw(rt, "cut"), functionsOf(rt, ofPoints...)
		joined := newBuckets(PartsOf(functions), column.Double, len(lists), nil)
		for _, run := range []calendar.Run{{From: cut, To: len(lists)}, {To: cut}} {
			joined.Append(run.From, filled(functions, lists...), run)
		}
		results, err := Finish(t.Context(), joined, functions, axisOf(len(lists), 0))
		require.NoError(rt, err)
		for name, got := range byName(results) {
			for i, values := range lists {
				requireNear(rt, plainly(name, values), got[i], name)
			}
		}
	})
}

func TestOnlyThePiecesAtTheEndsTellOfThePointsOutside(t *testing.T) {
	functions := functionsOf(t, "avg")
	piece := func(before, after float64) *Buckets {
		b := filled(functions, nil)
		b.Before, b.After = b.Outside(pointsFrom(-1, before)), b.Outside(pointsFrom(99, after))
		return b
	}
	joined := newBuckets(Sum, column.Double, 2, nil)
	joined.Append(0, piece(1, 20), calendar.Run{To: 1})
	joined.Append(1, piece(10, 2), calendar.Run{To: 1})
	results, err := Finish(t.Context(), joined, functions, axisOf(2, 0))
	require.NoError(t, err)
	assert.Equal(t, []float64{1}, results[0].Before.Values.Float64s)
	assert.Equal(t, []float64{2}, results[0].After.Values.Float64s)
}

func TestBucketsCountTowardTheLimitBeforeTheyAreMade(t *testing.T) {
	usage := limits.NewBudget(100).Reader(t.Context(), nil, iotdb.Traits{}).Scratch(t.Context())
	_, err := New(usage, Sum, column.Double, 100, nil)
	require.NoError(t, err)
	_, err = New(usage, Sum, column.Double, 1<<40, nil)
	assert.ErrorContains(t, err, "more than 100 values")
}
