package official

import (
	"net"
	"strings"
	"testing"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

var password = map[string]string{"password": "root"}

func TestItsSettings(t *testing.T) {
	t.Parallel()
	device := rig.Prefix(t)
	rig.V2.Insert(t, device, "v", []int64{1000}, []float64{1})
	for _, settings := range []rig.Settings{
		{JSONData: rig.JSON{"url": "http://127.0.0.1:18080/", "username": "root", "rpcAddress": rig.V2.Address}, Secure: password},
		{JSONData: rig.JSON{"rpcAddress": rig.V2.Address, "username": "root", "password": "root"}},
		{URL: rig.V2.Address, Secure: password},
	} {
		assert.Equal(t, []float64{1}, rig.One(t, rig.OpenWith(t, settings).Query(fiveSeconds, custom("v", device))).Floats())
	}
}

func TestADeadRPCAddress(t *testing.T) {
	t.Parallel()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	require.NoError(t, listener.Close())
	d := rig.OpenWith(t, rig.Settings{JSONData: rig.JSON{"rpcAddress": listener.Addr().String()}, Secure: password})
	assert.Equal(t, backend.HealthStatusError, d.Health().Status)
	for _, answer := range d.Queries(fiveSeconds, custom("v", "root.a"), custom("w", "root.a")) {
		assert.ErrorContains(t, answer.Error, listener.Addr().String())
		assert.Equal(t, backend.ErrorSourceDownstream, answer.ErrorSource)
	}
}

func TestAUserWhoCanReadNothing(t *testing.T) {
	t.Parallel()
	user := rig.TableName(t)
	rig.V2.Tree(t, "create user "+user+" 'secret1234'")
	t.Cleanup(func() { rig.V2.Tree(t, "drop user "+user) })
	settings := rig.Settings{JSONData: rig.JSON{"rpcAddress": rig.V2.Address, "username": user}, Secure: map[string]string{"password": "secret1234"}}
	health := rig.OpenWith(t, settings).Health()
	assert.Equal(t, backend.HealthStatusError, health.Status)
	assert.Contains(t, health.Message, "read")
}

func TestItsVariables(t *testing.T) {
	rig.Each(t, []rig.Server{rig.V2, rig.V012}, func(t *testing.T, s rig.Server) {
		plant, dotted := rig.Prefix(t), map[bool]string{true: "`a.b`", false: `"a.b"`}[s.Major > 0]
		times, batches := make([]int64, 12_000), make([]int32, 12_000)
		for i := range times {
			times[i], batches[i] = int64(i), int32(i)
		}
		s.Insert(t, plant+".north.p1", "batch", times, batches)
		s.Insert(t, plant+".south."+dotted, "batch", []int64{1}, []int32{1})
		d := rig.Open(t, s)
		choices := func(text string) []any {
			values := rig.JSON{"site": []string{"north", "south"}, "one": []string{"north"}, "db": []string{rig.TableDatabase}}
			return rig.Table(t, d.Query(fiveSeconds, rig.JSON{"officialVariable": text, "variables": values})).Column("__value")
		}
		assert.ElementsMatch(t, []any{"p1", dotted}, choices("show child paths "+plant+".$site"))
		assert.Equal(t, []any{plant + ".north.p1"}, choices("show devices "+plant+".$one.*"))
		all := choices("select batch from " + plant + ".$one.p1")
		require.Len(t, all, 12_000)
		assert.Equal(t, "11999", all[11_999])
		if s.Major == 2 {
			sql := sites(t, s)("select distinct site from ¶ where time < $__activeFrom order by site")["sql"].(string)
			assert.Equal(t, []any{"a", "b"}, choices("table:$db:"+sql))
		}
	})
}

func TestSimpleQueriesConvertToTheBuilder(t *testing.T) {
	t.Parallel()
	s, plant := rig.V2, rig.Prefix(t)
	s.Insert(t, plant+".a", "v", []int64{1000, 2000, 9000}, []float64{1, 2, 99})
	s.Insert(t, plant+".b", "v", []int64{3000}, []float64{7})
	d, table := rig.Open(t, s), sites(t, s)
	instant := table("select time, site, v from ¶ where time <= $__to")
	instant["instant"] = true
	values := func(q rig.JSON) (all [][]float64) {
		for _, series := range rig.Series(t, d.Query(fiveSeconds.AsAlert(), q)) {
			all = append(all, series.Known())
		}
		return all
	}
	for _, c := range []struct {
		stored rig.JSON
		editor string
	}{
		{custom("v", plant+".*"), "builder"},
		{custom("last v", plant+".*"), "builder"},
		{custom("MAX_VALUE(v)", plant+".*"), "builder"},
		{rig.JSON{"sqlType": "SQL: Drop-down List", "paths": strings.Split(plant+".a.v", ".")[1:], "aggregateFun": "SUM"}, "builder"},
		{table("select time, site, v from ¶ where time >= $__from and time <= $__to and v > 1"), "builder"},
		{instant, "builder"},
		{custom("v * 2", plant+".*"), "sql"},
		{custom("v", plant+".a", rig.JSON{"control": "limit 1"}), "sql"},
		{table("select time, site, v from ¶"), "sql"},
		{table("select time, site, v from ¶ where time >= $__from and time <= $__to and v > 1 or v > 50"), "sql"},
		{table("select time, site, v from ¶ where time >= $__from and time <= $__to order by time, site limit 1"), "sql"},
	} {
		converted := d.Resource(rig.Editor, "POST", "convert", rig.JSON{"query": c.stored}).JSON()["query"].(rig.JSON)
		assert.Equal(t, c.editor, converted["editor"], c.stored)
		require.NotEmpty(t, values(c.stored))
		assert.ElementsMatch(t, values(c.stored), values(converted), converted)
	}
}

func TestAConvertedQueryGivesTheSameNumbers(t *testing.T) {
	t.Parallel()
	s, plant := rig.V2Micro, rig.Prefix(t)
	s.Insert(t, plant+".`pump-1`", "`flow rate`", s.Times(1000, 2000, 9000), []float64{1, 2, 99})
	s.Insert(t, plant+".`007`", "`flow rate`", s.Times(3000), []float64{7})
	d, rule := rig.Open(t, s), fiveSeconds.AsAlert()
	values := rig.JSON{"pump": []string{"pump-1", "007"}, "low": []string{"`flow rate` < 2"}, "step": []string{"5s"}, "site": "a", "each": "align by device"}
	for _, q := range []rig.JSON{
		custom("`flow rate`", plant+".pump-1", rig.JSON{"condition": "$low or `flow rate` > 50"}),
		custom("sum(`flow rate`)", plant+".$pump", rig.JSON{"control": "group by([$__from, $__to), $step)"}),
		custom("`flow rate`", plant+".*", rig.JSON{"condition": "`flow rate` > 1", "control": "$each"}),
		custom("last `flow rate`", plant+".{pump-1,007}"),
		{"sqlType": "SQL: Drop-down List", "paths": strings.Split(plant+".007.flow rate", ".")[1:], "aggregateFun": "SUM", "groupBy": rig.JSON{"samplingInterval": "$step"}},
		sites(t, s)("select time, site, v from ¶ where time >= $__from and time <= $__to and site = '$site'"),
	} {
		q["variables"], q["refId"], q["note"] = values, "B", "kept"
		converted := d.Resource(rig.Editor, "POST", "convert", rig.JSON{"query": q}).JSON()["query"].(rig.JSON)
		assert.Subset(t, converted, rig.JSON{"refId": "B", "note": "kept"})
		assert.NotContains(t, converted, "sqlType")
		assert.NotContains(t, converted, "expression")
		assert.Contains(t, converted["rawSql"], "$__time", "the range is not frozen into it")
		want := rig.Instances(t, d.Query(rule, q))
		require.NotEmpty(t, want)
		assert.Equal(t, want, rig.Instances(t, d.Query(rule, converted)), converted["rawSql"])
	}
	instant := d.Resource(rig.Editor, "POST", "convert", rig.JSON{"query": rig.JSON{"sqlType": "SQL: Table Model", "sql": "select 1", "instant": true}})
	assert.Equal(t, 400, instant.Status)
}
