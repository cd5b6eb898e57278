package sql

import (
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

func TestAllTenTypesAndTheirNulls(t *testing.T) {
	rig.Each(t, rig.AllV2, func(t *testing.T, s rig.Server) {
		f := open(t, s)
		const names = "b, i, l, f, d, x, s, ts, dt, bl"
		values := fmt.Sprintf("(%d, true, -7, 9007199254740993, 0.1, 2.5, '温度', 'it''s', %d, '2024-02-29', X'cafe')", s.Ticks(1000), s.Ticks(1234))
		s.Tree(t, f.fill("create aligned timeseries §.d(b boolean, i int32, l int64, f float, d double, x text, s string, ts timestamp, dt date, bl blob)"),
			f.fill("insert into §.d(time, "+names+") aligned values "+values), f.fill(fmt.Sprintf("insert into §.d(time, i) aligned values (%d, 0)", s.Ticks(2000))))
		s.Table(t, f.fill("create table ¶(b boolean field, i int32 field, l int64 field, f float field, d double field, x text field, "+
			"s string field, ts timestamp field, dt date field, bl blob field)"),
			f.fill("insert into ¶(time, "+names+") values "+values), f.fill(fmt.Sprintf("insert into ¶(time, i) values (%d, 0)", s.Ticks(2000))))
		full := []any{true, int32(-7), int64(9007199254740993), float32(0.1), 2.5, "温度", "it's", time.UnixMilli(1234).UTC(),
			time.Date(2024, 2, 29, 0, 0, 0, 0, time.UTC), "0xcafe"}
		want := [][]any{
			append([]any{time.UnixMilli(1000).UTC()}, full...),
			{time.UnixMilli(2000).UTC(), nil, int32(0), nil, nil, nil, nil, nil, nil, nil, nil},
		}

		tree := rig.Table(t, f.tree("select "+names+" from §.d where $__timeFilter", asTable))
		assert.Equal(t, want, tree.Rows)
		assert.Equal(t, []string{"Time", f.fill("§.d.b"), f.fill("§.d.i")}, tree.Columns[:3])
		assert.Equal(t, want, rig.Table(t, f.rows("select time, "+names+" from ¶ where $__timeFilter order by time", asTable)).Rows)

		response := f.tree("select last * from §.d where time < " + fmt.Sprint(s.Ticks(2000)))
		last := rig.ByLabel(t, response, "measurement")
		for i, name := range []string{"b", "i", "l", "f", "d", "x", "s", "ts", "dt", "bl"} {
			assert.Equal(t, full[i], rig.Rows(last[name].Frame).Rows[0][1], "select last gives %s its own type", name)
		}
	})
}

func TestEveryPageArrives(t *testing.T) {
	t.Parallel()
	const n = 300_000
	f := open(t, rig.V2)
	times, dense, sparse := make([]int64, n), make([]int64, n), make([]*float64, n)
	for i := range times {
		if times[i], dense[i] = int64(i), int64(3*i); i > n/2 && i%1000 < 10 {
			sparse[i] = new(float64(i))
		}
	}
	f.server.Insert(t, f.prefix, "dense", times, dense)
	f.server.Insert(t, f.prefix, "sparse", times, sparse)
	for _, site := range []string{"a", "b"} {
		f.server.InsertRows(t, f.table, map[string]string{"site": site}, times, rig.JSON{"dense": dense, "sparse": sparse})
	}
	for _, c := range []struct {
		model, sql string
		series     int
	}{
		{"tree", "select dense, sparse from § where $__timeFilter", 2},
		{"table", "select * from ¶ where $__timeFilter", 4},
	} {
		all := rig.Series(t, f.run(rig.Millis(0, n), c.model, c.sql))
		require.Len(t, all, c.series, c.sql)
		for _, series := range all {
			count, factor := n, 3.0
			if series.Name == "sparse" {
				count, factor = 150*10-1, 1
			}
			require.Len(t, series.Times, count, c.sql)
			for i, at := range series.Times {
				if series.Values[i] == nil || *series.Values[i] != factor*float64(at) || (i > 0 && at <= series.Times[i-1]) {
					t.Fatalf("%s: point %d of %s is wrong", c.sql, i, series.Name)
				}
			}
		}
	}
}

func TestMaxValuesCountsPointsAndNeverCuts(t *testing.T) {
	t.Parallel()
	f := open(t, rig.V2, rig.JSON{"maxValues": 3}).plant()
	assert.Len(t, rig.Series(t, f.tree("select temp from §.* where $__timeFilter")), 2)
	assert.ErrorContains(t, f.tree("select * from §.* where $__timeFilter").Error, "maxValues")
	assert.ErrorContains(t, f.tree("select count(temp) from §.p1 group by $__timeGroup(1ms)").Error, "maxValues")
}
