package alerts

import (
	"math"
	"testing"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

const minute = 60_000

// rule looks at the ten minutes up to the first hour's end.
var rule = rig.Millis(50*minute, 60*minute).AsAlert()

func sql(text string) rig.JSON      { return rig.JSON{"sql": text} }
func tableSQL(text string) rig.JSON { return rig.JSON{"model": "table", "sql": text} }

func TestOneInstanceADevice(t *testing.T) {
	rig.Each(t, []rig.Server{rig.V2, rig.V2Nano, rig.V012}, func(t *testing.T, s rig.Server) {
		plant := rig.Prefix(t)
		s.Insert(t, plant+".p1", "temp", s.Times(51*minute, 55*minute), []float32{0.05, 0.1})
		s.Insert(t, plant+".p2", "temp", s.Times(52*minute), []float32{80})
		d, from := rig.Open(t, s), " from "+plant+".* where $__timeFilter"
		series := []string{plant + ".*.temp"}
		queries := []rig.JSON{
			sql("select temp" + from), sql("select temp" + from + " align by device"), sql("select last temp from " + plant + ".*"),
			sql("select max_value(temp)" + from), sql("select max_value(temp)" + from + " align by device"),
			sql("select max_value(temp)" + from + " group by $__timeGroup(1m)"), {"sql": "select temp" + from, "format": "table"},
			{"series": series}, {"series": series, "read": "latest"}, {"series": series, "read": "aggregate", "aggregates": []string{"max"}},
			{"series": series, "read": "aggregate", "aggregates": []string{"max"}, "interval": "1m"},
		}
		for i, answer := range d.Queries(rule, queries...) {
			// A FLOAT of 0.1 must not cross a threshold of 0.1.
			assert.Equal(t, map[string]float64{"device=" + plant + ".p1": 0.1, "device=" + plant + ".p2": 80}, rig.Instances(t, answer), queries[i])
		}
		// With one device left in the range, its labels are the same.
		for _, i := range []int{0, 1, 3, 4, 5, 7, 9} {
			answer := d.Query(rig.Millis(54*minute, 60*minute).AsAlert(), queries[i])
			assert.Equal(t, map[string]float64{"device=" + plant + ".p1": 0.1}, rig.Instances(t, answer), queries[i])
		}
	})
}

func TestOneInstanceADeviceOfATable(t *testing.T) {
	t.Parallel()
	s, table := rig.V2, rig.TableName(t)
	s.InsertRows(t, table, map[string]string{"site": "a"}, []int64{51 * minute, 55 * minute}, rig.JSON{"v": []int64{1, 4}, "state": []string{"on", "off"}})
	s.InsertRows(t, table, map[string]string{"site": "b"}, []int64{52 * minute}, rig.JSON{"v": []int64{10}})
	from := " from " + table + " where $__timeFilter(time)"
	d, queries := rig.Open(t, s), []rig.JSON{
		tableSQL("select time, site, v" + from), tableSQL("select site, max(v)" + from + " group by site"),
		tableSQL("select $__timeGroup(time, 1m), site, last(v)" + from + " group by 1, 2"),
		{"model": "table", "table": table, "columns": []string{"v"}},
		{"model": "table", "table": table, "columns": []string{"v"}, "read": "aggregate", "aggregates": []string{"max"}},
	}
	for i, answer := range d.Queries(rule, queries...) {
		assert.Equal(t, map[string]float64{"site=a": 4, "site=b": 10}, rig.Instances(t, answer), queries[i])
	}
	// A change of state makes no new instance.
	assert.Equal(t, map[string]float64{"measurement=v, site=a": 4, "measurement=v, site=b": 10}, rig.Instances(t, d.Query(rule, tableSQL("select *"+from))))
	rig.NoData(t, d.Query(rule, tableSQL("select max(v)"+from+" and v > 500")))
}

func TestOnlyNumbersReachARule(t *testing.T) {
	t.Parallel()
	s, pump := rig.V2, rig.Prefix(t)
	s.Insert(t, pump, "running", []int64{51 * minute, 52 * minute}, []bool{false, true})
	s.Insert(t, pump, "state", []int64{53 * minute}, []string{"ok"})
	s.Insert(t, pump, "flow", []int64{54 * minute, 55 * minute}, []float64{3, math.NaN()})
	d := rig.Open(t, s)
	for _, request := range []rig.Request{rule, rig.Millis(50*minute, 60*minute).AsExpression()} {
		for _, q := range []rig.JSON{sql("select * from " + pump + " where $__timeFilter"), {"series": []string{pump + ".*"}, "read": "raw"}} {
			answer := d.Query(request, q)
			assert.Equal(t, map[string]float64{"device=" + pump + ", measurement=running": 1, "device=" + pump + ", measurement=flow": 3}, rig.Instances(t, answer))
			assert.Equal(t, []float64{0, 1}, rig.ByLabel(t, answer, "measurement")["running"].Floats())
			assert.Contains(t, rig.Notices(answer)[0], "state")
		}
	}
	for _, q := range []rig.JSON{
		sql("select state from " + pump), sql("select flow from " + pump + ".absent"), sql("select avg(flow) from " + pump + " where time < 5"),
		sql("show devices " + pump), {"series": []string{pump + ".absent"}},
	} {
		rig.NoData(t, d.Query(rule, q))
	}
}

func TestAFailureIsAnErrorWithItsSource(t *testing.T) {
	t.Parallel()
	wrongPassword := rig.V2.Settings()
	wrongPassword.Secure = map[string]string{"password": "wrong"}
	for _, answer := range []backend.DataResponse{
		rig.Open(t, rig.V2).Query(rule, tableSQL("select v from absent")),
		rig.OpenWith(t, wrongPassword).Query(rule, sql("select v from root.a")),
	} {
		require.Error(t, answer.Error)
		assert.Equal(t, backend.ErrorSourceDownstream, answer.ErrorSource)
		assert.Empty(t, answer.Frames)
	}
}

func TestNothingIsReducedOrReused(t *testing.T) {
	t.Parallel()
	s, pump := rig.V2, rig.Prefix(t)
	times, ones := make([]int64, 125_000), make([]float64, 125_000)
	for i := range times {
		times[i], ones[i] = 50*minute+int64(4*i), 1
	}
	s.Insert(t, pump, "v", times, ones)
	d := rig.Open(t, s, rig.JSON{"refreshCache": true})
	assert.Len(t, rig.One(t, d.Query(rule, rig.JSON{"series": []string{pump + ".v"}})).Times, 125_000, "a rule's maxDataPoints is 43,200")

	sums := rig.JSON{"series": []string{pump + ".v"}, "read": "aggregate", "aggregates": []string{"sum"}, "interval": "1m"}
	s.Insert(t, pump, "v", []int64{52 * minute}, []float64{5})
	assert.Equal(t, []float64{15_000, 15_004, 15_000}, rig.One(t, d.Query(rule, sums)).Floats()[1:4])
	// This keeps the count, the sum and both extremes, which is all that the refresh cache checks.
	s.Insert(t, pump, "v", []int64{52 * minute, 53 * minute}, []float64{1, 5})
	assert.Equal(t, []float64{15_000, 15_000, 15_004}, rig.One(t, d.Query(rule, sums)).Floats()[1:4])
}

func TestASilentSensorHasAnAge(t *testing.T) {
	t.Parallel()
	s, plant, table := rig.V2, rig.Prefix(t), rig.TableName(t)
	for device, last := range map[string]int64{"alive": 59 * minute, "silent": 5 * minute} {
		s.Insert(t, plant+"."+device, "temp", []int64{last}, []float64{1})
		s.InsertRows(t, table, map[string]string{"site": device}, []int64{last}, rig.JSON{"temp": []float64{1}})
	}
	answers := rig.Open(t, s).Queries(rule,
		rig.JSON{"series": []string{plant + ".*.temp"}, "read": "aggregate", "aggregates": []string{"age"}},
		rig.JSON{"model": "table", "table": table, "columns": []string{"temp"}, "read": "aggregate", "aggregates": []string{"age"}})
	assert.Equal(t, map[string]float64{"device=" + plant + ".alive": 60, "device=" + plant + ".silent": 3300}, rig.Instances(t, answers[0]))
	assert.Equal(t, map[string]float64{"site=alive": 60, "site=silent": 3300}, rig.Instances(t, answers[1]))
}

func TestVoltageAndCurrentPairUpByDevice(t *testing.T) {
	t.Parallel()
	s, plant := rig.V2, rig.Prefix(t)
	for device, values := range map[string][2]float64{"p1": {230, 2}, "`kiln-2`": {400, 10}} {
		s.Insert(t, plant+"."+device, "voltage", []int64{55 * minute}, values[:1])
		s.Insert(t, plant+"."+device, "current", []int64{55 * minute}, values[1:])
	}
	// One side comes from the builder and one from SQL.
	answers := rig.Open(t, s).Queries(rule,
		rig.JSON{"series": []string{plant + ".*.voltage"}, "read": "aggregate"}, sql("select avg(current) from "+plant+".* where $__timeFilter"))
	power := rig.Instances(t, answers[0])
	for labels, current := range rig.Instances(t, answers[1]) {
		power[labels] *= current
	}
	assert.Equal(t, map[string]float64{"device=" + plant + ".p1": 460, "device=" + plant + ".`kiln-2`": 4000}, power)
}
