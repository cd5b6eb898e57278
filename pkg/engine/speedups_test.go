package engine_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/stretchr/testify/assert"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/memory"
)

// calls returns the kinds of facts that a query asked its source for, in order of name.
func calls(response backend.DataResponse) string {
	var kinds []string
	for line := range strings.SplitSeq(rig.Executed(response), ";\n") {
		kind, _, _ := strings.Cut(line, " ")
		kinds = append(kinds, kind)
	}
	slices.Sort(kinds)
	return strings.Join(kinds, " ")
}

// The property test shows that no speed-up changes a result. This shows that each one is really taken.
func TestEachSpeedUpChangesWhatIsRead(t *testing.T) {
	plant := fleet(2, numbers(7300, second, func(i int) float64 { return float64(1e6 + i) }), "kwh")
	plant.Write("north", "m0", "state", numbers(3, hour, one))
	hourly := func(q rig.JSON) rig.JSON {
		q["read"], q["interval"] = "aggregate", "1h"
		return q
	}
	for _, c := range []struct {
		name          string
		rule          builder.SpeedUps
		query         rig.JSON
		with, without string
	}{
		{"a mean", builder.Summaries, inTree("kwh", hourly(rig.JSON{})), "Summaries", "Stream"},
		{
			"a formula around a counter", builder.Summaries, inTree("kwh", hourly(rig.JSON{"formulas": formulas("increase(kwh) * 2", 0)})),
			"Nearest Nearest Points Summaries Summaries", "Nearest Nearest Points Stream",
		},
		{
			"samples", builder.Summaries, inTree("kwh", rig.JSON{"read": "sampled", "interval": "1h"}),
			"Nearest Nearest Points Summaries Summaries", "Nearest Nearest Points Stream",
		},
		{
			"a short series", builder.FewPointsAtOnce, inTree("state", hourly(rig.JSON{"aggregates": "timeAvg"})),
			"Nearest Points", "Nearest Nearest Stream",
		},
		{"a long line", builder.PixelBuckets, inTree("kwh", rig.JSON{}), "Points Summaries Summaries", "Points"},
	} {
		t.Run(c.name, func(t *testing.T) {
			fast := plant.Open(t, present, engine.Options{}).Query(firstOf(2*hour), c.query)
			slow := plant.Open(t, present, engine.Options{Builder: builder.Builder{Off: c.rule}}).Query(firstOf(2*hour), c.query)
			assert.Equal(t, c.with, calls(fast))
			assert.Equal(t, c.without, calls(slow))
			assert.Equal(t, rig.Series(t, slow)[0].Raw, rig.Series(t, fast)[0].Raw)
		})
	}
}

func TestOnlyTheBucketsInWhichACounterMayRestartAreStreamed(t *testing.T) {
	// It drops to 0 in the fourth of six hours, and then climbs back at once. The hour before that gives its pace.
	plant := fleet(1, numbers(6*3600, second, func(i int) float64 {
		if i == 12_000 {
			return 0
		}
		return float64(1e6 + i)
	}), "kwh")
	q := inTree("kwh", rig.JSON{"read": "aggregate", "aggregates": "increase", "interval": "1h"})
	response := plant.Open(t, present, engine.Options{}).Query(firstOf(6*hour), q)
	assert.Equal(t, []float64{3600, 3600, 3600, 3600, 3600, 3599}, rig.One(t, response).Floats())
	assert.Equal(t, 1, strings.Count(rig.Executed(response), "Stream"))
	assert.Contains(t, rig.Executed(response), fmt.Sprint("Stream kwh ", origin+2*hour, " ", origin+4*hour))
}

func TestASparseSignalIsReadApartFromADenseOne(t *testing.T) {
	plant := fleet(1, numbers(260_000, 10, one), "temp")
	plant.Write("north", "m0", "state", numbers(2, 1000*second, counting))
	q := inTree("temp", rig.JSON{"read": "aggregate", "aggregates": "integral", "interval": "range", "while": while("state", "=", 0)})
	response := plant.Open(t, present, engine.Options{}).Query(firstOf(hour), q)
	assert.Equal(t, []float64{1000}, rig.One(t, response).Floats())
	assert.Contains(t, rig.Executed(response), "Points state ")
	assert.Contains(t, rig.Executed(response), "Stream temp ")
}

func TestPointsUnderAConditionAreKeptOnlyAPartAtATime(t *testing.T) {
	plant := fleet(1, numbers(600_000, 10, func(i int) float64 { return float64(i % 4) }), "power")
	q := inTree("power", rig.JSON{"read": "aggregate", "aggregates": "integral", "interval": "range", "where": "power > 1"})
	response := plant.Open(t, present, engine.Options{MaxValues: 200_000}).Query(firstOf(6000*second), q)
	// Each cycle of 40 ms holds 2 and 3 for 10 ms each.
	assert.Equal(t, []float64{150_000 * 0.05}, rig.One(t, response).Floats())
}

func TestADenseSignalOfAnotherDeviceIsKeptOnlyAPartAtATime(t *testing.T) {
	plant := fleet(1, numbers(60, 100*second, one), "power")
	plant.Write("south", "plc", "speed", numbers(600_000, 10, func(i int) float64 { return float64(i % 4) }))
	q := inTree("power", rig.JSON{"read": "aggregate", "aggregates": "duration", "interval": "range"})
	q["while"] = while(memory.Prefix+".south.plc.speed", ">", 0)
	response := plant.Open(t, present, engine.Options{MaxValues: 200_000}).Query(firstOf(6000*second), q)
	assert.Equal(t, []float64{4500}, rig.One(t, response).Floats())
}

func TestOnlyASparseStateIsReadWhereItsChangesCutSummaries(t *testing.T) {
	plant := fleet(1, numbers(260_000, second, counting), "kwh")
	plant.Write("north", "m0", "state", numbers(3, 100_000*second, func(i int) float64 { return float64(i % 2) }))
	q := inTree("kwh", rig.JSON{"read": "aggregate", "aggregates": "count", "interval": "range", "while": while("state", "=", 0)})
	for off, isStreamed := range map[builder.SpeedUps]bool{0: false, builder.SummariesBetweenChanges: true} {
		response := plant.Open(t, present, engine.Options{Builder: builder.Builder{Off: off}}).Query(firstOf(week), q)
		assert.Equal(t, []float64{160_000}, rig.One(t, response).Floats())
		assert.Equal(t, isStreamed, strings.Contains(rig.Executed(response), "Stream kwh"))
	}
}

func TestTheStatementsForPartnersDoNotGrowWithTheDevices(t *testing.T) {
	statements := func(machines int, q rig.JSON) string {
		plant := fleet(machines, numbers(10, minute, one), "kw")
		for i := range machines {
			plant.Write("north", fmt.Sprint("m", i, ".plc"), "state", numbers(10, minute, counting))
			plant.OtherTable("plc").Write("north", fmt.Sprint("m", i), "state", numbers(10, minute, counting))
		}
		q["read"], q["aggregates"] = "aggregate", "integral"
		response := plant.Open(t, present, engine.Options{}).Query(firstOf(hour), q)
		assert.NoError(t, response.Error)
		return calls(response)
	}
	for _, q := range []rig.JSON{
		inTree("kw", rig.JSON{"while": while(memory.Prefix+".*.*.plc.state", ">", 3)}),
		inTable("kw", rig.JSON{"while": while("plc.state", ">", 3), "filters": while("part", "!=", "plc")}),
	} {
		assert.Equal(t, statements(2, q), statements(150, q))
	}
}
