package sql

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

func TestTheRangeHoldsBothEndsAndAllOfItsLastMillisecond(t *testing.T) {
	rig.Each(t, treeServers, func(t *testing.T, s rig.Server) {
		f := open(t, s)
		times, values := []int64{s.Ticks(1000) - 1, s.Ticks(1000), s.Ticks(2001) - 1, s.Ticks(2001)}, []float64{1, 10, 100, 1000}
		s.Insert(t, f.prefix, "v", times, values)
		if s.Major == 2 {
			s.InsertRows(t, f.table, nil, times, rig.JSON{"v": values})
		}
		for _, where := range []string{
			"$__timeFilter", "$__timeFilter(time) and $__adHocFilters", "time >= $__timeFrom and time <= $__timeTo", "time >= $__timeFrom() and time <= $__timeTo()",
		} {
			response := f.run(rig.Millis(1000, 2000), "tree", "select sum(v) from § where "+where)
			f.gives(response, "v{device=§} 110")
			assert.Empty(t, rig.Notices(response))
			if s.Major == 2 {
				f.gives(f.run(rig.Millis(1000, 2000), "table", "select sum(v) from ¶ where "+where), "v{} 110")
			}
		}
	})
}

func TestBucketsStayPutAsTheRangeMoves(t *testing.T) {
	rig.Each(t, treeServers, func(t *testing.T, s rig.Server) {
		f := open(t, s).plant()
		if s.Major == 2 {
			f.fleet()
		}
		for _, from := range []int64{100, 900} {
			request := rig.Millis(from, 9500)
			request.Interval = 2 * time.Second
			f.gives(f.run(request, "tree", "select max_value(temp) from §.p1 where $__timeFilter group by $__timeGroup"),
				"temp{device=§.p1} 0:1 2000:2 4000:<nil> 6000:<nil> 8000:99")
			if s.Major == 2 {
				f.gives(f.run(request, "table", "select $__timeGroup(time), sum(v) from ¶ where $__timeFilter group by 1"), "v{} 0:11 2000:7 8000:99")
				f.gives(f.run(request, "table", "select $__timeGroup(time, 5s) as time, sum(v) from ¶ where $__timeFilter group by $__timeGroup(time, 5s)"),
					"v{} 0:18 5000:99")
			}
		}
	})
}

func TestBucketsFollowTheTimeZone(t *testing.T) {
	t.Parallel()
	f := open(t, rig.V2)
	shanghai, err := time.LoadLocation("Asia/Shanghai")
	require.NoError(t, err)
	// 2024-01-01 is a Monday, and 2024-02-01 a Thursday.
	january, february := time.Date(2024, 1, 1, 0, 0, 0, 0, shanghai).UnixMilli(), time.Date(2024, 2, 1, 0, 0, 0, 0, shanghai).UnixMilli()
	const day = 86_400_000
	times, values := []int64{january + 1, february - 1, february, february + day}, []float64{1, 10, 100, 1000}
	f.server.Insert(t, f.prefix, "v", times, values)
	f.server.InsertRows(t, f.table, nil, times, rig.JSON{"v": values})
	request, zone := rig.Millis(january+1, february+day), rig.JSON{"timezone": "Asia/Shanghai"}

	for _, c := range [][2]string{
		{"tree", "select sum(v) from § where $__timeFilter group by $__timeGroup(1mo)"},
		{"table", "select $__timeGroup(time, 1M), sum(v) from ¶ where $__timeFilter group by 1"},
	} {
		months := rig.One(t, f.run(request, c[0], c[1], zone))
		assert.Equal(t, []int64{january, february}, months.Times)
		assert.Equal(t, []float64{11, 1100}, months.Floats())
	}
	weeks := rig.One(t, f.run(request, "table", "select $__timeGroup(time, 1w), sum(v) from ¶ where $__timeFilter group by 1", zone))
	assert.Equal(t, []int64{january, january + 28*day}, weeks.Times)
}

func TestGrafanasOwnMacros(t *testing.T) {
	t.Parallel()
	f := open(t, rig.V2).plant().fleet()
	request := rig.Millis(1500, 3000)
	request.Interval = 1500 * time.Millisecond
	got := f.run(request, "table", "select $__from, ${__to}, ${__to:date:seconds}, $__interval_ms, '$__interval ${__from:date:iso} $__timeFrom', v "+
		"from ¶ where time = ${__from:date:iso}", asTable)
	assert.Equal(t, [][]any{{int32(1500), int32(3000), int32(3), int32(1500), "1500ms 1970-01-01T00:00:01.500Z $__timeFrom", 10.0}}, rig.Table(t, got).Rows)
	f.gives(f.run(request, "tree", "select sum(flow) from §.p1 group by ([$__from, $__to), $__interval)"), "flow{device=§.p1} 1500:20")
	f.gives(f.run(request, "tree", "select M4(flow, 'timeInterval'='$__interval_ms') from §.p1 where $__timeFilter"), "flow{device=§.p1} 2000:20 3000:30")
}

func TestWhatIsSentIsWhatWasTyped(t *testing.T) {
	t.Parallel()
	f := open(t, rig.V2).plant().fleet()
	tree := f.tree("/* it's $__nothing */ select temp--1 from §.p2; -- done")
	f.gives(tree, "temp - -1{device=§.p2} 1500:8")
	assert.Equal(t, f.fill("select temp--1 from §.p2"), rig.Executed(tree))
	assert.Contains(t, rig.Notices(tree)[0], "ignores the dashboard's time range")

	table := f.rows("select sum(v) from ¶--all of it\r\n;")
	f.gives(table, "v{} 117")
	assert.Equal(t, f.fill("select sum(v) from ¶"), rig.Executed(table))
	assert.Empty(t, rig.Notices(f.rows("select distinct site from ¶", rig.JSON{"queryType": "variable"})))
}

func TestPastedSQL(t *testing.T) {
	t.Parallel()
	f := open(t, rig.V2).plant().fleet()
	for _, space := range []string{"\u00a0", "\r\n", "\t", "\v", "\u202f", " \u200b"} {
		paste := func(sql string) string { return "\uFEFF" + strings.ReplaceAll(sql, " ", space) }
		f.gives(f.tree(paste("select sum(temp) from §.p1 where $__timeFilter ; ")), "temp{device=§.p1} 3")
		f.gives(f.rows(paste("select sum(v) from ¶ where $__timeFilter( time ) ; ")), "v{} 18")
	}
	assert.ErrorContains(t, f.rows("select v from ¶ where site = ‘a’").Error, "typographic quote")
}

func TestEachQueryFailsAlone(t *testing.T) {
	rig.Each(t, []rig.Server{rig.V2, rig.V012, rig.V1}, func(t *testing.T, s rig.Server) {
		f := open(t, s).plant()
		answers := f.Queries(fiveSeconds,
			rig.JSON{"sql": f.fill("-- hot pumps\nselect temp from §.p1\nwhere $__timeFilter and ) temp > 1")},
			rig.JSON{"sql": f.fill("select temp from §.p2 where $__timeFilter")},
			rig.JSON{"sql": "select v from root.a where $__timeFiltr"},
			rig.JSON{"sql": "select v from absent", "model": "table"})
		assert.ErrorContains(t, answers[0].Error, "line 3:24", "the place in the typed text")
		f.gives(answers[1], "temp{device=§.p2} 1500:7")
		assert.ErrorContains(t, answers[2].Error, "is not a macro")
		assert.ErrorContains(t, answers[3].Error, map[bool]string{true: "absent", false: "2.0"}[s.Major == 2])
	})
}
