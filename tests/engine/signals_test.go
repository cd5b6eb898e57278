package engine

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/cache"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/memory"
)

// faultyPlant knows the truth behind its readings, which the plugin must find by itself. Its last machine is dead.
type faultyPlant struct {
	machines []faultyMachine
	present  int64
}

func newFaultyPlant(present int64, plants ...plant) faultyPlant {
	random, f := rand.New(rand.NewPCG(seed(), 2)), faultyPlant{present: present}
	f.machines = []faultyMachine{
		newFaultyMachine(random, "m1", minute, 6000, present, false),
		newFaultyMachine(random, "m2", 15*minute, 2500, present, false),
		newFaultyMachine(random, "m3", minute, 1000, present, true),
	}
	for _, p := range plants {
		for _, m := range f.machines {
			m.writeTo(p)
		}
	}
	return f
}

func TestAFaultyPlantAgreesWithArithmeticInMemory(t *testing.T) {
	const drawsPerCheck = 2
	present := time.Date(2025, 6, 1, 12, 7, 0, 0, time.UTC).UnixMilli()
	inBlocks, inSmallBlocks := &memory.Plant{}, &memory.Plant{BlockRows: 7}
	var plants []plant
	for _, isTable := range []bool{false, true} {
		plants = append(plants,
			inMemory(t, inBlocks, isTable, present, builder.Builder{}),
			inMemory(t, inSmallBlocks, isTable, present, builder.Builder{ChunkRows: 3}),
			inMemory(t, inBlocks, isTable, present, builder.Builder{Off: builder.AllSpeedUps}),
			inMemory(t, inBlocks, isTable, present, builder.Builder{Cache: cache.New(0)}))
	}
	f := newFaultyPlant(present, plants[0], plants[1])
	rapid.Check(t, func(rt *rapid.T) {
		for range drawsPerCheck {
			f.check(t, rt, plants...)
		}
	})
}

func TestAFaultyPlantAgreesWithArithmeticOnServers(t *testing.T) {
	t.Parallel()
	eachTarget(t, []target{{rig.V2Micro, false}, {rig.V012, false}, {rig.V2, true}}, func(t *testing.T, on target) {
		p := on.newPlant(t, rig.Open(t, on.server))
		f := newFaultyPlant(time.Now().Truncate(time.Minute).UnixMilli(), p)
		rapid.Check(t, func(rt *rapid.T) { f.check(t, rt, p) })
	})
}

// check draws a query whose range is likely to start or end in a fault. The truth adds up, so the results do.
func (f faultyPlant) check(t *testing.T, rt *rapid.T, plants ...plant) {
	near := oneOf(rt, "machine", f.machines...)
	around := oneOf(rt, "event", near.events...) + rapid.Int64Range(-5, 40).Draw(rt, "scans")*near.period
	from, to := around, around+oneOf[int64](rt, "length", 10*minute, 3*hour, day, 5*day)
	if oneOf(rt, "ends there", false, true) {
		from, to = 2*from-to, from
	}
	to = min(to, f.present)
	from = min(from, to-minute)

	signal, between, whileRunning := oneOf(rt, "signal", "kw", "kwh", "kwh", "setpoint", "load", "parts"), "previous", false
	isPolled, aggregates := near.onChange[signal] == nil, []string{"integral", "duration"}
	if isPolled {
		between, whileRunning = oneOf(rt, "between", "previous", "previous", "linear", "next"), oneOf(rt, "while", false, false, true)
	}
	if signal == "kwh" || signal == "parts" {
		aggregates = []string{"increase", oneOf(rt, "beside", "count", "count", "rate", "timeAvg")}
	}
	fields := rig.JSON{"read": "aggregate", "aggregates": aggregates, "between": between, "per": "1ms"}
	if fields["interval"] = oneOf(rt, "interval", "range", "1h", "6h", "1d"); whileRunning {
		fields["while"] = []rig.JSON{{"key": "state", "operator": "=", "value": "run"}}
	}
	selected := selection{signals: []string{signal}, machine: oneOf(rt, "selected", near.name, "")}
	request := rig.Millis(from, to-oneOf[int64](rt, "short", 0, 1))

	for _, p := range plants {
		rt.Logf("%s from %d to %d at %d: %v", p.name, from, to, f.present, p.stored(selected, fields))
		response := p.query(request, p.stored(selected, fields))
		require.NoError(rt, response.Error)
		require.True(rt, isPolled || rig.Notices(response) == nil, "A signal that reports on change gets no notice.")
		got := map[[2]string]rig.SeriesView{}
		for _, s := range rig.Series(t, response) {
			got[[2]string{ownerOf(s.Labels), s.Labels["aggregate"]}] = s
		}
		for i, m := range f.machines {
			for _, aggregate := range aggregates {
				if (selected.machine != "" && m.name != near.name) || !slices.Contains([]string{"integral", "duration", "increase"}, aggregate) {
					continue
				}
				requireBuckets(rt, m.name+" "+aggregate, got[[2]string{m.name, aggregate}], from, to, func(from, to int64) float64 {
					sum := m.truthOf(signal, between, whileRunning, from, to, i == len(f.machines)-1)
					return map[string]float64{"integral": sum.area, "duration": sum.known / 1000, "increase": sum.used}[aggregate]
				})
			}
		}
	}
}

// requireBuckets takes a null, and a missing series, for 0.
func requireBuckets(rt *rapid.T, name string, s rig.SeriesView, from, to int64, want func(from, to int64) float64) {
	edges := append(slices.Clone(s.Times), to)
	if s.Times == nil {
		edges = []int64{from, to}
	}
	for i := range edges[1:] {
		got, right := 0.0, want(max(from, edges[i]), edges[i+1])
		if s.Raw != nil {
			got = number(s.Raw[i])
		}
		if math.Abs(got-right) > 1e-9*max(1, math.Abs(right)) {
			rt.Fatalf("%s at %d: got %v, want %v", name, edges[i], got, right)
		}
	}
}
