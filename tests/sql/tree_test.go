package sql

import (
	"strings"
	"testing"

	"github.com/grafana/grafana-plugin-sdk-go/data"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

func TestTreeSeriesAndTheirLabels(t *testing.T) {
	rig.Each(t, treeServers, func(t *testing.T, s rig.Server) {
		f := open(t, s).plant()
		temps := []string{"temp{device=§.p1} 1000:1 2000:2", "temp{device=§.p2} 1500:7"}
		f.gives(f.tree("select temp from §.* where $__timeFilter"), temps...)
		f.gives(f.tree("select p1.temp, p2.temp from § where $__timeFilter order by time desc"), temps...)
		f.gives(f.tree("select temp from §.* where $__timeFilter align by device"), temps...)

		// The wildcard could name several measurements, although it matches one.
		f.gives(f.tree("select * from §.p2 where $__timeFilter"), "temp{device=§.p2, measurement=temp} 1500:7")
		both := []string{
			"temp{device=§.p1, measurement=temp} 1000:1 2000:2", "flow{device=§.p1, measurement=flow} 2000:20 3000:30",
			"temp{device=§.p2, measurement=temp} 1500:7",
		}
		f.gives(f.tree("select temp, flow from §.* where $__timeFilter"), both...)
		f.gives(f.tree("select * from §.* where $__timeFilter align by device"), both...)
		f.gives(f.tree("select temp as heat from §.p2 where $__timeFilter"), "heat{device=§.p2} 1500:7")

		extremes := f.tree("select min_value(temp), max_value(temp) from §.p1 where $__timeFilter")
		f.gives(extremes, "temp{aggregate=min_value, device=§.p1} 1", "temp{aggregate=max_value, device=§.p1} 2")
		assert.Equal(t, data.FrameTypeNumericMulti, extremes.Frames[0].Meta.Type)
		f.gives(f.tree("select sum(temp) from §.* where $__timeFilter align by device"), "temp{device=§.p1} 3", "temp{device=§.p2} 7")

		rig.NoData(t, f.tree("select temp from §.absent where $__timeFilter"))
		rig.NoData(t, f.run(rig.Millis(4000, 5000), "tree", "select temp from §.* where $__timeFilter"))
	})
}

func TestSelectLastGivesNumbers(t *testing.T) {
	rig.Each(t, []rig.Server{rig.V2, rig.V2Nano, rig.V012}, func(t *testing.T, s rig.Server) {
		f := open(t, s).plant()
		f.gives(f.tree("select last temp from §.*"), "temp{device=§.p1} 9000:99", "temp{device=§.p2} 1500:7")
		table := rig.Table(t, f.tree("select last * from §.p1", asTable))
		assert.ElementsMatch(t, []any{99.0, 30.0}, []any{table.Rows[0][2], table.Rows[1][2]})
	})
}

func TestNoTwoSeriesShareTheirLabels(t *testing.T) {
	t.Parallel()
	f := open(t, rig.V2).plant()
	const p1 = " from §.p1 where $__timeFilter"
	f.gives(f.tree("select temp, temp from §.p2, §.p2 where $__timeFilter"), "temp{device=§.p2} 1500:7")
	f.gives(f.tree("select temp * 2, temp + flow as total"+p1),
		"temp * 2{device=§.p1, measurement=temp * 2} 1000:2 2000:4", "total{device=§.p1, measurement=total} 2000:22")
	f.gives(f.tree("select min_value(temp) as lo, max_value(temp) as hi"+p1),
		"lo{aggregate=min_value, device=§.p1} 1", "hi{aggregate=max_value, device=§.p1} 2")
	f.gives(f.tree("select round(temp, 1), round(temp, 2) from §.p2 where $__timeFilter"),
		"ROUND(temp,1){device=§.p2, measurement=ROUND(temp,1)} 1500:7", "ROUND(temp,2){device=§.p2, measurement=ROUND(temp,2)} 1500:7")
	f.gives(f.tree("select sum(temp) - sum(temp) from §.* where $__timeFilter"),
		"sum(temp) - sum(temp){device=§.p1} 0", "sum(temp) - sum(temp){device=§.p2} 0",
		"sum(p1.temp) - sum(p2.temp){device=§, measurement=sum(p1.temp) - sum(p2.temp)} -4",
		"sum(p2.temp) - sum(p1.temp){device=§, measurement=sum(p2.temp) - sum(p1.temp)} 4")
	f.gives(f.tree("select count(temp) from §.* where $__timeFilter group by level=3"), "temp{device=root.*.*.p1} 2", "temp{device=root.*.*.p2} 1")

	f.server.Tree(t, f.fill("alter timeseries §.p1.temp add tags hall=a"), f.fill("alter timeseries §.p2.temp add tags hall=b"))
	f.gives(f.tree("select sum(temp) from §.* where $__timeFilter group by tags(hall)"), "temp{hall=a} 3", "temp{hall=b} 7")
}

func TestLegends(t *testing.T) {
	t.Parallel()
	f := open(t, rig.V2).plant()
	const sql = "select avg(temp) from §.* where $__timeFilter"
	assert.Equal(t, "p2 temp", rig.ByLabel(t, f.tree(sql), "device")[f.fill("§.p2")].Display)
	named := rig.ByLabel(t, f.tree(sql, rig.JSON{"legend": "{{aggregate}} {{measurement}} of {{device}}"}), "device")
	assert.Equal(t, f.fill("avg temp of §.p2"), named[f.fill("§.p2")].Display)
}

func TestFiltersOnTreeLabels(t *testing.T) {
	t.Parallel()
	f := open(t, rig.V2).plant()
	for _, sql := range []string{
		"select temp from §.* where $__timeFilter and $__adHocFilters", "select temp from §.* where $__timeFilter align by device", "select last temp from §.*",
	} {
		f.gives(f.tree(sql, filter("device", "=", f.fill("§.p2"))), "temp{device=§.p2} 1500:7")
		f.gives(f.tree(sql, filter("device", "!~", "p1$")), "temp{device=§.p2} 1500:7")
		rig.NoData(t, f.tree(sql, filter("measurement", "=", "flow")))
		assert.Len(t, rig.Table(t, f.tree(sql, filter("device", "=~", "p2"), asTable)).Rows, 1, sql)

		other := f.tree(sql, filter("site", "=", "a"))
		assert.Len(t, rig.Series(t, other), 2)
		assert.Contains(t, strings.Join(rig.Notices(other), " "), "filter on site is ignored")
	}
	combined := f.tree("select sum(temp) from §.* where $__timeFilter group by level=1", filter("device", "=", f.fill("§.p2")))
	f.gives(combined, "temp{device=root.t.*.*} 7")
}

func TestSchemaStatementsAreTables(t *testing.T) {
	rig.Each(t, []rig.Server{rig.V2, rig.V012}, func(t *testing.T, s rig.Server) {
		f := open(t, s)
		for _, name := range []string{"pump-1", "007", "spare"} {
			if s.Major > 0 {
				name = "`" + name + "`"
			}
			s.Insert(t, f.prefix+"."+name, "v", []int64{1000}, []float64{1})
		}
		count := rig.Table(t, f.tree("count nodes §.* level=3", asTable))
		require.Len(t, count.Rows, 1)
		assert.EqualValues(t, 3, count.Rows[0][0])
		devices := f.tree("show devices §.$d", variables(rig.JSON{"d": []string{"pump-1", "absent", "007"}}))
		assert.Len(t, rig.Table(t, devices).Rows, 2, "one statement for each value")
		assert.Empty(t, rig.Notices(devices))
	})
}

func TestASyntaxErrorQuotesNoEscapedLineBreak(t *testing.T) {
	t.Parallel()
	err := open(t, rig.V2).tree("select v\nfrom\n,").Error
	require.ErrorContains(t, err, "select v from")
	require.NotContains(t, err.Error(), `\n`)
}
