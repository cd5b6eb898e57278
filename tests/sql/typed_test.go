package sql

import (
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

// twoOfEachType writes two rows to §.d and ¶, whose values are hard to tell apart or to print.
func (f fixture) twoOfEachType() fixture {
	s := f.server
	rows := fmt.Sprintf("(time, n, dt, ts, l, f, bl) values (%d, 1, '2024-03-01', %d, 9007199254740992, 0.1, X'30786162'), "+
		"(%d, 2, '2024-03-02', %d, 9007199254740993, 2.7, X'cafe')", s.Ticks(1000), s.Ticks(due), s.Ticks(2000), s.Ticks(due)+1)
	s.Tree(f.t, f.fill("create aligned timeseries §.d(n int32, dt date, ts timestamp, l int64, f float, bl blob)"), f.fill("insert into §.d"+rows))
	s.Table(f.t, f.fill("create table ¶(n int32 field, dt date field, ts timestamp field, l int64 field, f float field, bl blob field)"),
		f.fill("insert into ¶"+rows))
	return f
}

const due = 1_700_000_000_000

func TestSelectLastKeepsTypesWhenTheServerAnswersFromMemory(t *testing.T) {
	t.Parallel()
	f := open(t, rig.V2).twoOfEachType()
	want := map[string]any{"n": int32(2), "dt": time.Date(2024, 3, 2, 0, 0, 0, 0, time.UTC), "ts": time.UnixMilli(due + 1).UTC(), "bl": "0xcafe"}
	for range 2 {
		last := rig.ByLabel(t, f.tree("select last * from §.d"), "measurement")
		for name, value := range want {
			assert.Equal(t, value, rig.Rows(last[name].Frame).Rows[0][1], name)
		}
		table := rig.Table(t, f.tree("select last bl, dt from §.d order by timeseries asc", asTable))
		assert.Equal(t, []any{"0xcafe", "2024-03-02"}, table.Column("Value"))
		assert.Equal(t, []any{"BLOB", "DATE"}, table.Column("DataType"))
	}
	var devices []string
	for i := range 20 {
		devices = append(devices, f.fill(fmt.Sprint("§.d", i)))
	}
	many := variables(rig.JSON{"devices": append(devices, f.fill("§.d"))})
	assert.Equal(t, []any{"0xcafe"}, rig.One(t, f.tree("select last bl from $devices", many)).Raw)
	// These bytes read as hexadecimal text themselves.
	assert.Equal(t, []any{"0x30786162"}, rig.One(t, f.tree(f.fill("select last bl from §.d where time < 1500"))).Raw)
}

func TestAVariableSelectsTheRowsThatItCameFrom(t *testing.T) {
	rig.Each(t, []rig.Server{rig.V2, rig.V2Nano}, func(t *testing.T, s rig.Server) {
		f := open(t, s).twoOfEachType()
		asVariable := rig.JSON{"queryType": "variable", "format": "table"}
		for name, text := range map[string]string{
			"dt": "2024-03-02", "ts": fmt.Sprint(s.Ticks(due) + 1), "l": "9007199254740993", "f": "2.7", "bl": "0xcafe",
		} {
			distinct := f.fill("select distinct " + name + " from ¶ where n = 2")
			for _, q := range []rig.JSON{
				{"model": "table", "sql": distinct},
				{"model": "table", "sql": f.fill("select time, " + name + " from ¶ where n = 2")},
				{"sql": f.fill("select " + name + " from §.d where n = 2")},
				{"officialVariable": "table:t:" + distinct},
			} {
				q["queryType"], q["format"] = "variable", "table"
				table := rig.Table(t, f.Query(fiveSeconds, q))
				assert.Equal(t, []any{text}, table.Column(table.Columns[len(table.Columns)-1]), q)
			}
			built := f.Query(fiveSeconds, rig.JSON{"queryType": "variable", "series": []string{f.fill("§.d." + name)}, "read": "latest"})
			assert.Equal(t, []any{text}, rig.One(t, built).Raw)

			chosen := rig.JSON{"x": []string{text}}
			for operator, want := range map[string]int64{"=": 2000, "!=": 1000} {
				filters := []rig.JSON{{"key": name, "operator": operator, "value": "$x"}}
				for _, q := range []rig.JSON{
					{"series": []string{f.fill("§.d." + name)}, "filters": filters},
					{"series": []string{f.fill("§.d.n")}, "while": filters},
					{"model": "table", "table": f.table, "columns": []string{"n"}, "filters": filters},
					{"model": "table", "sql": f.fill("select time, n from ¶ where " + name + operator + "$x")},
				} {
					q["variables"], q["read"] = chosen, "raw"
					response := f.Query(fiveSeconds, q)
					if assert.NoError(t, response.Error, q) {
						got := rig.One(t, response)
						assert.Equal(t, want, got.Times[0], q)
						assert.NotContains(t, got.Raw[1:], int32(2), q)
					}
				}
			}
			listed := f.fill("select time, n from ¶ where " + name + " in ($x)")
			if name == "f" {
				listed += " or n * 2 < 0" // The server then compares as doubles.
			}
			assert.Equal(t, []any{int32(2)}, rig.Table(t, f.rows(listed, variables(chosen), asTable)).Column("n"), name)
			official := f.Query(fiveSeconds, rig.JSON{"sqlType": "SQL: Table Model", "database": "t", "sql": listed, "format": "Table", "variables": chosen})
			assert.Equal(t, []any{int32(2)}, rig.Table(t, official).Column("n"), name)
		}
		others := f.Query(fiveSeconds, rig.JSON{"model": "table", "table": f.table, "lookup": rig.JSON{"kind": "tagValues", "tag": "dt"},
			"filters": []rig.JSON{{"key": "f", "operator": "!=", "value": "2.7"}}})
		assert.Equal(t, [][]any{{"2024-03-01"}}, rig.Table(t, others).Rows)
		times := rig.Table(t, f.rows("select time as __value, n as __text from ¶ where n = 2", asVariable))
		assert.Equal(t, [][]any{{fmt.Sprint(s.Ticks(2000)), int32(2)}}, times.Rows)
	})
}

func TestFunctionsThatGiveATime(t *testing.T) {
	rig.Each(t, []rig.Server{rig.V2, rig.V2Micro, rig.V012}, func(t *testing.T, s rig.Server) {
		f := open(t, s).plant()
		items, want := "min_time(temp), MAX_TIME(temp) as newest, count(temp)", []any{time.UnixMilli(1000).UTC(), time.UnixMilli(2000).UTC(), int64(2)}
		if s.Major >= 2 {
			items, want = items+", max_by(time, temp), min_by(time, temp) as coldest, max_by(flow, flow)", append(want, want[1], want[0], int64(30))
		}
		sql := "select " + items + " from §.p1 where $__timeFilter"
		assert.Equal(t, [][]any{want}, rig.Table(t, f.tree(sql, asTable)).Rows)

		rule := rig.One(t, f.run(fiveSeconds.AsAlert(), "tree", "select max_time(temp) from §.p1 where $__timeFilter"))
		assert.Equal(t, []float64{float64(s.Ticks(2000))}, rule.Floats(), "a rule takes only numbers")
		if s.Major >= 2 {
			series := rig.One(t, f.tree("select max_by(time, temp) from §.p1 where $__timeFilter align by device"))
			assert.Equal(t, [][]any{{want[1]}}, rig.Rows(series.Frame).Rows)
		}
	})
}

func TestTheTimeMayBeSelectedInTheTree(t *testing.T) {
	rig.Each(t, []rig.Server{rig.V2, rig.V012, rig.V1}, func(t *testing.T, s rig.Server) {
		f := open(t, s).plant()
		for _, items := range []string{"time, temp", "temp, Time", "time as t,\ntemp, time", "timestamp, time, temp"} {
			f.gives(f.tree("select "+items+" from §.p1 where $__timeFilter"), "temp{device=§.p1} 1000:1 2000:2")
		}
		f.gives(f.tree("select time, temp from §.p2 where $__timeFilter align by device"), "temp{device=§.p2} 1500:7")
		assert.ErrorContains(t, f.tree("select time from §.p1").Error, "Select a measurement")
		if s.Major >= 2 {
			f.gives(f.tree("select time, sum(temp) from §.p2 group by ([0, 2000), 2s)"), "temp{device=§.p2} 0:7")
			require.ErrorContains(t, f.tree("select time,\n temp from §.p1 limit x").Error, fmt.Sprintf("line 2:%d", len(f.fill(" temp from §.p1 limit "))))
		}
	})
}

func TestTimesThatGrafanaCannotShowAreRefused(t *testing.T) {
	rig.Each(t, rig.AllV2, func(t *testing.T, s rig.Server) {
		f := open(t, s).plant()
		for _, q := range []rig.JSON{
			{"sql": f.fill("select count(temp) from §.p1 group by $__timeGroup(1s)")},
			{"series": []string{f.fill("§.p1.temp")}, "read": "aggregate", "aggregates": []string{"count"}},
		} {
			for _, q["timeShift"] = range []string{"900y", "-900y"} {
				assert.ErrorContains(t, f.Query(fiveSeconds, q).Error, "1678 to 2261", q)
			}
			delete(q, "timeShift")
			for _, start := range []time.Time{time.Date(1677, 12, 1, 0, 0, 0, 0, time.UTC), time.Date(2262, 2, 1, 0, 0, 0, 0, time.UTC)} {
				assert.ErrorContains(t, f.Query(rig.Request{From: start, To: start.Add(time.Second)}, q).Error, "1678 to 2261", q)
			}
		}
	})
}
