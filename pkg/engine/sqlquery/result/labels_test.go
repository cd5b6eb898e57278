package result

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext/outline"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/seeded"
)

// named gives the names and labels of the series of a result with one row. Columns are name:TYPE, with | between.
func named(t *testing.T, d sqltext.Dialect, sql, columns string) []string {
	block := iotdb.Block{Len: 1}
	var names []string
	for one := range strings.SplitSeq(columns, "|") {
		name, kind, _ := strings.Cut(one, ":")
		cell := map[string]column.Column{"": numbers(1), "TEXT": texts("x"), "DEVICE": texts("root.a.d"), "TIME": stamps(1), "NULL": texts("NULL")}[kind]
		names, block.Columns = append(names, name), append(block.Columns, cell)
	}
	rows := NewRows(planOf(d, sql, names, block))
	require.NoError(t, rows.Add(&block, alreadyCounted))
	series, err := rows.Series()
	require.NoError(t, err, sql)
	var got []string
	for _, one := range series {
		got = append(got, one.Name+" {"+one.Labels.String()+"}")
	}
	return got
}

func TestTheLabelsOfATreeResultFollowFromItsStatement(t *testing.T) {
	for _, c := range []struct {
		sql, columns string
		want         []string
	}{
		{"select avg(v) from root.a.*", "avg(root.a.d.v)", []string{"v {device=root.a.d}"}},
		{"select avg(v) as mean from root.a.d", "mean", []string{"mean {device=root.a.d}"}},
		// One series is enough for the label, since a second must not change the first's instance of an alert.
		{"select * from root.a.d", "root.a.d.v", []string{"v {device=root.a.d, measurement=v}"}},
		{"select v, w from root.a.d", "root.a.d.v", []string{"v {device=root.a.d, measurement=v}"}},
		{"select avg(v), sum(v) from root.a.d", "avg(root.a.d.v)|sum(root.a.d.v)", []string{
			"v {aggregate=avg, device=root.a.d}", "v {aggregate=sum, device=root.a.d}",
		}},
		{"select v from root.a.d, root.a.*", "root.a.d.v|root.a.d.v", []string{"v {device=root.a.d}"}},
		{"select avg(v) from root.a.* align by device", "Device:DEVICE|avg(v)", []string{"v {device=root.a.d}"}},
		{"select avg(v) from root.a.* group by level = 1", "avg(root.a.*.v)", []string{"v {device=root.a.*}"}},
		{"select avg(v) from root.a.* group by tags(area, line)", "area:TEXT|line:NULL|avg(v)", []string{"v {area=x}"}},
	} {
		assert.Equal(t, c.want, named(t, sqltext.Tree, c.sql, c.columns), c.sql)
	}
}

func TestTheLabelsOfATableAreItsTagsAndWhatItIsGroupedBy(t *testing.T) {
	for _, c := range []struct {
		sql, columns string
		want         []string
	}{
		{"select time, site, v from m", "time:TIME|site:TEXT|v", []string{"v {site=x}"}},
		{"select time, site as place, v as speed from m", "time:TIME|place:TEXT|speed", []string{"speed {place=x}"}},
		{"select time, site, state from m", "time:TIME|site:TEXT|state:TEXT", []string{"state {site=x}"}},
		{"select state, avg(v) from m group by state", "state:TEXT|_col1", []string{"v {state=x}"}},
		{"select w, avg(v) from m group by 1", "w|_col1", []string{"v {w=1}"}},
		{"select site, last(state) from m group by site", "site:TEXT|_col1:TEXT", []string{"state {site=x}"}},
		{"select min(v), max(v) from m", "_col0|_col1", []string{"v {aggregate=min}", "v {aggregate=max}"}},
		{"select time, measurement, v, w from m", "time:TIME|measurement:TEXT|v|w", []string{
			"v {measurement=x, measurement_=v}", "w {measurement=x, measurement_=w}",
		}},
		{
			"select window_start, window_end, avg(v) from tumble(data => m, size => 1h) group by 1, 2",
			"window_start:TIME|window_end:TIME|_col2", []string{"v {}"},
		},
	} {
		assert.Equal(t, c.want, named(t, sqltext.Table, c.sql, c.columns), c.sql)
	}
}

func TestNoTwoSeriesOfAResultHaveTheSameLabels(t *testing.T) {
	items := []string{"v", "v as w", "w", "avg(v)", "avg(v) as w", "round(v, 1)", "round(v, 2)", "v + w", "m.v"}
	seeded.Check(t, func(t *rapid.T) {
		list := rapid.SliceOfN(rapid.SampledFrom(items), 2, 5).Draw(t, "items")
		block := iotdb.Block{Columns: slices.Repeat([]column.Column{numbers()}, len(list))}
		plan := planOf(sqltext.Table, "select "+strings.Join(list, ", ")+" from m", list, block)
		seen := map[string]bool{}
		for _, labels := range plan.Labels() {
			seen[labels.String()] = true
		}
		require.Len(t, seen, len(list))
	})
}

func TestTheTimeIsTheColumnOfThatNameOrElseTheFirstTimestamp(t *testing.T) {
	for name, c := range map[string]struct {
		second string
		cell   column.Column
		want   int64
	}{
		"a TIMESTAMP named time": {"time", stamps(2), 2},
		"an INT64 named time":    {"time", column.Column{Type: column.Int64, Int64s: []int64{2}}, 2},
		"an INT32 named time":    {"Time", column.Column{Type: column.Int32, Int32s: []int32{2}}, 2},
		"a DATE named time":      {"time", column.Column{Type: column.Date, Int32s: []int32{19700102}}, 86_400_000},
		"none of that name":      {"ended", stamps(2), 1},
	} {
		block := iotdb.Block{Len: 1, Columns: []column.Column{stamps(1), c.cell, numbers(5)}}
		plan := planOf(sqltext.Table, "select * from m", []string{"began", c.second, "v"}, block)
		filtered := NewLabelFilter(plan.WithClock(frames.Clock{Tick: time.Millisecond, Zone: time.UTC}), nil)
		splitter := NewSplitter(filtered.Plan)
		require.NoError(t, splitter.Add(filtered.Apply(&block), alreadyCounted))
		assert.Equal(t, []int64{c.want}, splitter.Series()[0].Times, name)
	}
}

func TestTheValueOfSelectLastIsANumberIfAllItsRowsAre(t *testing.T) {
	// 0.12 sends no types, so these are told from how Java prints each.
	for cells, want := range map[string]column.Type{
		"1 9007199254740993": column.Int64, "1 2.5": column.Double, "1.0E10 NaN -Infinity": column.Double, "true false": column.Boolean,
		"1 run": column.String, "007": column.String, "1e5": column.String,
	} {
		values := texts(strings.Fields(cells)...)
		block := iotdb.Block{Len: values.Len(), Times: make([]int64, values.Len()), Columns: []column.Column{values, values}}
		rows := Rows{Plan: planOf(sqltext.Tree012, "select last * from root.a", []string{"timeseries", "value"}, block), Block: block}
		assert.Equal(t, want, rows.LastValues().Type, cells)
	}
}

func TestAFillAcrossThePartsOfAStatementStaysWithinEachDevice(t *testing.T) {
	for fill, want := range map[string][]float64{"previous": {2, 2, 8, 0, 5, 5}, "linear": {2, 4, 8, 0, 5, 0}} {
		block := iotdb.Block{Len: 6, Times: []int64{0, 0, 10, 10, 30, 30}, Columns: []column.Column{
			texts(slices.Repeat([]string{"root.a.p", "root.a.q"}, 3)...), numbers(2, 0, 0, 5, 8, 0),
		}}
		plan := planOf(sqltext.Tree, "select avg(v) from root.a.* group by ([0, 40), 10ms) align by device", []string{"Device", "avg(v)"}, block)
		rows := Rows{Plan: plan, Block: block}
		require.True(t, rows.ApplyTail(outline.Tail{Fill: fill, Limit: 6}, 0))
		assert.Equal(t, numbers(want...), rows.Columns[1], fill)
	}
}
