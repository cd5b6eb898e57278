package sql

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

func TestVariablesInPaths(t *testing.T) {
	rig.Each(t, []rig.Server{rig.V2, rig.V012, rig.V1}, func(t *testing.T, s rig.Server) {
		f := open(t, s)
		quote := map[bool]string{true: "`"}[s.Major > 0]
		for i, device := range []string{"north." + quote + "pump-1" + quote, "north." + quote + "007" + quote, "south." + quote + "007" + quote} {
			s.Insert(t, f.prefix+"."+device, "v", []int64{1000}, []float64{float64(i + 1)})
		}
		values := variables(rig.JSON{
			"site": []string{"north", "south"}, "pump": []string{"pump-1", "007"}, "all": []string{"*"}, "m": []string{"v"}, "f": []string{"sum"},
			"device": []string{f.fill("§.south.007")}, "n": []string{"1"},
		})
		all := []string{"v{device=§.north.`pump-1`} 1000:1", "v{device=§.north.`007`} 1000:2", "v{device=§.south.`007`} 1000:3"}
		for _, from := range []string{"§.$site.${pump}", "§.[[site]].$all", "§.{north,south}.{pump-1,007}"} {
			f.gives(f.tree("select $m from "+from+" where $__timeFilter", values), all...)
		}
		f.gives(f.tree("select v from §.north.pump-$n where $__timeFilter limit $n", values), all[0])
		f.gives(f.tree("select $f($m) from $device where $__timeFilter and $m > $n", values), "v{device=§.south.`007`} 3")
	})
}

// The server reads back each name and string as the value that went in.
func TestAnyValueIsOneNameOrOneString(t *testing.T) {
	t.Parallel()
	f := open(t, rig.V2)
	odd := []string{
		"a.b", "a b", "x`y", "it's", `say "x"`, `back\`, "温度", "é", "007", "1e5", "1d", "1h", "null", "true", "last", "into", "from", "select",
		"case", "device", "-- c", "/* c */", "a;b", "a,b", "$v", "{a,b}", "a*b", "v into root.t.x(v) from root.t --", "x' or '1'='1",
	}
	for i, name := range odd {
		node := "`" + strings.ReplaceAll(name, "`", "``") + "`"
		f.server.Insert(t, f.fill("§."+node), node, []int64{1000}, []int32{int32(i)})
		f.server.Insert(t, f.fill("§.texts"), "s", []int64{int64(i)}, []string{name})
		f.server.InsertRows(t, f.table, map[string]string{"site": name}, []int64{1000}, rig.JSON{"v": []int32{int32(i)}})
	}
	// A device named root would break SHOW DEVICES for every other test on the server.
	f.server.Insert(t, f.fill("§.texts"), "`root`", []int64{1000}, []int32{-1})
	f.gives(f.tree("select $v from §.texts", variables(rig.JSON{"v": "root"})), "root{device=§.texts} 1000:-1")
	for i, name := range odd {
		v := variables(rig.JSON{"v": []string{name}})
		series := rig.One(t, f.tree("select $v from §.$v where $__timeFilter", v))
		assert.Equal(t, []any{int32(i)}, series.Raw, name)
		assert.Equal(t, name, series.Name)
		assert.Equal(t, []any{name}, rig.One(t, f.tree("select s from §.texts where s = '$v' and s = \"$v\"", v)).Raw)
		f.gives(f.rows("select sum(v) from ¶ where site = '$v' and site in (${v:sqlstring})", v), fmt.Sprintf("v{} %d", i))
	}
}

func TestVariablesInTheTableModel(t *testing.T) {
	t.Parallel()
	f := open(t, rig.V2).fleet()
	values := variables(rig.JSON{
		"db": []string{rig.TableDatabase}, "table": []string{f.table}, "column": []string{"v"}, "columns": []string{"v", "w"}, "f": []string{"sum"},
		"sites": []string{"a", "o'b"}, "line": []string{"007"}, "minus": []string{"-1"}, "step": []string{"5s"}, "where": []string{"v > 5 or v < 2"},
		"write": []string{"1=1; drop table " + f.table},
	})
	const inRange = " where $__timeFilter and "
	f.gives(f.rows("select $f($column) from $db.$table"+inRange+"site in ($sites)", values), "v{} 13")
	f.gives(f.rows("select sum($columns) from $table"+inRange+"line = ${line:sqlstring}", values, rig.JSON{"database": "$db"}),
		"v{measurement=v} 10", "w{measurement=w} 3")
	f.gives(f.rows("select date_bin($step, time), sum(v-$minus) as n from ¶"+inRange+"(${where:raw}) group by 1", values), "n{} 0:13")
	assert.ErrorContains(t, f.rows("select v from ¶ where site = '$sites'", values).Error, "Drop the quotes")
	assert.ErrorContains(t, f.rows("select v from ¶ where ${write:raw}", values).Error, "read-only")
}

func TestAValueThatAnOldServerCannotQuoteIsRefused(t *testing.T) {
	t.Parallel()
	f := open(t, rig.V012)
	f.server.Insert(t, f.prefix, "s", []int64{1000, 2000}, []string{"it's", "other"})
	const sql = "select s from § where $__timeFilter and s = $v"
	f.gives(f.tree(sql, variables(rig.JSON{"v": []string{"it's"}})), "s{device=§} 1000:it's")
	for _, value := range []string{`both ' and "`, `back\`} {
		assert.ErrorContains(t, f.tree(sql, variables(rig.JSON{"v": []string{value}})).Error, "cannot quote")
	}
}

func TestAVariableWithoutValuesIsPointedOut(t *testing.T) {
	t.Parallel()
	const sql = "select v from §.$gone where $__timeFilter"
	assert.ErrorContains(t, open(t, rig.V2).tree(sql).Error, "No dashboard variable gave a value for $gone")
	// On 0.12 that can be a name.
	assert.Contains(t, rig.Notices(open(t, rig.V012).tree(sql))[0], "$gone")
}
