package sql

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

var inRule = fiveSeconds.AsAlert()

func TestAnIntegerNamedTimeIsTheTime(t *testing.T) {
	t.Parallel()
	rig.Each(t, rig.AllV2, func(t *testing.T, s rig.Server) {
		f := open(t, s).cells()
		const sql = "select $__timeTo() as time, site, max(v) from ¶ where $__timeFilter group by site"
		f.gives(f.run(inRule, "table", sql), "v{site=a} 5000:8", "v{site=b} 5000:20")
		table := f.rows(sql, asTable)
		require.NoError(t, table.Error)
		require.True(t, table.Frames[0].Fields[0].Type().Time())
	})
}

func TestMixedDevicesAreAnErrorInARule(t *testing.T) {
	t.Parallel()
	f := open(t, rig.V2).cells()
	for _, sql := range []string{
		"select time, v from ¶ where $__timeFilter(time)",
		"select k.time, v * 2 as twice from ¶ k where v * 2 > 3 order by time limit 100",
		"select time, substring(cell, 1, 2) as hall, v from ¶",
		"select $__timeGroup(time, 1s) as time, avg(v) from ¶ group by 1, site",
	} {
		require.ErrorContains(t, f.run(inRule, "table", sql).Error, "Select the table's tag columns", sql)
		require.Contains(t, fmt.Sprint(rig.Notices(f.rows(sql))), "Select the table's tag columns", sql)
	}
	stored := rig.JSON{"sqlType": "SQL: Table Model", "sql": f.fill("select time, v from ¶ where time <= $__to")}
	require.ErrorContains(t, f.Query(inRule, stored).Error, "Select the table's tag columns")

	for _, sql := range []string{
		"select time, v from ¶ where $__timeFilter(time) and site = 'b'",
		"select time, v from ¶ where $__timeFilter(time) and v >= 10",
		"select time, site, v from ¶ where $__timeFilter(time)",
		"select time, v from ¶ where $__timeFilter(time) order by time desc limit 1",
		"select $__timeGroup(time, 1s) as time, avg(v) from ¶ where $__timeFilter(time) group by 1",
	} {
		require.NotEmpty(t, rig.Instances(t, f.run(inRule, "table", sql)), sql)
		require.Empty(t, rig.Notices(f.rows(sql)), sql)
	}
}

func TestAGroupThatTheServerSplitsIsAnError(t *testing.T) {
	t.Parallel()
	f := open(t, rig.V2)
	times, gears := make([]int64, 6000), make([]int32, 6000)
	for i := range times {
		times[i], gears[i] = int64(i)*1000, int32(i%10)
	}
	rig.V2.InsertRows(t, f.table, map[string]string{"site": "a"}, times, rig.JSON{"gear": gears})
	all := rig.Millis(0, 6_000_000)
	const split = "select case when site is not null then site end as site, date_bin(1m, time) as time, count(gear) as n " +
		"from ¶ where $__timeFilter and gear > 3 group by 1, 2"
	for _, format := range []string{"timeseries", "table"} {
		for _, sql := range []string{split, "select site, gear, count(*) from ¶ group by site, gear"} {
			require.ErrorContains(t, f.run(all, "table", sql, rig.JSON{"format": format}).Error, "in several rows", sql)
		}
	}
	// The error's advice works for both.
	const ending = "order by 1 limit 1000000"
	require.ErrorContains(t, f.run(all, "table", split).Error, ending)
	const rows = "(select time, site, gear from ¶ " + ending + ")"
	perMinute := rig.One(t, f.run(all, "table", strings.Replace(split, "¶", rows, 1))).Floats()
	require.Equal(t, slices.Repeat([]float64{36}, 100), perMinute)
	perGear := rig.Table(t, f.run(all, "table", "select site, gear, count(*) as n from "+rows+" group by site, gear", asTable))
	require.Equal(t, slices.Repeat([]any{int64(600)}, 10), perGear.Column("n"))
}

func TestAMissingTagGivesNoLabel(t *testing.T) {
	t.Parallel()
	f := open(t, rig.V2).cells()
	rig.V2.Tree(t, f.fill("alter timeseries §.a.v add tags site=north"))
	const sql = "select max_value(v) from §.* where $__timeFilter group by tags(site)"
	f.gives(f.run(inRule, "tree", sql), "v{site=north} 8", "v{} 20")
	f.gives(f.tree(sql, filter("site", "=", "")), "v{} 20")
}

func TestJexlNeedsAnAdminsConsent(t *testing.T) {
	t.Parallel()
	f := open(t, rig.V2).cells()
	const script = "(v, 'expr'='x -> x + 1')"
	for _, q := range []rig.JSON{
		{"sql": f.fill("select jexl" + script + " from §.b")},
		{"sql": f.fill("select `JeXl` /* */ " + script + " from §.b")},
		{"sql": f.fill("select v from §.b where jexl" + script + " > 1")},
		{"sql": f.fill("select $f" + script + " from §.b"), "variables": rig.JSON{"f": []string{"jexl"}}},
		{"series": []string{f.fill("§.b.v")}, "where": "jexl" + script + " > 1"},
		{"expression": []string{"jexl" + script}, "prefixPath": []string{f.fill("§.b")}},
		{"officialVariable": f.fill("select jexl" + script + " from §.b")},
	} {
		require.ErrorContains(t, f.Query(fiveSeconds, q).Error, "allowJexl", q)
	}
	allowed := rig.Open(t, rig.V2, rig.JSON{"allowJexl": true})
	response := allowed.Query(fiveSeconds, rig.JSON{"sql": f.fill("select jexl" + script + " from §.b")})
	require.Equal(t, []float64{11, 21}, rig.One(t, response).Floats())
}
