package sql

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

var (
	inBerlin      = rig.JSON{"timezone": "Europe/Berlin"}
	berlinZone, _ = time.LoadLocation("Europe/Berlin")
)

// berlin is a time of 2024, whose 31 March has 23 hours there, and whose 27 October has 25.
func berlin(month time.Month, day, hour int) int64 {
	return time.Date(2024, month, day, hour, 0, 0, 0, berlinZone).UnixMilli()
}

// hourly writes -1 at each half hour past, for the devices a and b.
func (f fixture) hourly(from, end int64) fixture {
	var times []int64
	for at := from + 1_800_000; at < end; at += 3_600_000 {
		times = append(times, f.server.Ticks(at))
	}
	values := slices.Repeat([]float64{-1}, len(times))
	for _, site := range []string{"a", "b"} {
		f.server.Insert(f.t, f.prefix+"."+site, "v", times, values)
		if f.server.Major == 2 {
			f.server.InsertRows(f.t, f.table, map[string]string{"site": site}, times, rig.JSON{"v": values})
		}
	}
	return f
}

func TestBucketsKeepToTheClockWhenItChanges(t *testing.T) {
	const march, october = time.March, time.October
	rig.Each(t, []rig.Server{rig.V2, rig.V2Micro, rig.V012, rig.V1}, func(t *testing.T, s rig.Server) {
		f := open(t, s).hourly(berlin(march, 1, 0), berlin(time.May, 1, 0)).hourly(berlin(october, 21, 0), berlin(time.November, 4, 0))
		for _, c := range []struct {
			step  string
			edges []int64
		}{
			{"1d", []int64{berlin(march, 29, 0), berlin(march, 30, 0), berlin(march, 31, 0), berlin(march, 32, 0), berlin(march, 33, 0), berlin(march, 34, 0)}},
			{"1d", []int64{berlin(october, 27, 0), berlin(october, 28, 0), berlin(october, 29, 0)}},
			{"1d", []int64{berlin(october, 27, 0), berlin(october, 28, 0)}},
			{"2d", []int64{berlin(march, 28, 0), berlin(march, 30, 0), berlin(march, 32, 0), berlin(march, 34, 0)}},
			{"1w", []int64{berlin(march, 18, 0), berlin(march, 25, 0), berlin(march, 32, 0), berlin(march, 39, 0)}},
			{"8h", []int64{berlin(october, 26, 16), berlin(october, 27, 0), berlin(october, 27, 8), berlin(october, 27, 16)}},
			{"1mo", []int64{berlin(march, 1, 0), berlin(time.April, 1, 0), berlin(time.May, 1, 0)}},
		} {
			starts, request := c.edges[:len(c.edges)-1], rig.Millis(c.edges[0], c.edges[len(c.edges)-1]-1)
			var sums []float64
			for i, start := range starts {
				sums = append(sums, float64(start-c.edges[i+1])/3_600_000)
			}
			queries := []rig.JSON{
				{"rawSql": "select sum(v) from §.a where $__timeFilter group by $__timeGroup(%s)"},
				{"rawSql": "select sum(v) from §.* group by $__timeGroup(%s) align by device"},
			}
			if s.Major == 2 {
				for _, sql := range []string{
					"select $__timeGroupAlias(time, %s), site, sum(v) from ¶ where $__timeFilter group by 1, 2",
					"select $__timeGroup(time, %s), site, max(v) * count(v) from ¶ where $__timeFilter group by $__timeGroup(time, %[1]s), site",
					"select t, site, n * m from (select $__timeGroup(time, %s) t, site, count(v) n, max(v) m from ¶ where $__timeFilter group by 1, 2)",
				} {
					queries = append(queries, rig.JSON{"model": "table", "rawSql": sql})
				}
			}
			for _, q := range queries {
				q["rawSql"], q["timezone"] = f.fill(fmt.Sprintf(q["rawSql"].(string), c.step)), "Europe/Berlin"
			}
			queries = append(queries, rig.JSON{"expression": []string{"sum(v)"}, "prefixPath": []string{f.fill("§.a")},
				"control": "group by $__timeGroup(" + c.step + ")", "timezone": "Europe/Berlin"})
			for i, response := range f.Queries(request, queries...) {
				if !assert.NoError(t, response.Error, queries[i]) {
					continue
				}
				all := rig.Series(t, response)
				assert.NotEmpty(t, all, queries[i])
				for _, series := range all {
					assert.Equal(t, starts, series.Times, queries[i])
					assert.Equal(t, sums, series.Floats(), queries[i])
				}
			}
		}
	})
}

func TestClausesApplyToAllBucketsAcrossAClockChange(t *testing.T) {
	t.Parallel()
	day := func(n int) int64 { return berlin(time.March, n, 0) }
	f, request := open(t, rig.V2).hourly(day(29), day(34)), rig.Millis(day(29), day(34)-1)
	f.server.Insert(t, f.fill("§.a"), "w", []int64{day(30), day(33)}, []float64{0, 71})
	f.server.Insert(t, f.fill("§.b"), "w", []int64{day(32)}, []float64{5})
	// rows writes each row with its day of March in place of its time.
	rows := func(model, sql string) (all []string) {
		for _, row := range rig.Table(t, f.run(request, model, sql, inBerlin, asTable)).Rows {
			start := row[0].(time.Time).In(berlinZone)
			require.Zero(t, start.Hour(), sql)
			all = append(all, fmt.Sprint(start.YearDay()-60, ":", row[len(row)-1]))
		}
		return all
	}
	const daily = " group by $__timeGroup(1d)"
	for sql, want := range map[string]string{
		"select count(v) from §.a" + daily + " order by time desc limit 2 offset 1":  "[32:24 31:23]",
		"select count(v) from §.a" + daily + " order by count(v) limit 1":            "[31:23]",
		"select count(v) from §.*" + daily + " limit 3 offset 4 align by device":     "[33:24 29:24 30:24]",
		"select count(v) from §.a" + daily + " having count(v) > 23":                 "[29:24 30:24 32:24 33:24]",
		"select count(v) from §.*" + daily + ", level = 1":                           "[29:48 30:48 31:46 32:48 33:48]",
		"select avg(w) from §.a" + daily + " fill(linear)":                           "[29:<nil> 30:0 31:24 32:47 33:71]",
		"select avg(w) from §.a" + daily + " fill(previous, 1d)":                     "[29:<nil> 30:0 31:0 32:<nil> 33:71]",
		"select avg(w) from §.b" + daily + " fill(-1)":                               "[29:-1 30:-1 31:-1 32:5 33:-1]",
		"select avg(w) from §.*" + daily + " fill(previous) align by device":         "[29:<nil> 30:0 31:0 32:0 33:71 29:<nil> 30:<nil> 31:<nil> 32:5 33:5]",
		"select count(v) from §.a where $__timeFilter group by $__timeGroup(2d, 1d)": "[29:48 30:47 31:47 32:48 33:24]",
	} {
		assert.Equal(t, want, fmt.Sprint(rows("tree", sql)), sql)
	}
	const counts = "select $__timeGroup(time, 1d) as day, count(v) n from ¶ where $__timeFilter and site = 'a' or site = 'c' group by 1"
	for tail, want := range map[string]string{
		" order by 1 desc offset 1 limit 2":    "[32:24 31:23]",
		" order by n, day desc limit 2":        "[31:23 33:24]",
		" order by sum(v) desc, 1 limit 2":     "[31:23 29:24]",
		" having count(v) < 24":                "[31:23]",
		" fill method previous order by 1 asc": "[29:24 30:24 31:23 32:24 33:24]",
	} {
		assert.Equal(t, want, fmt.Sprint(rows("table", counts+tail)), tail)
	}
	assert.ErrorContains(t, f.run(request, "tree", "select count(v) from §.a"+daily+" order by sum(v)", inBerlin).Error, "builder")
}
