package builder

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

var (
	treeServers = []rig.Server{rig.V2, rig.V012, rig.V1}
	fiveSeconds = rig.Millis(0, 5000)
)

func one[T any](value T) []T { return []T{value} }

// byDisplay gives each series' values by its legend.
func byDisplay(t *testing.T, source *rig.DataSource, q rig.JSON) map[string][]any {
	values := map[string][]any{}
	for _, series := range rig.Series(t, source.Query(fiveSeconds, q)) {
		require.NotContains(t, values, series.Display)
		values[series.Display] = series.Raw
	}
	return values
}

func TestAWildcardOverMixedTypes(t *testing.T) {
	t.Parallel()
	rig.Each(t, treeServers, func(t *testing.T, s rig.Server) {
		p, source := rig.Prefix(t), rig.Open(t, s)
		s.Insert(t, p+".t1", "level", []int64{1000, 2000}, []int32{2, 3})
		s.Insert(t, p+".t1", "state", one[int64](1000), one("full"))
		s.Insert(t, p+".t2", "level", one[int64](1000), one(5.5))
		s.Insert(t, p+".t2.inner", "level", one[int64](1000), one("deeper than the pattern"))
		q := rig.JSON{"series": one(p + ".*.*"), "read": "aggregate", "interval": "range"}
		require.Equal(t, map[string][]any{"t1 level": {2.5}, "t2 level": {5.5}}, byDisplay(t, source, q))
		require.Contains(t, rig.Notices(source.Query(fiveSeconds, q))[0], "state")

		q["level"] = 2
		require.Equal(t, []float64{3.5}, rig.One(t, source.Query(fiveSeconds, q)).Floats())

		table := rig.Table(t, source.Query(fiveSeconds, rig.JSON{
			"series": one(p + ".*.*"), "read": "aggregate", "aggregates": one("last"), "interval": "range", "format": "table",
		}))
		require.Equal(t, []string{"Device", "level", "state"}, table.Columns)
		require.Equal(t, [][]any{{p + ".t1", 3.0, "full"}, {p + ".t2", 5.5, nil}}, table.Rows)
	})
}

func TestNoSeriesBorrowsAnothersRows(t *testing.T) {
	t.Parallel()
	rig.Each(t, treeServers, func(t *testing.T, s rig.Server) {
		p, source := rig.Prefix(t), rig.Open(t, s)
		s.Insert(t, p+".room", "temp", []int64{1000, 3000}, []float64{21, 0})
		s.Insert(t, p+".room", "hum", one[int64](2000), one(40.0))
		q := rig.JSON{"series": one(p + ".room.*")}
		require.Equal(t, map[string][]any{"room temp": {21.0, 0.0}, "room hum": {40.0}}, byDisplay(t, source, q))

		q["format"], q["order"], q["limit"] = "table", "desc", 2
		response := source.Query(fiveSeconds, q)
		require.Equal(t, [][]any{
			{time.UnixMilli(3000).UTC(), p + ".room", nil, 0.0}, {time.UnixMilli(2000).UTC(), p + ".room", 40.0, nil},
		}, rig.Table(t, response).Rows)
		require.Contains(t, rig.Notices(response)[0], "latest 2 rows")
	})
}

func TestNothingToReadIsNoData(t *testing.T) {
	t.Parallel()
	rig.Each(t, treeServers, func(t *testing.T, s rig.Server) {
		for _, q := range []rig.JSON{
			{}, {"series": one(" ")}, {"model": "table", "table": "m"}, {"series": one("root.absent.v"), "read": "aggregate", "interval": "1s"},
		} {
			rig.NoData(t, rig.Open(t, s).Query(fiveSeconds, q))
		}
	})
}

func TestAConditionAppliesToEachDevice(t *testing.T) {
	t.Parallel()
	rig.Each(t, treeServers, func(t *testing.T, s rig.Server) {
		p, source := rig.Prefix(t), rig.Open(t, s)
		s.Insert(t, p+".a", "v", []int64{1000, 2000}, []float64{1, 5})
		s.Insert(t, p+".b", "v", []int64{1000, 2000}, []float64{7, 2})
		s.Insert(t, p+".a", "running", []int64{1000, 2000}, []bool{true, false})
		require.Equal(t, map[string][]any{"a v": {5.0}, "b v": {7.0}}, byDisplay(t, source, rig.JSON{"series": one(p + ".*.v"), "where": "v > 4"}))
		require.Equal(t, map[string][]any{"a v": {5.0}, "b v": {7.0}}, byDisplay(t, source,
			rig.JSON{"series": one(p + ".*.v"), "filters": one(rig.JSON{"key": "v", "operator": ">", "value": 4})}))
		require.Equal(t, map[string][]any{"a v": {1.0}}, byDisplay(t, source, rig.JSON{"series": one(p + ".*.v"), "where": "running = true"}))
	})
}

func TestOddNames(t *testing.T) {
	t.Parallel()
	p, source := rig.Prefix(t), rig.Open(t, rig.V2)
	names := []string{"a.b", "a b", "a`b", "select", "007", "温度", "pump-1", "root", "null", "true", "*", "it's", "100%", "$x", "{a,b}"}
	// Beside a device named root, the server fails SHOW DEVICES and DELETE.
	deviceOf := func(name string) string { return strings.Replace(name, "root", "other", 1) }
	for i, name := range names {
		quoted := "`" + strings.ReplaceAll(name, "`", "``") + "`"
		node := deviceOf(quoted)
		for _, device := range []string{node, node + ".twin"} {
			rig.V2.Tree(t, fmt.Sprintf("insert into %s.%s(time, %s) values (1000, %d.5), (2000, 0.5), (3000, 0.5)", p, device, quoted, i))
		}
	}
	for _, fields := range []rig.JSON{
		{"read": "raw"}, {"read": "auto"}, {"read": "aggregate", "aggregates": one("max"), "interval": "1h"},
		{"read": "aggregate", "aggregates": []string{"first"}, "interval": "range", "carryIn": true},
	} {
		fields["series"], fields["legend"] = one(p+".**"), "{{3}}|{{measurement}}|{{-2}}"
		request := fiveSeconds
		request.MaxDataPoints = 2
		firsts := map[string]float64{}
		for _, series := range rig.Series(t, source.Query(request, fields)) {
			firsts[series.Display] = series.Floats()[0]
		}
		require.Len(t, firsts, 2*len(names))
		for i, name := range names {
			require.Equal(t, float64(i)+0.5, firsts[deviceOf(name)+"|"+name+"|"+deviceOf(name)], name)
			require.Equal(t, float64(i)+0.5, firsts[deviceOf(name)+"|"+name+"|twin"], name)
		}
	}
}

func TestVariablesInAPath(t *testing.T) {
	t.Parallel()
	rig.Each(t, treeServers, func(t *testing.T, s rig.Server) {
		p, source := rig.Prefix(t), rig.Open(t, s)
		for i, device := range []string{"north.`pump-1`", "north.`007`", "south.`pump-1`", "south.spare"} {
			if s.Major == 0 {
				device = strings.ReplaceAll(device, "`", "")
			}
			s.Insert(t, p+"."+device, "v", one[int64](1000), one(int32(i)))
		}
		want := map[string][]any{"north.pump-1 v": {int32(0)}, "north.007 v": {int32(1)}, "south.pump-1 v": {int32(2)}}
		require.Equal(t, want, byDisplay(t, source, rig.JSON{
			"series": one(p + ".$site.${pump}.v"), "variables": rig.JSON{"site": []string{"north", "south"}, "pump": []string{"pump-1", "007"}},
		}))
		require.Equal(t, want, byDisplay(t, source, rig.JSON{"series": one(p + ".{north,south}.{pump-1,007}.v")}))
	})
}

func TestUnitsAliasesAndTags(t *testing.T) {
	t.Parallel()
	p, source := rig.Prefix(t), rig.Open(t, rig.V2)
	rig.V2.Tree(t,
		"create timeseries "+p+".a.t(temperature) with datatype=DOUBLE tags(area=east) attributes(unit=celsius)",
		"create aligned timeseries "+p+".b(t DOUBLE tags(area=west, unit=m), other DOUBLE)",
		"insert into "+p+".a(time, t) values (1000, 1)", "insert into "+p+".b(time, t, other) aligned values (1000, 2, 0), (2000, null, 0)")
	q := rig.JSON{"series": one(p + ".*.t"), "legend": "$plant {{area}} {{alias}}", "variables": rig.JSON{"plant": one("Ulm")}}
	got := rig.Series(t, source.Query(fiveSeconds, q))
	require.Equal(t, []string{"Ulm east temperature", "celsius", "Ulm west t", "lengthm"}, []string{got[0].Display, got[0].Unit, got[1].Display, got[1].Unit})
	require.Equal(t, map[string]string{"device": p + ".a"}, got[0].Labels)

	q["read"], q["aggregates"], q["interval"] = "aggregate", []string{"avg", "count", "age"}, "range"
	q["adHocFilters"] = []rig.JSON{{"key": "area", "operator": "=", "value": "east"}, {"key": "depot", "operator": "=", "value": "x"}}
	response := source.Query(fiveSeconds, q)
	units := map[string]string{}
	for aggregate, series := range rig.ByLabel(t, response, "aggregate") {
		units[aggregate] = series.Unit
	}
	require.Equal(t, map[string]string{"avg": "celsius", "count": "", "age": "s"}, units)
	require.Contains(t, rig.Notices(response)[0], `"depot" is ignored`)
}

func TestEveryTypeInEveryRead(t *testing.T) {
	t.Parallel()
	p, table, source := rig.Prefix(t), rig.TableName(t), rig.Open(t, rig.V2)
	const values = "9007199254740993, 'x', X'cafe', '2024-02-29', 1234"
	rig.V2.Tree(t, "create aligned timeseries "+p+"(l INT64, s STRING, b BLOB, d DATE, ts TIMESTAMP)",
		"insert into "+p+"(time, l, s, b, d, ts) aligned values (1000, "+values+")")
	rig.V2.Table(t, "create table "+table+"(l INT64 FIELD, s STRING FIELD, b BLOB FIELD, d DATE FIELD, ts TIMESTAMP FIELD)",
		"insert into "+table+"(time, l, s, b, d, ts) values (1000, "+values+")")
	want := map[string]any{
		"l": int64(9007199254740993), "s": "x", "b": "0xcafe", "d": time.Date(2024, 2, 29, 0, 0, 0, 0, time.UTC), "ts": time.UnixMilli(1234).UTC(),
	}
	for _, q := range []rig.JSON{{"series": one(p + ".*")}, {"model": "table", "table": table, "columns": one("*")}} {
		for _, read := range []string{"auto", "raw", "latest", "aggregate"} {
			q["read"], q["aggregates"], q["interval"], q["format"] = read, one("last"), "1h", "table"
			got := rig.Table(t, source.Query(fiveSeconds, q))
			for _, name := range slices.Sorted(maps.Keys(want)) {
				require.Equal(t, one(want[name]), got.Column(name), "%v of %s", q, name)
			}
		}
	}
}

func TestManyDevices(t *testing.T) {
	t.Parallel()
	p, source := rig.Prefix(t), rig.Open(t, rig.V2)
	const devices = 450
	for i := range devices {
		rig.V2.Insert(t, fmt.Sprintf("%s.d%d", p, i), "v", one[int64](1000), one(float64(i)))
	}
	q := rig.JSON{"series": one(p + ".*.v"), "read": "latest"}
	require.Len(t, rig.Series(t, source.Query(fiveSeconds, q)), devices)
	q["read"], q["aggregates"], q["interval"], q["level"] = "aggregate", one("sum"), "range", 2
	require.Equal(t, []float64{devices * (devices - 1) / 2}, rig.One(t, source.Query(fiveSeconds, q)).Floats())
}

func TestAnEmptyAnswerOrATypoIsExplained(t *testing.T) {
	t.Parallel()
	p, source := rig.Prefix(t), rig.Open(t, rig.V2, rig.JSON{"database": nil})
	rig.V2.Insert(t, p, "temp", one[int64](1000), one(5.0))
	require.Equal(t, one("No series matches "+p+".tmp."), rig.Notices(source.Query(fiveSeconds, rig.JSON{"series": one(p + ".tmp")})))
	require.Contains(t, rig.Notices(source.Query(fiveSeconds, rig.JSON{"series": one(p + ".temp"), "where": "tmp > 3"}))[0], "Check its names")
	require.ErrorContains(t, source.Query(fiveSeconds, rig.JSON{"series": one(p + ".temp"), "where": "temp >"}).Error, `The condition "temp >"`)
	require.ErrorContains(t, source.Query(fiveSeconds, rig.JSON{"model": "table", "sql": "select v from absent"}).Error, "Pick a database")
	require.ErrorContains(t, source.Query(fiveSeconds, rig.JSON{"model": "table", "sql": "select v from t.absent"}).Error, "Check the table's name")
}
