package engine

import (
	"regexp"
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

// layout keeps the signals that conditions and formulas name apart from the selected series.
type layout struct {
	plant
	isNarrow bool
}

// withPartners writes each signal a second time: to a device below the machine's, or to another table.
func withPartners(p plant) layout {
	own, other := p.write, p.writeTo("_plc")
	p.name += ", partners"
	p.write = func(site, machine, signal string, points column.Points) {
		if own(site, machine, signal, points); !p.isTable {
			machine += ".plc"
		}
		other(site, machine, signal, points)
	}
	p.nameOf = func(signal string) string {
		if p.isTable {
			return p.root + "_plc." + signal
		}
		return p.root + ".*.*.plc." + signal
	}
	return layout{plant: p}
}

// inNarrowTable gives each signal a device of its own.
func inNarrowTable(p plant) layout {
	own := p.write
	p.name += ", narrow"
	p.write = func(site, machine, signal string, points column.Points) {
		own(site, machine+"."+signal, signal, points)
	}
	p.nameOf = func(signal string) string { return signal + "." + signal }
	return layout{plant: p, isNarrow: true}
}

var signalName = regexp.MustCompile(`\b(temp|flow|level|parts|door|state|batch)\b`)

// asExpressions holds the conditions of While that an expression can say too.
var asExpressions = map[string]string{
	"state = run": "state = 'run'", "state !=| run jam": "state != 'run' and not state = 'jam'",
	"flow > 10.1": "flow > 10.1", "temp <= 5": "not temp > 5", "door = false": "not door",
}

// fields returns the stored query with the layout's names.
func (l layout) fields(d draw, usesExpressions bool) rig.JSON {
	q := d.fields(l.plant)
	for i, condition := range q["while"].([]rig.JSON) {
		condition["key"] = l.nameOf(condition["key"].(string))
		if expression := asExpressions[d.conditions[i]]; usesExpressions && expression != "" {
			clear(condition)
			condition["expression"] = signalName.ReplaceAllStringFunc(expression, l.nameOf)
		}
	}
	for _, f := range q["formulas"].([]rig.JSON) {
		f["expression"] = signalName.ReplaceAllStringFunc(f["expression"].(string), l.nameOf)
	}
	if q["byValue"] = l.named(d.byValue); l.isNarrow {
		q["signalTag"], q["filters"] = "part", []any{rig.JSON{"key": "part", "value": d.signals[0]}}
	}
	return q
}

// checkLayouts holds each layout to the arithmetic of the plain one.
func (w world) checkLayouts(t *testing.T, rt *rapid.T, now int64, layouts ...layout) {
	d := w.drawQuery(rt)
	if d.now = now; d.conditions == nil && d.byValue == "" && !d.hasFormulas {
		return
	}
	want, isDecided := w.expect(d)
	usesExpressions := oneOf(rt, "expressions", false, true)
	for _, l := range layouts {
		// The rows of a narrow table have one field each.
		if isDecided && w.isTheSameIn(l.plant, d) && (!l.isNarrow || (d.where == "" && len(d.signals) == 1)) {
			d.compare(rt, l.plant, d.run(t, rt, l.plant, l.fields(d, usesExpressions)), want, want)
		}
	}
}

func plantsOf(layouts []layout) (plants []plant) {
	for _, l := range layouts {
		plants = append(plants, l.plant)
	}
	return plants
}

func TestAnyQueryGivesTheSameInEveryLayoutInMemory(t *testing.T) {
	present := time.Date(2025, 6, 1, 12, 0, 0, 0, time.UTC).UnixMilli()
	now := present + 17*minute + 123
	var layouts []layout
	for _, with := range []builder.Builder{{}, {ChunkRows: 1}, {ChunkRows: 100, Cache: cache.New(0)}} {
		open := func(isTable bool) plant {
			return inMemory(t, &memory.Plant{BlockRows: with.ChunkRows}, isTable, now, with)
		}
		layouts = append(layouts, withPartners(open(false)), withPartners(open(true)), inNarrowTable(open(true)))
	}
	w := newWorld(seed(), 300, present, plantsOf(layouts)...)
	rapid.Check(t, func(rt *rapid.T) {
		for range 4 {
			w.checkLayouts(t, rt, now, layouts...)
		}
	})
}

func TestAnyQueryGivesTheSameInEveryLayoutOnServers(t *testing.T) {
	t.Parallel()
	eachTarget(t, []target{{rig.V2, false}, {rig.V012, false}, {rig.V2Micro, true}}, func(t *testing.T, on target) {
		source := rig.Open(t, on.server)
		layouts := []layout{withPartners(on.newPlant(t, source))}
		if on.isTable {
			layouts = append(layouts, inNarrowTable(on.newPlant(t, source)))
		}
		// All of it lies in the past, where the plugin's own clock does not matter.
		w := newWorld(seed(), 6000, time.Date(2025, 1, 15, 12, 0, 0, 0, time.UTC).UnixMilli(), plantsOf(layouts)...)
		rapid.Check(t, func(rt *rapid.T) { w.checkLayouts(t, rt, time.Now().UnixMilli(), layouts...) })
	})
}

// A script cannot load such a name.
func TestASignalWhoseNameReadsAsAnExpressionStaysASignalOnServers(t *testing.T) {
	t.Parallel()
	eachTarget(t, []target{{rig.V2, false}, {rig.V2, true}}, func(t *testing.T, on target) {
		p, name := on.newPlant(t, rig.Open(t, on.server)), "`a-b`"
		if on.isTable {
			name = "a-b"
		}
		for signal, value := range map[string]float64{"a": 5, "b": 3, name: 7} {
			p.write("north", "m1", signal, asColumn(column.Double, []point{{0, value}}))
		}
		for text, want := range map[string]string{"a-b": "7", "a - b": "2", "a*b": "15"} {
			response := p.query(rig.Millis(0, 10), p.stored(selection{signals: []string{"a"}}, rig.JSON{"read": "raw", "byValue": text}))
			require.Equal(t, want, rig.One(t, response).Labels[text])
		}
	})
}
