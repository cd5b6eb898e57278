package builder

import (
	"cmp"
	"flag"
	"fmt"
	"maps"
	"math"
	"os"
	"slices"
	"strings"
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

// draw is one random query.
type draw struct {
	from, to            int64
	fields              []string
	read                string
	where, carry, whole bool
	computed            bool
	onlySite, merge     string
	aggregates          []string
	interval, fill      string
	offset, fillFor     time.Duration
	zone                string
	pixels              int64
}

// overLatePoints are rare draws: the table model fails to aggregate the first, and 0.12 loses a point of the second.
var overLatePoints = []draw{
	{from: 1730399400000, to: 1730411339999, fields: []string{"d", "i", "b"}, read: "aggregate", aggregates: []string{"avg"},
		interval: "1d", zone: "Asia/Kolkata", fill: "zero", merge: "site", carry: true, pixels: 1000},
	{from: 1730399040000, to: 1730852760000, fields: []string{"f"}, read: "aggregate", aggregates: []string{"avg"},
		interval: "1h", zone: "UTC", fill: "previous", merge: "site", pixels: 7},
}

func drawQuery(t *rapid.T) draw {
	one := func(label string, choices ...string) string { return rapid.SampledFrom(choices).Draw(t, label) }
	d := draw{
		fields: rapid.SliceOfNDistinct(rapid.SampledFrom(fieldNames), 1, 3, rapid.ID).Draw(t, "fields"),
		read:   one("read", "aggregate", "aggregate", "aggregate", "auto", "raw", "latest"),
		where:  one("where", "no", "no", "yes") == "yes", carry: rapid.Bool().Draw(t, "carry"),
		onlySite: one("site", "", "", "north"), pixels: rapid.SampledFrom([]int64{7, 25, 1000}).Draw(t, "pixels"),
	}
	d.computed = rapid.Bool().Draw(t, "computed")
	reach := rapid.SampledFrom([]int64{2 * hour, 2 * day, 20 * day}).Draw(t, "reach")
	middle := rapid.SampledFrom(hotSpots).Draw(t, "middle")
	d.from = middle - rapid.Int64Range(0, reach/minute).Draw(t, "before")*minute
	d.to = middle + rapid.Int64Range(1, reach/minute).Draw(t, "after")*minute - rapid.Int64Range(0, 1).Draw(t, "short")
	if d.read != "aggregate" {
		return d
	}
	d.aggregates = rapid.SliceOfNDistinct(rapid.SampledFrom(strings.Fields(
		"avg min max sum count first last increase rate timeAvg timeOn age range stddev variance changes")), 1, 3, rapid.ID).Draw(t, "aggregates")
	if d.interval = one("interval", "1h", "15m", "6h", "1d", "1w", "1mo", "range"); reach > 2*day && d.interval == "15m" {
		d.interval = "1d"
	}
	if d.interval == "1d" || d.interval == "1mo" {
		d.offset = rapid.SampledFrom([]time.Duration{0, 7 * time.Hour}).Draw(t, "offset")
	}
	d.zone = one("zone", "Europe/Berlin", "UTC", "Asia/Kolkata", "Australia/Lord_Howe", "America/New_York")
	d.fill, d.merge = one("fill", "none", "none", "previous", "linear", "zero"), one("merge", "", "", "site", "all")
	d.fillFor = rapid.SampledFrom([]time.Duration{0, 2 * time.Hour}).Draw(t, "fillFor")
	d.whole = one("whole", "no", "no", "yes") == "yes"
	return d
}

func (w *world) stored(d draw) rig.JSON {
	q := rig.JSON{
		"model": w.model, "read": d.read, "carryIn": d.carry, "aggregates": d.aggregates, "interval": d.interval, "timezone": d.zone,
		"fill": d.fill, "wholeBuckets": d.whole, "offset": fmt.Sprint(d.offset.Hours(), "h"), "fillFor": fmt.Sprint(d.fillFor.Hours(), "h"),
	}
	if d.where {
		q["where"] = "d > -5 or d < -30"
	}
	if d.where && d.computed && w.server.Major > 0 {
		// The server cannot apply this one while it scans, and takes another plan.
		q["where"] = "d + 5 > 0 or d + 30 < 0"
	}
	if w.model == "table" {
		q["table"], q["columns"], q["splitBy"] = w.root, d.fields, map[string][]string{"site": {"site"}, "all": {}}[d.merge]
		if d.onlySite != "" {
			q["filters"] = []rig.JSON{{"key": "site", "operator": "=", "value": d.onlySite}}
		}
		return q
	}
	var patterns []string
	for _, field := range d.fields {
		patterns = append(patterns, w.root+".*.*."+field)
	}
	q["series"], q["level"] = patterns, map[string]any{"site": 3, "all": 2}[d.merge]
	if d.onlySite != "" {
		q["filters"] = []rig.JSON{{"key": "device", "operator": "=~", "value": ".*[.]" + d.onlySite + "[.].*"}}
	}
	return q
}

// line is the devices that feed one series of the answer.
type line struct {
	field   string
	labels  map[string]string
	members [][]point
}

func (w *world) lines(d draw) map[string]*line {
	lines := map[string]*line{}
	for _, dev := range w.devices {
		for _, field := range d.fields {
			if d.onlySite != "" && dev.site != d.onlySite {
				continue
			}
			labels := map[string]map[string]string{"": {"site": dev.site, "unit": dev.unit}, "site": {"site": dev.site}, "all": {}}[d.merge]
			if w.model == "tree" {
				path := w.root + "." + cmp.Or(labels["site"], "*") + "." + cmp.Or(labels["unit"], "*")
				labels = map[string]string{"device": strings.Replace(path, "root.t.", map[bool]string{true: "root.t.", false: "root.*."}[d.merge == ""], 1)}
				if d.merge == "site" {
					labels["device"] = "root.*.*." + dev.site + ".*"
				}
			}
			if len(d.fields) > 1 {
				labels["measurement"] = field
			}
			points := slices.DeleteFunc(slices.Clone(dev.fields[field]), func(p point) bool {
				there := between(dev.fields["d"], p.at, p.at)
				return d.where && (len(there) == 0 || (there[0].number() <= -5 && there[0].number() >= -30))
			})
			key := fmt.Sprint(labels)
			lines[key] = cmp.Or(lines[key], &line{field: field, labels: labels})
			lines[key].members = append(lines[key].members, points)
		}
	}
	return lines
}

// expected is a series: for each row, its time and the values that would be right.
type expected struct {
	times  []int64
	values [][]any
}

func lastOf(points []point, last int64) *point {
	if before := between(points, 0, last); len(before) > 0 {
		return &before[len(before)-1]
	}
	return nil
}

func expectPoints(d draw, all []point) (want expected) {
	points := between(all, d.from, d.to)
	if before := lastOf(all, d.from-1); d.carry && before != nil && (len(points) == 0 || points[0].at != d.from) {
		points = append([]point{{d.from, before.value}}, points...)
	}
	if last := lastOf(all, d.to); d.read == "latest" && last != nil {
		points = []point{*last}
	}
	for _, p := range points {
		want.times, want.values = append(want.times, p.at), append(want.values, []any{p.value})
	}
	return want
}

func expectAggregate(d draw, l *line, aggregate string) (want expected) {
	var histories []history
	var carried, latest []point
	for _, points := range l.members {
		h := history{points: between(points, d.from, d.to)}
		if before := lastOf(points, d.from-1); d.carry && before != nil {
			h.carried, carried = before, append(carried, *before)
		}
		if last := lastOf(points, d.to); last != nil {
			latest = append(latest, *last)
		}
		histories = append(histories, h)
	}
	newest := func(points []point) (at int64) {
		for _, p := range points {
			at = max(at, p.at)
		}
		return at
	}
	timed := d.interval != "range" && !slices.Equal(d.aggregates, []string{"age"})
	if aggregate == "age" {
		if len(latest) > 0 {
			want = expected{map[bool][]int64{true: {d.to}}[timed], [][]any{{float64(d.to-newest(latest)) / 1000}}}
		}
		return want
	}
	zone, _ := time.LoadLocation(d.zone)
	buckets := bucketsOf(d.from, d.to, d.interval, d.offset, zone)
	values := make([][]any, len(buckets))
	for i, bucket := range buckets {
		values[i] = valueOf(aggregate, histories, bucket, d.from, d.to)
	}
	kind, seed := "number", []any(nil)
	if slices.Contains([]string{"min", "max", "first", "last"}, aggregate) {
		kind = cmp.Or(map[string]string{"b": "boolean", "s": "text"}[l.field], kind)
		seed = statisticOf(aggregate, carried)
	} else if aggregate == "avg" {
		seed = statisticOf(aggregate, carried)
	}
	for i, value := range fill(d.fill, values, buckets, seed, newest(carried), d.fillFor.Milliseconds(), kind) {
		if !d.whole || (buckets[i].start >= d.from && buckets[i].end <= d.to+1) {
			if want.values = append(want.values, value); timed {
				want.times = append(want.times, buckets[i].start)
			}
		}
	}
	return want
}

func (w *world) expect(d draw) map[string]expected {
	all := map[string]expected{}
	for key, l := range w.lines(d) {
		if d.read != "aggregate" {
			all[key] = expectPoints(d, l.members[0])
		}
		for _, aggregate := range d.aggregates {
			labels := maps.Clone(l.labels)
			if len(d.aggregates) > 1 {
				labels["aggregate"] = aggregate
			}
			// Under a condition on values, a table's devices are known only from their rows.
			unseen := w.model == "table" && d.where && d.merge != "all" && (aggregate == "count" || d.fill == "zero") &&
				len(between(slices.Concat(l.members...), d.from, d.to)) == 0
			if unseen {
				all[fmt.Sprint(labels)] = expected{times: []int64{optional}}
			} else if l.field != "s" || slices.Contains([]string{"count", "first", "last", "age", "changes"}, aggregate) {
				all[fmt.Sprint(labels)] = expectAggregate(d, l, aggregate)
			}
		}
	}
	maps.DeleteFunc(all, func(_ string, e expected) bool {
		return !e.optional() && !slices.ContainsFunc(e.values, func(v []any) bool { return v != nil })
	})
	return all
}

const optional = -1

func (e expected) optional() bool { return slices.Equal(e.times, []int64{optional}) }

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
		return got == want || (numbers && math.Abs(a-b) <= 1e-7*max(1, math.Abs(b)))
	})
}

// checkReduced holds a reduced series to its promises: few, real, and with the ends and the extremes.
func checkReduced(t *rapid.T, d draw, got rig.SeriesView, all expected) {
	require.LessOrEqual(t, len(got.Times), 4*int(d.pixels))
	require.True(t, slices.IsSorted(got.Times))
	for i, at := range got.Times {
		row := slices.Index(all.times, at)
		require.True(t, row >= 0 && isOneOf(valueAt(got, i), all.values[row]), "the point at %d is not real", at)
	}
	require.Equal(t, all.times[0], got.Times[0])
	require.Equal(t, all.times[len(all.times)-1], got.Times[len(got.Times)-1])
	if _, numbers := all.values[0][0].(float64); !numbers {
		return
	}
	// Within a pixel or so of each point, something at least as high and something as low is drawn.
	near := 2 * (d.to - d.from) / d.pixels
	for row, at := range all.times {
		low, high := math.Inf(1), math.Inf(-1)
		for i, shown := range got.Times {
			if shown >= at-near && shown <= at+near {
				low, high = min(low, *got.Values[i]), max(high, *got.Values[i])
			}
		}
		value := all.values[row][0].(float64)
		require.True(t, low <= value && value <= high, "the point at %d lies outside what is drawn", at)
	}
}

func TestEveryReadAgreesWithArithmetic(t *testing.T) {
	for _, model := range []string{"tree", "table"} {
		t.Run(model, func(t *testing.T) {
			t.Parallel()
			servers := map[string][]rig.Server{"tree": {rig.V2, rig.V2Micro, rig.V2Nano, rig.V012}, "table": rig.AllV2}[model]
			rig.Each(t, servers, func(t *testing.T, s rig.Server) {
				w, source := newWorld(t, s, model), rig.Open(t, s)
				check := func(rt *rapid.T, d draw) {
					request := rig.Millis(d.from, d.to)
					request.MaxDataPoints = d.pixels
					response := source.Query(request, w.stored(d))
					require.NoError(rt, response.Error, w.stored(d))
					rt.Log(rig.Executed(response))
					compare(rt, d, rig.Series(t, response), w.expect(d))
				}
				passed := false
				rapid.Check(t, func(rt *rapid.T) {
					for i := 0; i < len(overLatePoints) && !passed; i++ {
						check(rt, overLatePoints[i])
					}
					passed = true
					check(rt, drawQuery(rt))
				})
			})
		})
	}
}

func compare(t *rapid.T, d draw, got []rig.SeriesView, want map[string]expected) {
	for _, series := range got {
		key := fmt.Sprint(series.Labels)
		e, wanted := want[key]
		require.True(t, wanted, "%s should not be in the answer", key)
		delete(want, key)
		if inRange := len(e.times); e.optional() {
			continue
		} else if d.read == "auto" && int64(inRange) > d.pixels && len(series.Times) != inRange {
			checkReduced(t, d, series, e)
			continue
		}
		require.Equal(t, e.times, series.Times, key)
		require.Len(t, series.Raw, len(e.values), key)
		for i, right := range e.values {
			require.True(t, isOneOf(valueAt(series, i), right), "%s, row %d: got %v, want %v", key, i, valueAt(series, i), right)
		}
	}
	maps.DeleteFunc(want, func(_ string, e expected) bool { return e.optional() })
	require.Empty(t, slices.Collect(maps.Keys(want)), "series are missing")
}
