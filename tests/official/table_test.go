package official

import (
	"maps"
	"strings"
	"testing"

	"github.com/grafana/grafana-plugin-sdk-go/data"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

// sites writes a table, and returns a maker of stored queries in which ¶ stands for it.
func sites(t *testing.T, s rig.Server) func(sql string, more ...rig.JSON) rig.JSON {
	table := rig.TableName(t)
	s.InsertRows(t, table, map[string]string{"site": "a"}, s.Times(1000, 2000, 3000), rig.JSON{"v": []float64{1, 2, 4}})
	s.InsertRows(t, table, map[string]string{"site": "b"}, s.Times(1500, 9000), rig.JSON{"v": []float64{10, 99}})
	return func(sql string, more ...rig.JSON) rig.JSON {
		q := rig.JSON{"sqlType": "SQL: Table Model", "database": rig.TableDatabase, "sql": strings.ReplaceAll(sql, "¶", table), "format": "Time series"}
		for _, fields := range more {
			maps.Copy(q, fields)
		}
		return q
	}
}

const inRange = "select time, site, v from ¶ where $__timeFilter(time)"

func TestTimeSeriesAreOneWideFrame(t *testing.T) {
	rig.Each(t, rig.AllV2, func(t *testing.T, s rig.Server) {
		stored, d := sites(t, s), rig.Open(t, s, rig.JSON{"database": nil})
		for _, sql := range []string{
			inRange, "select time, site, v from ¶ where time >= $__from and time <= $__to", "select time, site, v from ¶ where time <= $__evaluationTime()",
			"select time, site, v from ¶ where time between $__timeFrom() and $__timeTo and time < $__activeFrom and site in (${s:singlequote})",
		} {
			response := d.Query(fiveSeconds, stored(sql, rig.JSON{"variables": rig.JSON{"s": []string{"a", "b"}}}))
			table := rig.Table(t, response)
			assert.Equal(t, []string{"time", "v", "v"}, table.Columns)
			assert.Equal(t, [][]any{{at(1000), 1.0, nil}, {at(1500), nil, 10.0}, {at(2000), 2.0, nil}, {at(3000), 4.0, nil}}, table.Rows, sql)
			assert.Equal(t, data.Labels{"site": "b"}, response.Frames[0].Fields[2].Labels)
		}
	})
}

func TestTableFormatAndLegends(t *testing.T) {
	t.Parallel()
	stored, d := sites(t, rig.V2), rig.Open(t, rig.V2)
	table := rig.Table(t, d.Query(fiveSeconds, stored(inRange+" order by v desc limit 2", rig.JSON{"format": "Table"})))
	assert.Equal(t, [][]any{{at(1500), "b", 10.0}, {at(3000), "a", 4.0}}, table.Rows)
	for format, want := range map[string]string{"at {{ site }}": "at a", "__auto": "", "{{missing}}": "missing"} {
		assert.Equal(t, want, rig.ByLabel(t, d.Query(fiveSeconds, stored(inRange, rig.JSON{"legendFormat": format})), "site")["a"].Display)
	}
	same := rig.One(t, d.Query(fiveSeconds, stored("select date_bin(1m, time), v from ¶ where site = 'a' order by v")))
	assert.Equal(t, []float64{1, 2, 4}, same.Floats(), "rows that share a time are all kept")
}

func TestInstant(t *testing.T) {
	rig.Each(t, []rig.Server{rig.V2, rig.V2Micro}, func(t *testing.T, s rig.Server) {
		stored, d := sites(t, s), rig.Open(t, s)
		instant := rig.JSON{"instant": true, "range": false}
		for _, sql := range []string{inRange, "select time, site, v from ¶ order by time desc", "select site, max(v) from ¶ where $__timeFilter group by site"} {
			assert.Equal(t, [][]any{{at(5000), 4.0, 10.0}}, rig.Table(t, d.Query(fiveSeconds, stored(sql, instant))).Rows, sql)
			assert.Equal(t, map[string]float64{"site=a": 4, "site=b": 10}, rig.Instances(t, d.Query(fiveSeconds.AsAlert(), stored(sql, instant))), sql)
		}
		rows := rig.Table(t, d.Query(fiveSeconds, stored(inRange, instant, rig.JSON{"format": "Table"}))).Rows
		assert.ElementsMatch(t, [][]any{{at(5000), "a", 4.0}, {at(5000), "b", 10.0}}, rows)

		both := stored(inRange, rig.JSON{"instant": true, "range": true})
		frames := d.Query(fiveSeconds, both).Frames
		require.Len(t, frames, 2)
		assert.Equal(t, []int{4, 1}, []int{frames[0].Rows(), frames[1].Rows()})
		assert.Len(t, rig.Instances(t, d.Query(fiveSeconds.AsAlert(), both)), 2)
	})
}

func TestStoredQueriesInRules(t *testing.T) {
	t.Parallel()
	stored, d, rule := sites(t, rig.V2), rig.Open(t, rig.V2), fiveSeconds.AsAlert()
	highest := stored("select site, max(v) from ¶ where $__timeFilter(time) group by site")
	assert.Equal(t, map[string]float64{"site=a": 4, "site=b": 10}, rig.Instances(t, d.Query(rule, highest)))
	rig.NoData(t, d.Query(rule, stored(inRange+" and v > 500")))

	plant := rig.Prefix(t)
	rig.V2.Insert(t, plant+".p1", "temp", []int64{1000, 4000}, []float64{1, 2})
	rig.V2.Insert(t, plant+".p2", "temp", []int64{2000}, []float64{7})
	want := map[string]float64{"device=" + plant + ".p1": 2, "device=" + plant + ".p2": 7}
	for _, q := range []rig.JSON{
		custom("temp", plant+".*"), custom("last temp", plant+".*"), custom("max_value(temp)", plant+".*", rig.JSON{"control": "align by device"}),
		// Most buckets are empty, and no browser has put in the range.
		custom("avg(temp)", plant+".*", rig.JSON{"control": "group by([$__from, $__to), 500ms)"}),
	} {
		assert.Equal(t, want, rig.Instances(t, d.Query(rule, q)), q)
	}
}

func TestStoredQueriesCannotWrite(t *testing.T) {
	t.Parallel()
	stored, d, device := sites(t, rig.V2), rig.Open(t, rig.V2), rig.Prefix(t)
	rig.V2.Insert(t, device, "v", []int64{1000}, []float64{1})
	assert.ErrorContains(t, d.Query(fiveSeconds, stored("DELETE FROM ¶")).Error, "read-only")
	assert.ErrorContains(t, d.Query(fiveSeconds, custom("v into "+device+"(copy)", device)).Error, "read-only")
	assert.Len(t, rig.V2.ReadTable(t, stored("select v from ¶")["sql"].(string)).Rows, 5)
	assert.Len(t, rig.V2.ReadTree(t, "show timeseries "+device+".*").Rows, 1)
}
