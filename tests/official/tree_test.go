package official

import (
	"maps"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

var fiveSeconds = rig.Millis(0, 5000)

func custom(expression, prefix string, more ...rig.JSON) rig.JSON {
	q := rig.JSON{"sqlType": "SQL: Full Customized", "expression": []string{expression}, "prefixPath": []string{prefix}}
	for _, fields := range more {
		maps.Copy(q, fields)
	}
	return q
}

func at(millis int64) time.Time { return time.UnixMilli(millis).UTC() }

func TestAlignByDeviceKeepsItsColumns(t *testing.T) {
	t.Parallel()
	s, tank := rig.V2, rig.Prefix(t)
	s.Insert(t, tank+".t1", "level", []int64{1000}, []float64{3})
	s.Insert(t, tank+".t1", "state", []int64{1000}, []string{"full"})
	s.Insert(t, tank+".t2", "level", []int64{1000}, []float64{5})
	table := rig.Table(t, rig.Open(t, s).Query(fiveSeconds, custom("last_value(*)", tank+".*", rig.JSON{"control": "align by device"})))
	assert.ElementsMatch(t, []string{"Device", "last_value(level)", "last_value(state)"}, table.Columns)
	assert.Equal(t, []any{tank + ".t1", tank + ".t2"}, table.Column("Device"))
	assert.Equal(t, []any{3.0, 5.0}, table.Column("last_value(level)"))
	assert.Equal(t, []any{"full", nil}, table.Column("last_value(state)"))
}

func TestGapsInTheWideFrameAreNull(t *testing.T) {
	rig.Each(t, []rig.Server{rig.V2, rig.V2Nano, rig.V012, rig.V1}, func(t *testing.T, s rig.Server) {
		room := rig.Prefix(t)
		s.Insert(t, room, "temp", s.Times(1000, 3000), []float64{21, 0})
		s.Insert(t, room, "hum", s.Times(2000), []float64{40})
		// This is the shape from before sqlType.
		response := rig.Open(t, s).Query(fiveSeconds, rig.JSON{"expression": []string{"*"}, "prefixPath": []string{room}, "hide": true})
		table := rig.Table(t, response)
		assert.Equal(t, []any{at(1000), at(2000), at(3000)}, table.Column("time"))
		assert.Equal(t, []any{21.0, nil, 0.0}, table.Column(room+".temp"))
		assert.Equal(t, []any{nil, 40.0, nil}, table.Column(room+".hum"))
		hum := rig.ByLabel(t, response, "measurement")["hum"]
		assert.Equal(t, map[string]string{"device": room, "measurement": "hum"}, hum.Labels)
		assert.Equal(t, room+".hum", hum.Display)
	})
}

func TestNothingToReadIsNoError(t *testing.T) {
	t.Parallel()
	d := rig.Open(t, rig.V2)
	rig.NoData(t, d.Query(fiveSeconds, custom("avg(v)", rig.Prefix(t), rig.JSON{"control": "group by([0,4000),1s)"})))
	rig.NoData(t, d.Query(fiveSeconds, custom("", "")))
	assert.ErrorContains(t, d.Query(fiveSeconds, rig.JSON{"sqlType": "SQL: Other"}).Error, "sqlType")
}

func TestVariablesInPrefixPaths(t *testing.T) {
	t.Parallel()
	s, fleet := rig.V2, rig.Prefix(t)
	for device, value := range map[string]float64{"a.`pump-1`": 1, "a.`007`": 7, "a.spare": 9, "b.`007`": 70, "b.`x.y`": 5} {
		s.Insert(t, fleet+"."+device, "v", []int64{1000}, []float64{value})
	}
	d := rig.Open(t, s)
	values := rig.JSON{"variables": rig.JSON{"site": []string{"a", "b"}, "pump": []string{"pump-1", "007"}, "m": []string{"v"}, "above": []string{"v > 8"}}}
	for prefix, want := range map[string][]any{
		".a.{pump-1,007}": {1.0, 7.0}, ".$site.${pump}": {1.0, 7.0, 70.0}, ".b.`x.y`, " + fleet + ".a.spare": {5.0, 9.0},
	} {
		table := rig.Table(t, d.Query(fiveSeconds, custom("$m", fleet+prefix, values)))
		assert.ElementsMatch(t, want, table.Rows[0][1:], prefix)
	}
	table := rig.Table(t, d.Query(fiveSeconds, custom("v", fleet+".*.*", values, rig.JSON{"condition": "$above", "control": "align by device"})))
	assert.Equal(t, []any{9.0, 70.0}, table.Column("v"), "outside paths a value is raw text")
}

func TestAggregatesKeepTheServersNames(t *testing.T) {
	t.Parallel()
	s, wind := rig.V2, rig.Prefix(t)
	s.Insert(t, wind+".w1", "RPM", []int64{1000, 2000}, []float64{10, 12})
	s.Insert(t, wind+".w2", "RPM", []int64{1000, 2000}, []float64{20, 25})
	response := rig.Open(t, s).Query(fiveSeconds, custom("last_value(RPM)", wind+".$turbine", rig.JSON{"variables": rig.JSON{"turbine": []string{"*"}}}))
	require.Len(t, rig.Table(t, response).Columns, 2)
	for device, want := range map[string]float64{wind + ".w1": 12, wind + ".w2": 25} {
		series := rig.ByLabel(t, response, "device")[device]
		assert.Equal(t, "last_value("+device+".RPM)", series.Name)
		assert.Equal(t, series.Name, series.Display)
		assert.Equal(t, []float64{want}, series.Floats())
	}
}

func TestAStoredQueryGivesEveryPoint(t *testing.T) {
	t.Parallel()
	device, times := rig.Prefix(t), make([]int64, 12_000)
	for i := range times {
		times[i] = int64(i)
	}
	rig.V2.Insert(t, device, "v", times, times)
	request := rig.Millis(0, 12_000)
	request.MaxDataPoints = 20_000
	assert.Equal(t, times, rig.One(t, rig.Open(t, rig.V2).Query(request, custom("v", device))).Times)
}

func TestAConditionCannotEscapeTheRange(t *testing.T) {
	t.Parallel()
	device := rig.Prefix(t)
	rig.V2.Insert(t, device, "v", []int64{1000, 2000, 3000, 9000}, []float64{1, 2, 50, 99})
	d := rig.Open(t, rig.V2)
	for _, fields := range []rig.JSON{
		{"condition": "v < 2 or v > 10"},
		{"condition": "v < 2", "control": "or v > 10 limit 5"},
		{"condition": "v < 2 or v > 10 limit 5 -- the odd ones", "control": "slimit 1"},
		{"control": "and v < 2 or v > 10"},
	} {
		assert.Equal(t, []float64{1, 50}, rig.One(t, d.Query(fiveSeconds, custom("v", device, fields))).Floats(), fields)
	}
	assert.ErrorContains(t, d.Query(fiveSeconds, custom("v", device, rig.JSON{"condition": "v < 2) or (v > 10"})).Error, "parentheses")
}

func TestGroupByOnEveryPrecision(t *testing.T) {
	rig.Each(t, rig.AllV2, func(t *testing.T, s rig.Server) {
		const from = 1_700_000_000_300
		device := rig.Prefix(t)
		s.Insert(t, device, "v", s.Times(from, from+999, from+2000), []float64{1, 3, 10})
		d, request := rig.Open(t, s), rig.Millis(from, from+3000)
		dropDown := rig.JSON{
			"sqlType": "SQL: Drop-down List", "paths": strings.Split(device+".v", ".")[1:], "aggregateFun": "AVG", "groupBy": rig.JSON{"samplingInterval": "1s"},
			// What the other shapes left behind.
			"expression": []string{"gone"}, "prefixPath": []string{"root.gone"}, "control": "limit 1", "sql": "delete from m", "format": 7,
		}
		for name, q := range map[string]rig.JSON{"AVG": dropDown, "avg": custom("avg(v)", device, rig.JSON{"control": "group by([$__from, ${__to}), $__interval)"})} {
			table := rig.Table(t, d.Query(request, q))
			assert.Equal(t, []string{"time", name + "(" + device + ".v)"}, table.Columns)
			assert.Equal(t, [][]any{{at(from), 2.0}, {at(from + 1000), nil}, {at(from + 2000), 10.0}}, table.Rows)
		}

		dropDown["groupBy"], dropDown["fillClauses"] = rig.JSON{"samplingInterval": "500ms", "step": "$step", "groupByLevel": ", level=1"}, "(previous)"
		dropDown["variables"] = rig.JSON{"step": []string{"1s"}}
		filled := rig.One(t, d.Query(request, dropDown))
		assert.Equal(t, "AVG(root.t.*.v)", filled.Name)
		assert.Equal(t, []float64{1, 1, 10}, filled.Floats())
	})
}

func TestLastGivesNumbersAndKeepsQuietDevices(t *testing.T) {
	t.Parallel()
	s, plant := rig.V2, rig.Prefix(t)
	s.Insert(t, plant+".busy", "v", []int64{4000, 9000}, []float64{1.5, 99})
	s.Insert(t, plant+".quiet", "v", []int64{10}, []int32{7})
	table := rig.Table(t, rig.Open(t, s).Query(rig.Millis(3000, 5000), custom("last v", plant+".*", rig.JSON{"control": "order by timeseries"})))
	assert.Equal(t, []string{"time", "Timeseries", "Value", "DataType"}, table.Columns)
	assert.Equal(t, []any{1.5, 7.0}, table.Column("Value"))
}

func TestWhatCrashedTheOfficialPlugin(t *testing.T) {
	t.Parallel()
	s, plant := rig.V2, rig.Prefix(t)
	s.Insert(t, plant+".a", "state", []int64{1000}, []string{"on"})
	s.Insert(t, plant+".b", "state", []int64{2000}, []string{"off"})
	s.Insert(t, plant+".c", "zero", []int64{1000}, []float64{0})
	s.Insert(t, plant+".c", "open", []int64{2000, 3000}, []bool{true, false})
	answers := rig.Open(t, s).Queries(fiveSeconds,
		custom("a.state, b.state", plant), custom("zero, open", plant+".c"), custom("zero/zero", plant+".c"), custom("zero zero", plant+".c"))
	assert.Equal(t, [][]any{{at(1000), "on", nil}, {at(2000), nil, "off"}}, rig.Table(t, answers[0]).Rows)
	assert.Equal(t, []any{nil, 1.0, 0.0}, rig.Table(t, answers[1]).Column(plant+".c.open"))
	assert.NotEqual(t, rig.One(t, answers[2]).Floats()[0], rig.One(t, answers[2]).Floats()[0], "0/0 is NaN")
	assert.ErrorContains(t, answers[3].Error, "The statement was: select zero zero from")
}
