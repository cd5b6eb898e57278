package engine

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/cache"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/memory"
)

// The property test's signals are too short for a server to be asked for the time between two changes.
func TestTheTimeBetweenChangesIsSummarizedOnServers(t *testing.T) {
	t.Parallel()
	const days, changes, second = 14, 40, 1000
	origin, random := hotSpots[0]-hotSpots[0]%day, rand.New(rand.NewPCG(seed(), 2))
	var states, kwh, temp, late []point
	for _, at := range append(random.Perm(days * day / minute)[:changes], -1) {
		states = append(states, point{at: origin + int64(at)*minute + int64(at%2)*300})
	}
	slices.SortFunc(states, func(a, b point) int { return int(a.at - b.at) })
	for i := range states {
		states[i].value = []string{"run", "idle", "jam"}[i%3]
	}
	type cell struct {
		state string
		day   int64
	}
	sums, rises := map[cell]float64{}, map[cell]float64{}
	cellAt := func(at int64) cell { return cell{states[lastAt(states, at)].value.(string), at - at%day} }
	for at, total := origin, 1e7; at < origin+days*day; at += second {
		rise, value := float64(random.IntN(3)), float64(random.IntN(100))
		total += rise
		if kwh = append(kwh, point{at, total}); at > origin {
			rises[cellAt(at-1)] += rise
		}
		switch {
		case at == origin+3*day+hour:
			temp = append(temp, point{at, math.NaN()})
			continue
		case random.IntN(20_000) == 0:
			late = append(late, point{at, value})
		default:
			temp = append(temp, point{at, value})
		}
		sums[cellAt(at)] += value
	}

	eachTarget(t, []target{{rig.V2, false}, {rig.V2Nano, true}}, func(t *testing.T, on target) {
		p := on.newPlant(t, rig.Open(t, on.server))
		p.write("north", "m1", "state", asColumn(column.Text, states))
		p.write("north", "m1", "kwh", asColumn(column.Double, kwh))
		p.write("north", "m1", "temp", asColumn(column.Double, temp))
		p.flush()
		p.write("north", "m1", "temp", asColumn(column.Double, late))
		for signal, c := range map[string]struct {
			aggregate string
			want      map[cell]float64
		}{"temp": {"sum", sums}, "kwh": {"increase", rises}} {
			q := rig.JSON{"read": "aggregate", "aggregates": c.aggregate, "interval": "1d", "byValue": "state"}
			response := p.query(rig.Millis(origin, origin+days*day-1), p.stored(selection{signals: []string{signal}}, q))
			got := map[cell]float64{}
			for _, s := range rig.Series(t, response) {
				for i, value := range s.Raw {
					if usable(value) && number(value) != 0 {
						got[cell{s.Labels["state"], s.Times[i]}] = number(value)
					}
				}
			}
			require.Equal(t, c.want, got, c.aggregate)
			require.Greater(t, strings.Count(rig.Executed(response), ") OR ("), changes/2, rig.Executed(response))
		}
	})
}

// Outages and glitches are judged by points that a summary or the cache leaves out, so each must know when to read them.
func TestSpeedUpsChangeNothingOnAFaultyPlantInMemory(t *testing.T) {
	present, points := time.Date(2025, 6, 1, 12, 7, 0, 0, time.UTC).UnixMilli(), &memory.Plant{}
	var slow, fast, earlier []plant
	for _, isTable := range []bool{false, true} {
		cached := builder.Builder{Cache: cache.New(0), ChunkRows: 3}
		slow = append(slow, inMemory(t, points, isTable, present, builder.Builder{Off: builder.AllSpeedUps}))
		fast = append(fast, inMemory(t, points, isTable, present, cached))
		earlier = append(earlier, inMemory(t, points, isTable, present-hour, cached))
	}
	f, random := newFaultyPlant(present, slow[0]), rand.New(rand.NewPCG(seed(), 3))
	for _, m := range f.machines {
		// A price that is polled every three hours, and falls silent for a day now and then.
		var prices []point
		for at := m.readings[0].at; at < present; at += oneIn(random, 40, day, 3*hour) {
			prices = append(prices, point{at, float64(random.IntN(3) / 2)})
		}
		slow[0].write("north", m.name, "price", asColumn(column.Double, prices))
	}
	isCheap := []rig.JSON{{"key": "price", "operator": "=", "value": "0"}}
	rapid.Check(t, func(rt *rapid.T) {
		for range 4 {
			near, model := oneOf(rt, "machine", f.machines...), oneOf(rt, "model", 0, 1)
			from := oneOf(rt, "event", near.events...) - rapid.Int64Range(-30, 3000).Draw(rt, "minutes")*minute
			length := oneOf[int64](rt, "length", 5*hour, day, 3*day)
			fields := maps.Clone(oneOf(rt, "query",
				rig.JSON{"read": "aggregate", "aggregates": []string{"increase", "rate", "avg"}, "while": isCheap},
				rig.JSON{"read": "aggregate", "aggregates": []string{"increase", "max"}, "byValue": "price"},
				rig.JSON{"read": "aggregate", "formulas": []rig.JSON{{"name": "f", "expression": "increase(kwh, price) + integral(price)"}}},
				rig.JSON{"read": "aggregate", "aggregates": "integral", "between": oneOf(rt, "between", "previous", "linear", "next")},
				rig.JSON{"read": "sampled", "fill": oneOf(rt, "fill", "none", "linear")},
				rig.JSON{"read": "sampled", "byValue": "state"},
				rig.JSON{"read": "auto", "steps": true},
			))
			fields["interval"] = oneOf(rt, "interval", "1h", "6h")
			selected := selection{signals: []string{"kwh"}, machine: oneOf(rt, "selected", near.name, "")}
			if fields["read"] != "aggregate" {
				selected.signals = someOf(rt, "signals", 1, 2, "kw", "state", "load")
			}
			ask := func(p plant, from int64) []rig.SeriesView {
				request := rig.Millis(from, from+length)
				request.MaxDataPoints = 50
				rt.Logf("%s from %d to %d: %v", p.name, from, from+length, p.stored(selected, fields))
				return rig.Series(t, p.query(request, p.stored(selected, fields)))
			}
			ask(earlier[model], from-hour)
			want, got := ask(slow[model], from), ask(fast[model], from)
			require.Len(rt, got, len(want))
			for i := range want {
				require.Equal(rt, []any{want[i].Labels, want[i].Times}, []any{got[i].Labels, got[i].Times})
				for row, value := range want[i].Raw {
					require.True(rt, draw{}.agrees(plain(got[i].Raw[row]), plain(value), plain(value)), "%v at %d: got %v, want %v",
						want[i].Labels, want[i].Times[row], got[i].Raw[row], value)
				}
			}
		}
	})
}

func oneIn(random *rand.Rand, n int, rare, usual int64) int64 {
	if random.IntN(n) == 0 {
		return rare
	}
	return usual
}
