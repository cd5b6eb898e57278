package sql

import (
	"fmt"
	"strings"
	"testing"

	"github.com/grafana/grafana-plugin-sdk-go/data"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

func TestRowsSplitIntoSeriesByTheirTags(t *testing.T) {
	rig.Each(t, rig.AllV2, func(t *testing.T, s rig.Server) {
		f := open(t, s).fleet()
		const from = " from ¶ where $__timeFilter(time)"
		for _, order := range []string{"", " order by v desc"} {
			f.gives(f.rows("select time, site, line, v"+from+order),
				"v{line=1, site=a} 1000:1 2000:2", "v{line=007, site=o'b} 1500:10", "v{line=1} 3000:5")
		}
		// A text field is a series, and never a label.
		f.gives(f.rows("select *"+from+" and site is not null"),
			"v{line=1, measurement=v, site=a} 1000:1 2000:2", "state{line=1, measurement=state, site=a} 1000:on 2000:off",
			"v{line=007, measurement=v, site=o'b} 1500:10", "w{line=007, measurement=w, site=o'b} 1500:3")
		f.gives(f.rows("select time, state"+from), "state{} 1000:on 2000:off")
		f.gives(f.rows("select upper(site) as place, v * 2 twice, time"+from+" and site = 'a'"), "twice{place=A} 1000:2 2000:4")
		rig.NoData(t, f.rows("select time, site, v"+from+" and v > 500"))
	})
}

func TestGroupedRows(t *testing.T) {
	t.Parallel()
	f := open(t, rig.V2).fleet()
	const from = " from ¶ where $__timeFilter"
	sums := f.rows("select site, sum(v)" + from + " group by site")
	f.gives(sums, "v{site=a} 3", "v{site=o'b} 10", "v{} 5")
	assert.Equal(t, data.FrameTypeNumericMulti, sums.Frames[0].Meta.Type)
	f.gives(f.rows("select min(v), count(v) as n"+from), "v{aggregate=min} 1", "n{aggregate=count} 4")
	// Whatever is grouped by is a label, a number or a field too.
	f.gives(f.rows("select w, state, count(*)"+from+" group by 1, state"),
		"count(*){state=on} 1", "count(*){state=off} 1", "count(*){w=3} 1", "count(*){} 1")
	f.gives(f.rows("select line as measurement, sum(v), sum(w)"+from+" and line = '007' group by line"),
		"v{measurement=007, measurement_=v} 10", "w{measurement=007, measurement_=w} 3")
	f.gives(f.run(rig.Millis(0, 3000), "table", "select date_bin_gapfill(1s, time), sum(v)"+from+" group by 1"), "v{} 0:<nil> 1000:11 2000:2 3000:5")
}

func TestRowsThatMakeNoSeriesAreNotLost(t *testing.T) {
	t.Parallel()
	f := open(t, rig.V2).fleet()
	bare := f.rows("select v from ¶ where $__timeFilter order by v")
	assert.Equal(t, []any{1.0, 2.0, 5.0, 10.0}, rig.Table(t, bare).Column("v"))
	assert.ErrorContains(t, f.run(fiveSeconds.AsAlert(), "table", "select v from ¶ where $__timeFilter").Error, "cannot be told apart")
	assert.Equal(t, []any{"007", "1"}, rig.Table(t, f.rows("select distinct line from ¶ order by line")).Column("line"))

	f.server.InsertRows(t, f.table, map[string]string{"site": "c"}, []int64{1000}, rig.JSON{"v": []float64{1}})
	mixed := f.rows("select time, v from ¶ where $__timeFilter and v = 1")
	f.gives(mixed, "v{} 1000:1 1000:1")
	assert.Contains(t, rig.Notices(mixed)[0], "devices are mixed")
}

func TestTableFormatKeepsTheServersColumns(t *testing.T) {
	t.Parallel()
	f := open(t, rig.V2).fleet()
	table := rig.Table(t, f.rows("select sum(v), site from ¶ where $__timeFilter group by site order by 1 desc", asTable))
	assert.Equal(t, []string{"_col0", "site"}, table.Columns)
	assert.Equal(t, [][]any{{10.0, "o'b"}, {5.0, nil}, {3.0, "a"}}, table.Rows)
}

func TestLogLines(t *testing.T) {
	t.Parallel()
	f := open(t, rig.V2).fleet()
	f.server.Insert(t, f.fill("§.p1"), "state", []int64{1000, 2000}, []string{"on", "off"})
	logs := rig.JSON{"format": "logs"}
	for label, response := range map[string]*data.Frame{
		`"site":"a"`:              f.rows("select time, site, state from ¶ where $__timeFilter", logs).Frames[0],
		f.fill(`"device":"§.p1"`): f.tree("select state from §.* where $__timeFilter", logs).Frames[0],
	} {
		require.Equal(t, data.FrameTypeLogLines, response.Meta.Type)
		lines := rig.Rows(response)
		assert.Equal(t, []any{"off", "on"}, lines.Column("body"))
		assert.Contains(t, fmt.Sprintf("%s", lines.Column("labels")[0]), label)
	}
	assert.ErrorContains(t, f.rows("select site, state from ¶", logs).Error, "need a time")
}

func TestFiltersOnATable(t *testing.T) {
	t.Parallel()
	f := open(t, rig.V2).fleet()
	const sum = "select sum(v) from ¶ where $__timeFilter and $__adHocFilters"
	f.gives(f.rows(sum), "v{} 18")
	for want, filters := range map[string][]rig.JSON{
		"10": {filter("site", "=", "o'b"), filter("site", "=~", "'"), filter("line", "=", "007"), filter("V", ">", "5"), filter("site", ">", "b")},
		"15": {filter("site", "!=", "a"), filter("site", "!~", "^a"), filter("v", ">=", "5")},
		"13": {filter("site", "=|", "a", "o'b")},
		"5":  {filter("site", "!=|", "a", "o'b")},
		"3":  {filter("v", "<", "5"), filter("v", "<=", "2")},
	} {
		for _, one := range filters {
			f.gives(f.rows(sum, one), "v{} "+want)
		}
	}
	rig.NoData(t, f.rows(sum, filter("site", "=", "x' or '1'='1")))
	assert.ErrorContains(t, f.rows(sum, filter("v", ">", "0 or 1=1")).Error, "needs a number")

	lacking := f.rows(sum, filter("hall", "=", "x"))
	f.gives(lacking, "v{} 18")
	assert.Contains(t, strings.Join(rig.Notices(lacking), " "), "filter on hall is ignored")
	f.gives(f.rows("select time, site, v from ¶ where $__timeFilter", filter("site", "=", "o'b")), "v{site=o'b} 1500:10")
}
