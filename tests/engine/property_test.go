package engine

import (
	"cmp"
	"flag"
	"fmt"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/cache"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/memory"
)

// TestMain seeds the property test. -rapid.seed and -rapid.checks look further.
func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1")
	_ = flag.Set("rapid.checks", "100")
	_ = flag.Set("rapid.nofailfile", "true")
	os.Exit(m.Run())
}

func seed() uint64 { return flag.Lookup("rapid.seed").Value.(flag.Getter).Get().(uint64) }

// Every path to a result must agree with the same arithmetic, so neither the path nor the layout matters.
func TestAnyQueryAgreesWithArithmeticInMemory(t *testing.T) {
	// A draw takes far less time here than on a server, so each check makes several.
	const drawsPerCheck = 8
	present := time.Date(2025, 6, 1, 12, 0, 0, 0, time.UTC).UnixMilli()
	now := present + 17*minute + 123
	inBlocks, rowByRow := &memory.Plant{}, &memory.Plant{BlockRows: 1}
	var usual, others, withoutOneRule []plant
	for _, isTable := range []bool{false, true} {
		usual = append(usual, inMemory(t, inBlocks, isTable, now, builder.Builder{}))
		others = append(others,
			inMemory(t, rowByRow, isTable, now, builder.Builder{ChunkRows: 1}),
			inMemory(t, inBlocks, isTable, now, builder.Builder{Off: builder.AllSpeedUps}))
		for rule := builder.SpeedUps(1); rule < builder.AllSpeedUps; rule <<= 1 {
			withoutOneRule = append(withoutOneRule, inMemory(t, inBlocks, isTable, now, builder.Builder{Off: rule, ChunkRows: 1}))
		}
	}
	// A refresh follows a read of an earlier range, at an earlier time.
	var earlier, refreshing []plant
	for _, isTable := range []bool{false, true} {
		cached := builder.Builder{Cache: cache.New(0)}
		earlier = append(earlier, inMemory(t, inBlocks, isTable, now-hour, cached))
		refreshing = append(refreshing, inMemory(t, inBlocks, isTable, now, cached))
	}
	w := newWorld(seed(), 300, present, usual[0], others[0])
	rapid.Check(t, func(rt *rapid.T) {
		for range drawsPerCheck {
			d := w.drawQuery(rt)
			d.now = now
			want, isDecided := w.expect(d)
			check := func(p plant, fields rig.JSON) {
				if isDecided && w.isTheSameIn(p, d) {
					d.compare(rt, p, d.run(t, rt, p, fields), want, want)
				}
			}
			for _, p := range slices.Concat(usual, others) {
				check(p, d.fields(p))
			}
			p := oneOf(rt, "withoutOneRule", withoutOneRule...)
			check(p, d.fields(p))
			p = oneOf(rt, "model", usual...)
			check(p, d.withMore(rt, d.fields(p)))

			model, before := oneOf(rt, "cached", 0, 1), d
			before.from, before.to = d.from-hour, d.to-hour
			before.run(t, rt, earlier[model], d.fields(earlier[model]))
			check(refreshing[model], d.fields(refreshing[model]))
		}
	})
}

func TestAnyQueryAgreesWithArithmeticOnServers(t *testing.T) {
	t.Parallel()
	targets := []target{{rig.V2, false}, {rig.V2Micro, false}, {rig.V012, false}, {rig.V2, true}, {rig.V2Nano, true}}
	eachTarget(t, targets, func(t *testing.T, on target) {
		p := on.newPlant(t, rig.Open(t, on.server))
		// Each series has many pages, and fills several blocks of a result.
		w := newWorld(seed(), 40_000, time.Now().Truncate(time.Hour).UnixMilli(), p)
		rapid.Check(t, func(rt *rapid.T) {
			// The plugin reads its own clock, so a value may lie between those for the query's start and end.
			early := w.drawQuery(rt)
			early.now = time.Now().UnixMilli()
			got, late := early.run(t, rt, p, early.fields(p)), early
			late.now = time.Now().UnixMilli()
			want, isDecided := w.expect(early)
			wantLate := want
			if early.to >= early.now {
				wantLate, _ = w.expect(late)
				isDecided = isDecided && early.now/minute == late.now/minute && !w.changesBetween(early, early.now, late.now)
			}
			if isDecided && w.isTheSameIn(p, early) {
				early.compare(rt, p, got, want, wantLate)
			}
		})
	})
}

// changesBetween reports whether some point lies or expires between two times.
func (w world) changesBetween(d draw, early, late int64) bool {
	return slices.ContainsFunc(w.machines, func(m machine) bool {
		d.from, d.to, d.now = early-1, late+1, 0
		return len(d.slots(m)) > 2
	})
}

// isTheSameIn is false where the manual lets a table differ: a device without a row that meets the Condition has no series
// there, so its zeros cannot be pooled, combined or ranked.
func (w world) isTheSameIn(p plant, d draw) bool {
	if !p.isTable || d.where == "" {
		return true
	}
	return !slices.ContainsFunc(w.machines, func(m machine) bool {
		return slices.ContainsFunc(d.signals, func(signal string) bool {
			last, exists := lastNumber(d.picked(m, signal), d.pointsEnd()-1)
			return (!exists || last.at < d.from) && (d.machine == "" || d.machine == m.name)
		})
	}) || (d.read != "aggregate" && d.read != "episodes" && d.top <= 0 && !d.having)
}

// withMore adds what must not change a number: an aggregate that nobody looks at, and a While that is always true.
func (d draw) withMore(t *rapid.T, q rig.JSON) rig.JSON {
	extra := oneOf(t, "beside", "duration", "increase", "count", "timeOn", "changes")
	if formulas := d.formulas(); d.calls != nil && d.hasFormulas {
		q["formulas"] = append(formulas, rig.JSON{"name": "extra", "expression": extra + "(parts - flow)"})
	} else if d.calls != nil {
		q["aggregates"] = append(q["aggregates"].([]string), extra)
	}
	if d.holdFor == 0 && !slices.Contains(d.calls, call{aggregate: "age"}) && oneOf(t, "alwaysTrue", false, true) {
		q["while"] = append(q["while"].([]rig.JSON), rig.JSON{"key": "alive", "operator": "=", "value": "true"})
	}
	return q
}

// run leaves out the series that the draw has not asked for.
func (d draw) run(t *testing.T, rt *rapid.T, p plant, fields rig.JSON) result {
	request, stored := rig.Millis(d.from+d.shift, d.to+d.shift), p.stored(d.selection, fields)
	request.MaxDataPoints = d.pixels
	response, got := p.query(request, stored), result{}
	rt.Logf("%s from %d to %d at %d: %v", p.name, d.from, d.to, d.now, stored)
	if d.poolsUnlikeMachines() {
		require.Regexp(rt, `^The device .*m3.* has no signal ".*batch"`, response.Error)
		return nil
	}
	require.NoError(rt, response.Error)
	isAsked := func(aggregate string) bool { return slices.Contains(d.calls, call{aggregate: aggregate}) }
	if d.read == "episodes" {
		got = d.episodesIn(rig.Table(t, response), p.named(d.byValue))
		maps.DeleteFunc(got, func(key seriesKey, _ values) bool {
			aggregate, _, isCall := strings.Cut(key.signal, "(")
			return key.signal == "extra" || (isCall && !isAsked(aggregate))
		})
		return got
	}
	for _, s := range rig.Series(t, response) {
		key := seriesKey{ownerOf(s.Labels), s.Labels[p.named(d.byValue)], cmp.Or(s.Labels["measurement"], d.signals[0]), s.Labels["aggregate"]}
		if d.hasFormulas {
			key.signal = cmp.Or(s.Labels["measurement"], "f")
		} else if d.calls != nil {
			key.aggregate = cmp.Or(key.aggregate, d.calls[0].aggregate)
		}
		if key.signal == "extra" || (key.aggregate != "" && !isAsked(key.aggregate)) {
			continue
		}
		require.True(rt, got[key] == nil && slices.IsSorted(s.Times), "%v is there twice, or out of order", key)
		got[key] = values{}
		for i, value := range s.Raw {
			at := int64(timeless)
			if s.Times != nil && d.read != "latest" && key.aggregate != "age" {
				at = s.Times[i] - d.shift
			}
			got[key][at] = plain(value)
		}
		if custom, _ := s.Frame.Meta.Custom.(map[string]any); custom["downsampledFrom"] != nil {
			got[key][timeless] = downsampled{}
		}
	}
	return got
}

func (d draw) episodesIn(table rig.TableView, valueColumn string) result {
	got := result{}
	names, rows := rowsOf(table)
	for _, row := range rows {
		start := row["time"].(time.Time)
		row["timeEnd"] = row["timeEnd"].(time.Time).Sub(start).Milliseconds()
		value, _ := row[valueColumn].(string)
		for _, name := range names {
			if key := (seriesKey{owner: row["machine"].(string), value: value, signal: name}); !slices.Contains([]string{"time", "machine", valueColumn}, name) {
				if got[key] == nil {
					got[key] = values{}
				}
				got[key][start.UnixMilli()-d.shift] = plain(row[name])
			}
		}
	}
	return got
}

// plain makes a float64 of every number, and of a FLOAT the decimal that it prints as.
func plain(value any) any {
	switch value.(type) {
	case nil, bool, string, float64:
		return value
	}
	number, _ := strconv.ParseFloat(fmt.Sprint(value), 64)
	return number
}
