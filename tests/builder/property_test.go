package builder

import (
	"flag"
	"fmt"
	"math"
	"os"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

// TestMain seeds the property tests. -rapid.seed and -rapid.checks look further.
func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1")
	_ = flag.Set("rapid.checks", "120")
	_ = flag.Set("rapid.nofailfile", "true")
	os.Exit(m.Run())
}

func eachModel(t *testing.T, test func(t *testing.T, s rig.Server, model string)) {
	for model, servers := range map[string][]rig.Server{"tree": {rig.V2, rig.V2Micro, rig.V2Nano, rig.V012}, "table": rig.AllV2} {
		t.Run(model, func(t *testing.T) {
			t.Parallel()
			rig.Each(t, servers, func(t *testing.T, s rig.Server) { test(t, s, model) })
		})
	}
}

func TestEveryReadAgreesWithArithmetic(t *testing.T) {
	seed := flag.Lookup("rapid.seed").Value.(flag.Getter).Get().(uint64)
	eachModel(t, func(t *testing.T, s rig.Server, model string) {
		w, source := newLargeWorld(t, s, model, seed), rig.Open(t, s)
		rapid.Check(t, func(rt *rapid.T) { w.check(t, rt, source, drawQuery(rt)) })
	})
}

// These draws are rare: the table model fails to aggregate the first, and 0.12 loses a point of the second.
func TestReadsOverLatePointsAgreeWithArithmetic(t *testing.T) {
	eachModel(t, func(t *testing.T, s rig.Server, model string) {
		w, source := newSmallWorld(t, s, model), rig.Open(t, s)
		w.check(t, t, source, draw{
			from: 1730399400000, to: 1730411339999, fields: []string{"d", "i", "b"}, read: "aggregate", aggregates: []string{"avg"},
			interval: "1d", zone: "Asia/Kolkata", fill: "zero", merge: "site", carry: true, pixels: 1000,
		})
		w.check(t, t, source, draw{
			from: 1730399040000, to: 1730852760000, fields: []string{"f"}, read: "aggregate", aggregates: []string{"avg"},
			interval: "1h", zone: "UTC", fill: "previous", merge: "site", pixels: 7,
		})
	})
}

// On this data, the server's date_bin leaves out six of a device's seven points in one bucket.
func TestBucketsThatTheServerLosesPointsOf(t *testing.T) {
	t.Parallel()
	w := newLargeWorld(t, rig.V2, "table", 147708459817)
	w.check(t, t, rig.Open(t, rig.V2), draw{
		from: 1730010600000, to: 1730442599999, fields: []string{"l"}, read: "aggregate", aggregates: []string{"last"},
		interval: "6h", zone: "Asia/Kolkata", fill: "none", pixels: 1000,
	})
}

// reporter is a *testing.T or a *rapid.T.
type reporter interface {
	require.TestingT
	Log(args ...any)
}

// check runs a query. The plugin reads its own clock, so a value may lie between those for the query's start and end.
func (w *world) check(t *testing.T, report reporter, source *rig.DataSource, d draw) {
	request := rig.Millis(d.from, d.to)
	request.MaxDataPoints = d.pixels
	early, late := d, d
	early.now = time.Now().UnixMilli()
	response := source.Query(request, w.stored(d))
	late.now = time.Now().UnixMilli()
	if early.now/minute != late.now/minute && d.to > early.now {
		w.check(t, report, source, d) // A bucket may have begun meanwhile.
		return
	}
	require.NoError(report, response.Error, w.stored(d))
	report.Log(w.stored(d), d.from, d.to, early.now, "\n", rig.Executed(response))

	lines := w.lines(d)
	want, wantLate := w.expect(early, lines), w.expect(late, lines)
	for _, series := range rig.Series(t, response) {
		key := fmt.Sprint(series.Labels)
		require.True(report, want[key].values != nil, "%s should not be in the result", key)
		compare(report, d, series, want[key], wantLate[key])
		delete(want, key)
	}
	for key, missing := range want {
		require.True(report, missing.optional, "%s is missing", key)
	}
}

func compare(t reporter, d draw, got rig.SeriesView, early, late expected) {
	if d.read == "auto" && int64(len(early.times)) > d.pixels && len(got.Times) != len(early.times) {
		checkDownsampled(t, d, got, early)
		return
	}
	require.Len(t, got.Times, len(early.times), got.Labels)
	for i, at := range got.Times {
		if at < early.times[i] || at > late.times[i] {
			require.Fail(t, "wrong time", "%v, row %d: got %d, want %d", got.Labels, i, at, early.times[i])
		}
	}
	require.Equal(t, len(early.values), len(got.Raw), got.Labels)
	for i, right := range early.values {
		value := valueAt(got, i)
		if !isOneOf(value, right) && !isOneOf(value, late.values[i]) && !isBetween(value, right, late.values[i]) {
			require.Fail(t, "wrong value", "%v, row %d: got %v, want %v", got.Labels, i, value, right)
		}
	}
}

func valueAt(s rig.SeriesView, i int) any {
	switch s.Raw[i].(type) {
	case nil, bool, string:
		return s.Raw[i]
	}
	return *s.Values[i]
}

func isOneOf(got any, right []any) bool {
	return (got == nil && right == nil) || slices.ContainsFunc(right, func(want any) bool {
		a, numbers := got.(float64)
		b, _ := want.(float64)
		return got == want || (numbers && math.Abs(a-b) <= 1e-7*max(1, math.Abs(b))) || (math.IsNaN(a) && math.IsNaN(b))
	})
}

func isBetween(got any, early, late []any) bool {
	number, isNumber := got.(float64)
	if !isNumber || len(early) != 1 || len(late) != 1 {
		return false
	}
	a, b := point{value: early[0]}.number(), point{value: late[0]}.number()
	return min(a, b) <= number && number <= max(a, b)
}

// checkDownsampled holds a downsampled series to its promises: few, real, and with the ends and the extremes.
func checkDownsampled(t reporter, d draw, got rig.SeriesView, all expected) {
	require.LessOrEqual(t, len(got.Times), 4*int(d.pixels))
	require.True(t, slices.IsSorted(got.Times))
	var shown []point
	for i, at := range got.Times {
		row, found := slices.BinarySearch(all.times, at)
		require.True(t, found && isOneOf(valueAt(got, i), all.values[row]), "%v: the point at %d is not real", got.Labels, at)
		shown = append(shown, point{at: at, value: valueAt(got, i)})
	}
	require.Equal(t, all.times[0], got.Times[0], got.Labels)
	require.Equal(t, all.times[len(all.times)-1], got.Times[len(got.Times)-1], got.Labels)
	shown = only(shown, point.usable)
	// Within a pixel or so of each point, something at least as high and something as low is drawn.
	near := 2 * (d.to - d.from) / d.pixels
	for row, at := range all.times {
		value, isNumber := all.values[row][0].(float64)
		low, high := math.Inf(1), math.Inf(-1)
		for _, p := range between(shown, at-near, at+near) {
			low, high = min(low, p.number()), max(high, p.number())
		}
		if isNumber && (value < low || value > high) {
			require.Fail(t, "lost spike", "%v: the point at %d lies outside what is drawn", got.Labels, at)
		}
	}
}
