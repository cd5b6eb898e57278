package held

import (
	"cmp"
	"flag"
	"fmt"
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

// TestMain seeds the property test. -rapid.seed and -rapid.checks look further.
func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1")
	_ = flag.Set("rapid.checks", "80")
	_ = flag.Set("rapid.nofailfile", "true")
	os.Exit(m.Run())
}

func TestHeldValuesAgreeWithArithmetic(t *testing.T) {
	seed := flag.Lookup("rapid.seed").Value.(flag.Getter).Get().(uint64)
	for name, server := range map[string]rig.Server{"tree": rig.V2, "tree-0.12": rig.V012, "table": rig.V2, "table-ns": rig.V2Nano} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			p := newPlant(t, server, strings.HasPrefix(name, "table"))
			w := newWorld(p, seed)
			rapid.Check(t, func(rt *rapid.T) { w.check(rt, p, drawQuery(rt)) })
		})
	}
}

func (w world) check(t *rapid.T, p *plant, d draw) {
	to := millisOf(d.stop + d.shift)
	if !d.inclusive {
		to--
	}
	t.Logf("%+v", d)
	response := p.Query(rig.Millis(millisOf(d.from+d.shift), to), p.stored(d))
	require.NoError(t, response.Error)
	if d.read == "episodes" {
		w.checkEpisodes(t, d, rig.Table(p.t, response))
		return
	}
	candidates, isDecided := rank(d, w.candidates(d))
	if !isDecided {
		return
	}
	want, got := expectSeries(d, candidates), map[seriesKey]values{}
	for _, s := range rig.Series(p.t, response) {
		key := keyOf(d, s)
		require.True(t, want[key] != nil && got[key] == nil, "%v should not be in the result", key)
		require.True(t, slices.IsSorted(s.Times))
		got[key] = valuesOf(d, s)
	}
	for key := range want {
		for _, times := range []values{want[key], got[key]} {
			for s := range times {
				if !agrees(got[key][s], want[key][s]) {
					t.Fatalf("%v at %d: got %v, want %v", key, s, got[key][s], want[key][s])
				}
			}
		}
	}
	if d.read == "raw" {
		for _, c := range candidates {
			checkGaps(t, d, c, got[c.key])
		}
	}
}

func keyOf(d draw, s rig.SeriesView) seriesKey {
	key := seriesKey{ownerOf(s.Labels), s.Labels[d.byValue], cmp.Or(s.Labels["measurement"], d.signals[0]), s.Labels["aggregate"]}
	if d.formula != "" {
		key.signal, key.aggregate = d.signals[0], strings.TrimSuffix(s.Labels["measurement"], "(f)")
	}
	if len(d.aggregates) == 1 {
		key.aggregate = d.aggregates[0]
	}
	return key
}

func secondOf(d draw, millis int64) int { return int((millis-start)/second) - d.shift }

func valuesOf(d draw, s rig.SeriesView) values {
	all := values{}
	for i, value := range s.Raw {
		if s.Values != nil && value != nil {
			value = *s.Values[i]
		}
		if s.Times == nil || d.read == "latest" {
			all[timeless] = value
		} else {
			all[secondOf(d, s.Times[i])] = value
		}
	}
	return all
}

func agrees(got, want any) bool {
	if integer, isInteger := got.(int64); isInteger {
		got = float64(integer)
	}
	switch want.(type) {
	case nil:
		return !usable(got)
	case unknown:
		return true
	case zeroOrNull:
		return number(got) == 0
	case string:
		return got == want
	}
	return got != nil && math.Abs(number(got)-number(want)) <= 1e-9*max(1, math.Abs(number(want)))
}

// checkGaps makes sure that no line is drawn across a second in which the conditions are false.
func checkGaps(t *rapid.T, d draw, c candidate, got values) {
	isDrawn := false
	for s := d.from; s <= d.last(); s++ {
		if value, isRow := got[s]; isRow {
			isDrawn = usable(value)
		}
		if isDrawn && (c.group[s] != c.key.value || (d.steps && c.held[s] == nil)) {
			t.Fatalf("%v has no gap at %d", c.key, s)
		}
	}
}

func (w world) checkEpisodes(t *rapid.T, d draw, table rig.TableView) {
	d.carryIn = true
	rows := map[string]map[string]any{}
	for _, values := range table.Rows {
		row := map[string]any{}
		for i, value := range values {
			if at, isTime := value.(time.Time); isTime {
				value = float64(secondOf(d, at.UnixMilli()))
			}
			row[table.Columns[i]] = value
		}
		machine := ownerOf(map[string]string{"device": fmt.Sprint(cmp.Or(row["Device"], row["machine"]))})
		rows[fmt.Sprint(machine, row["time"])] = row
	}
	count := 0
	for _, machine := range machines {
		group := groupsOf(d, w[machine])
		var tracks []track
		for _, name := range d.signals {
			tracks = append(tracks, trackOf(d, w[machine], name, group))
		}
		for _, e := range episodesOf(d, group) {
			count++
			want := map[string]any{"timeEnd": float64(e.stop), "duration": float64(e.stop - e.from), "cut": cutOf(d, e, group)}
			if d.byValue != "" {
				want[d.byValue] = e.group
			}
			for i, name := range d.signals {
				addEpisodeValues(want, d, e, name, tracks[i])
			}
			row := rows[fmt.Sprint(machine, e.from)]
			for name, value := range want {
				if !agrees(row[name], value) {
					t.Fatalf("%s of %s from %d: got %v, want %v", name, machine, e.from, row, value)
				}
			}
		}
	}
	require.Equal(t, count, len(table.Rows))
}

func addEpisodeValues(want map[string]any, d draw, e episode, name string, t track) {
	end := e.stop
	if end == d.stop {
		end = d.last() + 1
	}
	for _, aggregate := range d.aggregates {
		column := aggregate + "(" + name + ")"
		if t.isFormula {
			column = aggregate + "(f)"
		}
		if name != "state" || slices.Contains(anyType, aggregate) {
			want[column] = t.aggregate(d, aggregate, e.group, e.from, end)
		}
	}
}

func cutOf(d draw, e episode, group signal) string {
	atStart := e.from == d.from && group[d.from-1] == e.group
	atEnd := e.stop == d.stop && group[d.last()] == e.group
	switch {
	case atStart && atEnd:
		return "both"
	case atStart:
		return "start"
	case atEnd:
		return "end"
	}
	return ""
}
