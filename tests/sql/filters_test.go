package sql

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

func TestAFilterNarrowsATableWithoutTheMacro(t *testing.T) {
	t.Parallel()
	f, b := open(t, rig.V2).cells(), filter("site", "=", "b")
	for sql, want := range map[string]string{
		"select avg(v) from ¶":                                                  "[[15]]",
		"select v from ¶ order by time limit 1":                                 "[[10]]",
		"select site, v from t.¶ x order by time limit 1":                       "[[b 10]]",
		"select sum(v) from ¶ where v < 2 or v > 10":                            "[[20]]",
		"select sum(v) from ¶ where 1 = 1 and cell = '102'":                     "[[30]]",
		"select sum(v) from (select v from ¶ order by time limit 1)":            "[[10]]",
		"select count(*) from ¶ x join ¶ as y on x.time = y.time":               "[[2]]",
		"select sum(¶.v) from ¶ join (select time from ¶) y on ¶.time = y.time": "[[30]]",
	} {
		response := f.rows(sql, b, asTable)
		assert.Equal(t, want, fmt.Sprint(rig.Table(t, response).Rows), sql)
		assert.NotContains(t, fmt.Sprint(rig.Notices(response)), "is ignored", sql)
	}
	stored := rig.JSON{"sqlType": "SQL: Table Model", "sql": f.fill("select avg(v) from ¶"), "adHocFilters": b["adHocFilters"]}
	assert.Equal(t, [][]any{{15.0}}, rig.Table(t, f.Query(fiveSeconds, stored)).Rows)
	const mistyped = "select v from ¶ where v > 1 order by ,"
	assert.EqualError(t, f.rows(mistyped, b).Error, f.rows(mistyped).Error.Error(), "the place in the typed text")

	lacking := f.rows("select sum(v) from ¶ where $__timeFilter limit 1", filter("hall", "=", "x"))
	f.gives(lacking, "v{} 45")
	assert.Contains(t, rig.Notices(lacking)[0], "filter on hall is ignored")

	const places = "select upper(site) as place, sum(v) from ¶ group by 1"
	f.gives(f.rows(places, filter("place", "=", "B")), "v{place=B} 30")
	assert.ErrorContains(t, f.rows(places+" order by 1 limit 1", filter("place", "=", "B")).Error, "Remove the limit")
}

func TestAFilterNarrowsTheSeriesThatATreeQueryCombinesOrLimits(t *testing.T) {
	rig.Each(t, []rig.Server{rig.V2, rig.V012, rig.V1}, func(t *testing.T, s rig.Server) {
		f := open(t, s).cells()
		s.Tree(t, f.fill("alter timeseries §.b.v add tags site=north"), f.fill("alter timeseries §.a.w add tags site=north"))
		b, north, w := filter("device", "=", f.fill("§.b")), filter("site", "=", "north"), filter("measurement", "=", "w")
		values := func(sql string, only rig.JSON) (all []float64) {
			response := f.tree(sql, only)
			for _, series := range rig.Series(t, response) {
				all = append(all, series.Known()...)
			}
			assert.Empty(t, rig.Notices(response), sql)
			return all
		}
		const from = " from §.* where $__timeFilter "
		for _, only := range []rig.JSON{b, north, filter("Device", "!~", `\.a$`)} {
			assert.Equal(t, []float64{2}, values("select count(v)"+from+"group by level=1", only))
			assert.Equal(t, []float64{10}, values("select v"+from+"limit 1", only))
			assert.Equal(t, []float64{10}, values("select v"+from+"limit 1 align by device", only))
			assert.Equal(t, []float64{10, 20}, values("select v"+from+"slimit 1", only))
		}
		assert.Equal(t, []float64{1, 2}, values("select v, w from §.b where $__timeFilter slimit 1", w))
		assert.Equal(t, []float64{1, 2}, values("select * from §.b where $__timeFilter slimit 1", w))
		assert.Empty(t, values("select count(v)"+from+"group by level=1", filter("device", "=", "root.absent")))

		lacking := f.tree("select count(v)"+from+"group by level=1", filter("hall", "=", "x"))
		assert.Equal(t, []float64{6}, rig.One(t, lacking).Floats())
		assert.Contains(t, rig.Notices(lacking)[0], "filter on hall is ignored")
		assert.ErrorContains(t, f.tree("select v, w"+from+"limit 1", north).Error, "Remove the limit")
		assert.ErrorContains(t, f.tree("select count(v), count(w)"+from+"group by level=1", north).Error, "use the builder")
		if s.Major < 2 {
			return
		}
		assert.Equal(t, []float64{20}, values("select v"+from+"and v > 10", b), "the other device's values do not count")
		assert.Equal(t, []float64{10, 20}, values("select v"+from+"fill(previous)", b), "nor do its times")
		assert.Equal(t, []float64{30}, values("select sum(v)"+from+"group by tags(site)", b))
		assert.Equal(t, []float64{27}, values("select sum(v) - sum(w)"+from, filter("device", "!=", f.fill("§.a"))))
		assert.Equal(t, []float64{20}, values("select last v from §.* where time <= $__timeTo order by timeseries limit 1", b))
		assert.ErrorContains(t, f.tree("select sum(a.v) - sum(b.v) from §", b).Error, "use the builder")
		assert.ErrorContains(t, f.tree("select count(*)"+from+"group by level=1", w).Error, "use the builder")
	})
}

func TestAFilterThatKeepsSeveralDevicesGivesALevelOnce(t *testing.T) {
	rig.Each(t, []rig.Server{rig.V2, rig.V012, rig.V1}, func(t *testing.T, s rig.Server) {
		f, notC := open(t, s).cells(), filter("device", "!~", `\.c$`)
		s.Insert(t, f.fill("§.c"), "v", []int64{1000}, []float64{1})
		items := []string{"count(v)"}
		if s.Major > 0 {
			items = append(items, "count(v) as n")
		}
		for _, item := range items {
			sql := "select " + item + " from §.* where $__timeFilter group by level=1"
			assert.Equal(t, []float64{6}, rig.One(t, f.tree(sql, notC)).Floats(), sql)
			assert.Len(t, rig.Table(t, f.tree(sql, notC, asTable)).Columns, 1, sql)
		}
		if s.Major == 2 {
			s.Tree(t, f.fill("alter timeseries §.b.v add tags site=north"), f.fill("alter timeseries §.c.v add tags site=north"))
			sites := rig.Table(t, f.tree("select count(v) from §.* group by tags(site)", notC, asTable))
			assert.ElementsMatch(t, [][]any{{"north", int64(2)}, {"NULL", int64(4)}}, sites.Rows)
		}
	})
}
