package sql

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

const (
	pointsOfA = " 1000:1 2000:2 3000:4 4000:8"
	pointsOfB = " 1500:10 2500:20"
)

func TestADurationAfterARangeMacro(t *testing.T) {
	t.Parallel()
	rig.Each(t, treeServers, func(t *testing.T, s rig.Server) {
		f, late := open(t, s).cells(), rig.Millis(3000, 5000)
		const condition = " where time >= $__timeFrom - 1s and time <= $__timeTo() - 1s - 1000ms"
		require.Equal(t, []float64{2, 4}, rig.One(t, f.run(late, "tree", "select v from §.a"+condition)).Floats())
		if s.Major < 2 {
			return
		}
		sql := f.fill("select time, v from ¶" + condition + " and site = 'a'")
		require.Equal(t, []float64{2, 4}, rig.One(t, f.run(late, "table", sql)).Floats())
		for _, sql := range []string{sql, strings.Replace(sql, "$__timeFrom", "$__from", 1)} {
			stored := f.Query(late, rig.JSON{"sqlType": "SQL: Table Model", "sql": sql})
			require.Equal(t, []float64{2, 4}, rig.One(t, stored).Floats())
		}
	})
}

func TestTimeGroupWithAStepOrAnAlias(t *testing.T) {
	t.Parallel()
	f := open(t, rig.V2).cells()
	f.gives(f.run(rig.Millis(0, 4999), "tree", "select sum(v) from §.a group by $__timeGroup(2s, 1s)"),
		"v{device=§.a} 0:1 1000:3 2000:6 3000:12 4000:8")
	f.gives(f.rows("select $__timeGroupAlias(time, '2s'), sum(v) from ¶ where site = 'a' group by 1"), "v{} 0:1 2000:6 4000:8")
	require.ErrorContains(t, f.rows("select $__timeGroup(2s, 1s), sum(v) from ¶ group by 1").Error, "no sliding step")
}

func TestListsInTableSQL(t *testing.T) {
	t.Parallel()
	f := open(t, rig.V2).cells()
	const from = "select time, site, v from ¶ where $__timeFilter and "
	a, b := "v{site=a}"+pointsOfA, "v{site=b}"+pointsOfB
	both, none := variables(rig.JSON{"x": []string{"101", "102"}}), variables(rig.JSON{"x": []string{}})
	f.gives(f.rows(from+"cell in ($x)", both), a, b)
	f.gives(f.rows(from+"cell = $x and v < $x", variables(rig.JSON{"x": []string{"102"}})), b)
	for _, list := range []string{"${x:sqlstring}", "$x"} {
		rig.NoData(t, f.rows(from+"site in ("+list+")", none))
		f.gives(f.rows(from+"site not in ("+list+")", none), a, b)
	}
	require.ErrorContains(t, f.rows(from+"site = $x", both).Error, "Write in ($x)")
	f.gives(f.rows(from+"regexp_like(site, '${x:regex}')", variables(rig.JSON{"x": []string{".*"}}), rig.JSON{"customAll": []string{"x"}}), a, b)
	rig.NoData(t, f.rows(from+"regexp_like(site, '${x:regex}')", variables(rig.JSON{"x": []string{".*"}})))

	stored := f.Query(fiveSeconds.AsAlert(), rig.JSON{
		"sqlType": "SQL: Table Model", "sql": f.fill(from + "cell in ($x)"), "variables": both["variables"],
	})
	f.gives(stored, a, b)
}

func TestAnEmptyListInTreeSQL(t *testing.T) {
	t.Parallel()
	f, none := open(t, rig.V2).cells(), variables(rig.JSON{"x": []string{}})
	rig.NoData(t, f.tree("select v from §.a where $__timeFilter and v in ($x)", none))
	f.gives(f.tree("select v from §.a where $__timeFilter and v not in ($x)", none), "v{device=§.a}"+pointsOfA)
}

func TestValuesInPaths(t *testing.T) {
	t.Parallel()
	rig.Each(t, []rig.Server{rig.V2, rig.V012}, func(t *testing.T, s rig.Server) {
		f := open(t, s).cells()
		s.Insert(t, f.fill("§.fan1"), "v", []int64{1000}, []float64{5})
		s.Insert(t, f.fill("§.fan2"), "v", []int64{1000}, []float64{6})
		belowRoot := strings.TrimPrefix(f.prefix, "root.")
		custom := func(expression, prefix string) rig.JSON {
			return rig.JSON{"expression": []string{expression}, "prefixPath": []string{f.fill(prefix)}}
		}
		for _, c := range []struct {
			query  rig.JSON
			values []string
			want   [][]float64
		}{
			{custom("v", "§.$x"), []string{"fan*"}, [][]float64{{5}, {6}}},
			{rig.JSON{"series": []string{f.fill("§.$x.v")}}, []string{"fan*"}, [][]float64{{5}, {6}}},
			{rig.JSON{"sql": f.fill("select v from §.$x")}, []string{"fan*"}, [][]float64{{5}, {6}}},
			{custom("v", "$x"), []string{f.fill("§.fan1,§.b")}, [][]float64{{5}, {10, 20}}},
			{custom("v", "root.$x"), []string{belowRoot + ".b"}, [][]float64{{10, 20}}},
			{rig.JSON{"sqlType": "SQL: Drop-down List", "paths": []string{"$x"}}, []string{f.fill("§.b.v")}, [][]float64{{10, 20}}},
			{rig.JSON{"target": f.fill("§.$x.v"), "type": "timeserie"}, []string{"b"}, [][]float64{{10, 20}}},
		} {
			c.query["variables"] = rig.JSON{"x": c.values}
			var got [][]float64
			for _, series := range rig.Series(t, f.Query(fiveSeconds, c.query)) {
				got = append(got, series.Known())
			}
			require.ElementsMatch(t, c.want, got, c.query)
		}
	})
}

func TestAStoredValueWithADotIsOneNodeIfThatExists(t *testing.T) {
	t.Parallel()
	f := open(t, rig.V2)
	rig.V2.Insert(t, f.fill("§.`north.p1`"), "v", []int64{1000}, []float64{1})
	rig.V2.Insert(t, f.fill("§.north.p1"), "v", []int64{1000}, []float64{2})
	q := rig.JSON{"expression": []string{"v"}, "prefixPath": []string{f.fill("§.$x")}, "variables": rig.JSON{"x": []string{"north.p1"}}}
	require.Equal(t, []float64{1}, rig.One(t, f.Query(fiveSeconds, q)).Floats())
}

func TestAStoredExpressionIsRepeatedForEachValue(t *testing.T) {
	t.Parallel()
	f := open(t, rig.V2).cells()
	series := rig.Series(t, f.Query(fiveSeconds, rig.JSON{
		"expression": []string{"$m * 2"}, "prefixPath": []string{f.fill("§.b")}, "variables": rig.JSON{"m": []string{"v", "w"}},
	}))
	require.Len(t, series, 2)
	require.Equal(t, [][]float64{{20, 40}, {2, 4}}, [][]float64{series[0].Floats(), series[1].Floats()})
}

func TestASimpleJSONTargetIsNamedByItsPath(t *testing.T) {
	t.Parallel()
	f := open(t, rig.V2).cells()
	series := rig.One(t, f.Query(fiveSeconds, rig.JSON{"target": f.fill("§.a.v"), "type": "timeserie"}))
	require.Equal(t, []float64{1, 2, 4, 8}, series.Floats())
	require.Equal(t, f.fill("§.a.v"), series.Display)
	require.Len(t, rig.Table(t, f.Query(fiveSeconds, rig.JSON{"target": f.fill("§.a.v"), "type": "table"})).Rows, 4)
}

func TestAnAdHocFilterOnASeriesTag(t *testing.T) {
	t.Parallel()
	rig.Each(t, []rig.Server{rig.V2, rig.V012}, func(t *testing.T, s rig.Server) {
		f, north := open(t, s).cells(), filter("site", "=", "north")
		s.Tree(t, f.fill("alter timeseries §.b.v add tags site=north"), f.fill("alter timeseries §.a.w add tags site=south"))
		for _, tail := range []string{"", " align by device"} {
			response := f.tree("select v, w from §.* where $__timeFilter"+tail, north)
			f.gives(response, "v{device=§.b, measurement=v}"+pointsOfB)
			require.Empty(t, rig.Notices(response))
			require.Len(t, rig.Series(t, f.tree("select v, w from §.*"+tail, filter("site", "!=", "north"))), 3)
			require.Len(t, rig.Table(t, f.tree("select v, w from §.*"+tail, north, asTable)).Rows, 2)
			require.Len(t, rig.Series(t, f.tree("select count(v), count(w) from §.* group by $__timeGroup(1s)"+tail, north)), 1)
		}
		f.gives(f.tree("select last v, w from §.*", north), "v{device=§.b, measurement=v} 2500:20")
		require.Equal(t, "x", rig.One(t, f.tree("select v as x, w as y from §.b", north)).Name)
		stored := f.Query(fiveSeconds, rig.JSON{"expression": []string{"*"}, "prefixPath": []string{f.fill("§.*")}, "adHocFilters": north["adHocFilters"]})
		require.Equal(t, []float64{10, 20}, rig.One(t, stored).Floats())
		require.Equal(t, []float64{2}, rig.One(t, f.tree("select count(v) from §.* group by level=2", north)).Floats())
	})
}

func TestHugePathsAndNestingAreRefused(t *testing.T) {
	t.Parallel()
	f := open(t, rig.V2)
	braces := "root." + strings.Repeat("{", 400_000) + "a,b" + strings.Repeat("}", 400_000)
	nodes := "root" + strings.Repeat(".a", 100_000)
	parentheses := strings.Repeat("(", 10_000) + "v > 1" + strings.Repeat(")", 10_000)
	for path, message := range map[string]string{braces: "nested more than 8 deep", nodes: "more than 1000 nodes"} {
		for _, q := range []rig.JSON{
			{"series": []string{path}},
			{"sql": "select v from " + path},
			{"expression": []string{"v"}, "prefixPath": []string{path}},
			{"lookup": rig.JSON{"kind": "devices", "path": path}},
		} {
			require.ErrorContains(t, f.Query(fiveSeconds, q).Error, message, fmt.Sprintf("%.40v", q))
		}
	}
	require.ErrorContains(t, f.tree("select v from §.a where "+parentheses).Error, "more than 100 levels")
}
