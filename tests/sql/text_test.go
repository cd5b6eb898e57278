package sql

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

func TestAnAdHocFiltersValueStaysText(t *testing.T) {
	t.Parallel()
	f, x := open(t, rig.V2), variables(rig.JSON{"x": []string{"a"}})
	for i, site := range []string{"a", "$x", "$__interval"} {
		device := f.fill("§.p") + string(rune('0'+i))
		f.server.InsertRows(t, f.table, map[string]string{"site": site, "line": site + "1"}, []int64{1000}, rig.JSON{"v": []float64{float64(i)}})
		f.server.Insert(t, device, "v", []int64{1000}, []float64{float64(i)})
		f.server.Tree(t, "alter timeseries "+device+".v add tags site='"+site+"'")
	}
	for site, want := range map[string]float64{"$x": 1, "$__interval": 2} {
		only := filter("site", "=", site)
		for _, q := range []rig.JSON{
			{"model": "table", "rawSql": f.fill("select sum(v) from ¶ where $__adHocFilters")},
			{"model": "table", "rawSql": f.fill("select time, site, v from ¶")},
			{"model": "table", "table": f.table, "columns": []string{"v"}},
			{"rawSql": f.fill("select v from §.*")},
			{"series": []string{f.fill("§.*.v")}},
		} {
			q["variables"], q["adHocFilters"] = x["variables"], only["adHocFilters"]
			assert.Equal(t, []float64{want}, rig.One(t, f.Query(fiveSeconds, q)).Floats(), q)
		}
		lines := f.Resource(rig.Editor, "POST", "table/values",
			rig.JSON{"table": f.table, "column": "line", "filters": only["adHocFilters"], "variables": x["variables"]})
		assert.Equal(t, []any{site + "1"}, lines.JSON()["items"], string(lines.Body))
	}
}

func TestAValueIsNotExpandedAgain(t *testing.T) {
	t.Parallel()
	f := open(t, rig.V2).plant()
	values := variables(rig.JSON{"name": "{{device}}", "key": "measurement", "x": "a", "text": "$x $__interval"})
	for legend, want := range map[string]string{"$name: {{$key}}": "{{device}}: temp", "{$name}": "{{{device}}}"} {
		response := f.tree("select temp from §.p2 where $__timeFilter", values, rig.JSON{"legend": legend})
		assert.Equal(t, want, rig.One(t, response).Display)
		assert.Empty(t, rig.Notices(response))
	}
	row := rig.Table(t, f.fleet().rows("select '${text:raw} $x', '$text' from ¶ limit 1", values, asTable)).Rows[0]
	assert.Equal(t, []any{"$x $__interval a", "$x $__interval"}, row)
}

func TestAListOfOne(t *testing.T) {
	rig.Each(t, []rig.Server{rig.V2, rig.V012}, func(t *testing.T, s rig.Server) {
		f, units := open(t, s).plant(), rig.JSON{"one": "p2", "both": []string{"p1", "p2"}}
		for node, want := range map[string]int{"{p2}": 1, "{$one}": 1, "p{2}": 1, "{${both}}": 2} {
			for _, q := range []rig.JSON{
				{"series": []string{f.fill("§." + node + ".temp")}},
				{"rawSql": f.fill("select {temp} from §." + node)},
				{"expression": []string{"temp"}, "prefixPath": []string{f.fill("§." + node)}},
			} {
				q["variables"] = units
				devices := rig.ByLabel(t, f.Query(fiveSeconds, q), "device")
				require.Len(t, devices, want, q)
				assert.Equal(t, []float64{7}, devices[f.fill("§.p2")].Known(), q)
			}
		}
	})
}

func TestAPastedNumberMayHaveSpacesAroundIt(t *testing.T) {
	t.Parallel()
	f := open(t, rig.V2).plant().fleet()
	values := variables(rig.JSON{"least": "2.5 ", "n": "\u00a01\n", "f": "sum ", "line": "1 "})
	f.gives(f.tree("select temp from §.p1 where temp > $least and temp * $n > 0 limit $n", values), "temp{device=§.p1} 9000:99")
	f.gives(f.rows("select $f(v) from ¶ where $__timeFilter and v > $least", values), "v{} 15")
	f.gives(f.Query(fiveSeconds, rig.JSON{"series": []string{f.fill("§.*.temp")}, "expr": "temp > $least", "variables": values["variables"]}),
		"temp{device=§.p2} 1500:7")
	rig.NoData(t, f.rows("select time, v from ¶ where line = $line", values))
}

func TestTheRangeAsAnIntervalIsOneBucket(t *testing.T) {
	t.Parallel()
	f, request := open(t, rig.V2).cells(), rig.Millis(1000, 4000)
	for _, length := range []string{"$__range", "${__range}", "${__range_s}s", "${__range_ms}ms"} {
		for _, q := range []rig.JSON{
			{"series": []string{f.fill("§.a.v")}, "read": "aggregate", "aggregates": []string{"sum"}, "interval": length},
			{"rawSql": f.fill("select sum(v) from §.a group by $__timeGroup(" + length + ")")},
			{"model": "table", "rawSql": f.fill("select $__timeGroup(time, " + length + "), sum(v) from ¶ where site = 'a' group by 1")},
		} {
			assert.Equal(t, []float64{15}, rig.One(t, f.Query(request, q)).Floats(), q)
		}
	}
}

func TestADateAsTheTime(t *testing.T) {
	rig.Each(t, []rig.Server{rig.V2, rig.V2Nano}, func(t *testing.T, s rig.Server) {
		f := open(t, s)
		s.Table(t, f.fill("create table ¶ (site string tag, day date field, v double field)"),
			f.fill("insert into ¶ (time, site, day, v) values (1, 'a', '2024-03-29', 1), (2, 'a', '2024-03-30', 2), "+
				"(3, 'a', '2024-04-01', 4), (4, 'a', '2024-04-02', 8), (5, 'a', '2024-04-03', 16)"))
		request := rig.Millis(berlin(time.March, 30, 9), berlin(time.April, 2, 0))
		days := rig.One(t, f.run(request, "table", "select day as time, site, v from ¶ where $__timeFilter(day)", inBerlin))
		assert.Equal(t, []int64{berlin(time.March, 30, 0), berlin(time.April, 1, 0), berlin(time.April, 2, 0)}, days.Times)
		assert.Equal(t, []float64{2, 4, 8}, days.Floats())

		weeks := rig.One(t, f.run(request, "table", `select $__timeGroup(t."day", 1w), sum(v) from ¶ t where $__timeFilter(t.day) group by 1`, inBerlin))
		assert.Equal(t, []int64{berlin(time.March, 25, 0), berlin(time.April, 1, 0)}, weeks.Times)
		assert.Equal(t, []float64{2, 12}, weeks.Floats())
	})
}
