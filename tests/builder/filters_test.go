package builder

import (
	"maps"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

func filter(key, operator string, values ...string) []rig.JSON {
	return one(rig.JSON{"key": key, "operator": operator, "values": values})
}

func with(q, more rig.JSON) rig.JSON {
	q = maps.Clone(q)
	maps.Copy(q, more)
	return q
}

func TestAConditionThatLeavesADeviceNoRows(t *testing.T) {
	t.Parallel()
	q, source := sites(t), rig.Open(t, rig.V2)
	for _, q["where"] = range []string{"v * 2 < 9", "site = 'a' or v > 50", `"V" is null or "V" != 10`} {
		counts := with(q, rig.JSON{"read": "aggregate", "aggregates": one("count")})
		require.Equal(t, map[string]float64{"site=a": 3}, rig.Instances(t, source.Query(fiveSeconds.AsAlert(), counts)))
		require.Equal(t, map[string][]any{"a v": {3.0, 4.0}},
			byDisplay(t, source, with(counts, rig.JSON{"aggregates": one("sum"), "interval": "3s"})))

		narrow := fiveSeconds
		narrow.MaxDataPoints = 2
		require.Equal(t, []float64{1, 4}, rig.One(t, source.Query(narrow, q)).Floats())
	}
}

func TestTextUnderACondition(t *testing.T) {
	t.Parallel()
	table := rig.TableName(t)
	for _, site := range []string{"a", "b"} {
		rig.V2.InsertRows(t, table, map[string]string{"site": site}, []int64{1000, 2000, 3000},
			rig.JSON{"v": []float64{1, 2, 9}, "state": []string{"off", "on", "fault"}})
	}
	q := rig.JSON{"model": "table", "table": table, "columns": []string{"v", "state"}, "read": "latest", "where": "v < 5", "splitBy": []string{}}
	require.Equal(t, map[string][]any{"v": {2.0}, "state": {"on"}}, byDisplay(t, rig.Open(t, rig.V2), q))
}

func TestAnyNumberFiltersWholeNumbers(t *testing.T) {
	eachTarget(t, func(t *testing.T, on target) {
		source := rig.Open(t, on.Server)
		for _, values := range []any{[]int32{-2, -1, 1, 2}, []int64{-2, -1, 1, 2}} {
			q := on.write(t, []int64{1000, 2000, 3000, 4000}, values, rig.JSON{"read": "raw", "variables": rig.JSON{"key": one("v")}})
			for _, c := range []struct {
				filters []rig.JSON
				want    []float64
			}{
				{filter("$key", ">=", "1.5"), []float64{2}},
				{filter("v", "<", "-1.5"), []float64{-2}},
				{filter("v", "=|", "1.0", "2.5"), []float64{1}},
				{filter("v", "!=", "1.5"), []float64{-2, -1, 1, 2}},
				{filter("v", "<", "3000000000"), []float64{-2, -1, 1, 2}},
				{filter("v", ">", "-1e30"), []float64{-2, -1, 1, 2}},
				{filter("v", "=", "4294967297"), nil},
				{filter("v", ">", "1e30"), nil},
			} {
				var got []float64
				for _, series := range rig.Series(t, source.Query(fiveSeconds, with(q, rig.JSON{"filters": c.filters}))) {
					got = append(got, series.Floats()...)
				}
				require.Equal(t, c.want, got, "%T %v", values, c.filters)
			}
		}
	})
}

func TestAFilterSuitsEachDevicesType(t *testing.T) {
	rig.Each(t, treeServers, func(t *testing.T, s rig.Server) {
		prefix, times := rig.Prefix(t), []int64{1000, 2000}
		s.Insert(t, prefix+".a", "v", times, []int32{1, 2})
		s.Insert(t, prefix+".b", "v", times, []float64{1.25, 1.75})
		q := rig.JSON{"series": one(prefix + ".*.v"), "filters": filter("v", ">", "1.5")}
		require.Equal(t, map[string][]any{"a v": {int32(2)}, "b v": {1.75}}, byDisplay(t, rig.Open(t, s), q))
	})
}

func TestTheBuilderAndSQLReadAFilterAlike(t *testing.T) {
	t.Parallel()
	prefix, table, source := rig.Prefix(t), rig.TableName(t), rig.Open(t, rig.V2)
	for name, value := range map[string]float64{"9": 9, "10": 10} {
		rig.V2.Insert(t, prefix+".`"+name+"`", "v", one[int64](1000), one(value))
		rig.V2.InsertRows(t, table, map[string]string{"line": name}, one[int64](1000), rig.JSON{"v": one(value)})
	}
	tree := rig.JSON{"adHocFilters": filter("device", "=", prefix+".9")}
	rows := rig.JSON{"adHocFilters": filter("line", ">", "5"), "model": "table"}
	for _, q := range []rig.JSON{
		with(tree, rig.JSON{"series": one(prefix + ".*.v")}),
		with(tree, rig.JSON{"sql": "select v from " + prefix + ".*"}),
		with(tree, rig.JSON{"sql": "select v from " + prefix + ".* align by device"}),
		with(rows, rig.JSON{"table": table, "columns": one("v")}),
		with(rows, rig.JSON{"sql": "select time, line, v from " + table}),
		with(rows, rig.JSON{"sql": "select time, line, v from " + table + " where $__adHocFilters"}),
	} {
		require.Equal(t, []float64{9}, rig.One(t, source.Query(fiveSeconds, q)).Floats(), q)
	}
}

// The server evaluates no function on a device that the conditions name by all of its tags.
func TestAPatternBesideFiltersThatNameADevice(t *testing.T) {
	t.Parallel()
	table, source := rig.TableName(t), rig.Open(t, rig.V2)
	rig.V2.Table(t,
		"create table "+table+" (site string tag, maker string attribute, v double field)",
		"insert into "+table+" (time, site, maker, v) values (1000, 'a', 'x', 1), (1000, 'b', 'y', 2), (1000, 'c', 'x', 4)")
	for _, c := range []struct {
		first, second []rig.JSON
		want          []float64
	}{
		{filter("site", "=", "a"), filter("site", "=~", "[ab]"), []float64{1}},
		{filter("site", "!~", "b"), filter("site", "=|", "a", "b", "c"), []float64{1, 4}},
		{filter("site", "=|", "a", "b"), filter("maker", "=~", "y"), []float64{2}},
		{filter("site", "=~", "a"), filter("maker", "=~", "x"), []float64{1}},
		{filter("site", "=", "c"), filter("site", "=~", "[ab]"), nil},
		{filter("site", "=|", "", "a"), filter("site", "!~", "b"), []float64{1}},
	} {
		inBuilder := rig.JSON{"model": "table", "table": table, "columns": one("v"), "filters": c.first, "adHocFilters": c.second}
		for _, q := range []rig.JSON{
			with(inBuilder, rig.JSON{"read": "raw"}),
			with(inBuilder, rig.JSON{"read": "latest"}),
			with(inBuilder, rig.JSON{"read": "aggregate", "interval": "range"}),
			with(inBuilder, rig.JSON{"read": "raw", "top": rig.JSON{"count": 2, "by": "max"}}),
			{"model": "table", "sql": "select time, site, v from " + table, "adHocFilters": slices.Concat(c.first, c.second)},
		} {
			var got []float64
			response := source.Query(fiveSeconds, q)
			require.NoError(t, response.Error, q)
			for _, series := range rig.Series(t, response) {
				got = append(got, series.Floats()...)
			}
			require.ElementsMatch(t, c.want, got, q)
		}
	}
}
