package outline

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// tidy leaves out the spaces that an edit keeps in place of what it removes.
func tidy(sql string) string { return strings.Join(strings.Fields(sql), " ") }

func edited(sql string, edits []sqltext.Edit) string {
	for _, edit := range slices.Backward(sqltext.SortedEdits(edits)) {
		sql = sql[:edit.Start] + edit.Text + sql[edit.End:]
	}
	return tidy(sql)
}

// onlyT has a condition for the table t, and none for any other.
func onlyT(table Table) string {
	if table.Name == "t" {
		return "ok"
	}
	return ""
}

func TestAConditionReachesEveryPlaceThatReadsItsTable(t *testing.T) {
	for sql, want := range map[string]string{
		"select v from u":                                  "select v from u",
		`select v from db."T" x order by v`:                `select v from db."T" x WHERE ok order by v`,
		"select v from t where a or b group by v":          "select v from t where (a or b) AND ok group by v",
		"select v from t where 1 = 1 and v + 1 = 1":        "select v from t where (true and v + 1 = 1) AND ok",
		"select 'from t' from u":                           "select 'from t' from u",
		"select extract(hour from t) from u":               "select extract(hour from t) from u",
		"select v from t union all select v from t":        "select v from t WHERE ok union all select v from t WHERE ok",
		"select v from u where v in (select v from t)":     "select v from u where v in (select v from t WHERE ok)",
		"select v from t where v > (select avg(v) from t)": "select v from t where (v > (select avg(v) from t WHERE ok)) AND ok",
		"with c as (select v from t) select v from c":      "with c as (select v from t WHERE ok) select v from c",
		"select v from tumble(data => t, size => 1h)":      "select v from tumble(data => t, size => 1h) WHERE ok",
		// In a WHERE, the condition would drop the rows that the outer join keeps.
		"select v from u left join t on u.a = t.a": "select v from u left join (SELECT * FROM t WHERE ok) t on u.a = t.a",
		"select v from db.t a, t as b":             "select v from (SELECT * FROM db.t WHERE ok) a, (SELECT * FROM t WHERE ok) as b",
	} {
		edits, ok := Of(sqltext.Table, sql).Restrict(onlyT)
		require.True(t, ok, sql)
		assert.Equal(t, want, edited(sql, edits))
	}
}

func TestATableThatIsReadInAnUnknownWayCannotBeRestricted(t *testing.T) {
	for _, sql := range []string{
		"table t", "select v from (table t)", "select v from u union table t", "select v from (t join u on true)",
		"select v from session(data => t, gap => 1m)",
	} {
		_, ok := Of(sqltext.Table, sql).Restrict(onlyT)
		assert.False(t, ok, sql)
	}
}

func TestMaxBecomesMaxByWithItsWholeArgument(t *testing.T) {
	const sql = "select MAX(abs(v - 1)), max, 'max(v)', max(distinct v) from t having max(w) > 0"
	assert.Equal(t, "select MAX_by(abs(v - 1), abs(v - 1)), max, 'max(v)', max(distinct v) from t having max_by(w, w) > 0",
		edited(sql, Of(sqltext.Table, sql).MaxAsMaxBy()))
}

func TestNarrowingKeepsTheFunctionsAndTheOtherItems(t *testing.T) {
	for sql, want := range map[string]string{
		"select avg(*), max_value(w), count(x) as n from root.* limit 1": "select avg(a), avg(b), count(x) as n from root.p, root.q limit 1",
		"select last *, w, x from root.*, root.z":                        "select last a, b, x from root.p, root.q",
	} {
		edits := Of(sqltext.Tree, sql).Narrow([]string{"root.p", "root.q"}, map[int][]string{0: {"a", "b"}, 1: nil})
		assert.Equal(t, want, edited(sql, edits))
	}
}

func TestTheTimeLeavesASelectListAndAllElseKeepsItsPlace(t *testing.T) {
	for sql, want := range map[string]string{
		"select time, v from root.a":         "select v from root.a",
		"select v, Time from root.a":         "select v from root.a",
		"select v, time, w from root.a":      "select v, w from root.a",
		"select max_by(time, v) from root.a": "select max_by(time, v) from root.a",
	} {
		got := Of(sqltext.Tree, sql).WithoutTime(sql)
		assert.Equal(t, want, strings.ReplaceAll(tidy(got), " ,", ","))
		assert.Len(t, got, len(sql))
	}
}

func TestTheClausesOnAWholeResultAreReadAndTakenOut(t *testing.T) {
	const table, tree = "select a, sum(v) as total from t group by a", "select avg(v) from root.a group by ([0, 9), 1ms)"
	for _, c := range []struct {
		dialect       sqltext.Dialect
		kept, removed string
		want          Tail
	}{
		{sqltext.Table, table, " offset 2 limit 5", Tail{Offset: 2, Limit: 5}},
		{sqltext.Table, table + " order by total desc, 1 nulls first", " limit 1", Tail{
			Order: []SortKey{{Item: 1, Descending: true}, {Item: 0, NullsFirst: true}}, Limit: 1,
		}},
		{sqltext.Table, table + " order by SUM( v )", " limit 1", Tail{Order: []SortKey{{Item: 1}}, Limit: 1}},
		{sqltext.Tree, tree, " fill(previous, 2m) limit 5 offset 2", Tail{Fill: "previous", FillFor: "2m", Offset: 2, Limit: 5}},
		{sqltext.Tree, tree + " order by device, time desc align by device", "", Tail{
			Order: []SortKey{{Item: DeviceKey}, {Item: TimeKey, Descending: true}}, Limit: math.MaxInt,
		}},
	} {
		sql := c.kept + c.removed
		tail, ok := Of(c.dialect, sql).Tail()
		require.True(t, ok, sql)
		assert.Equal(t, c.kept, edited(sql, tail.Removal))
		tail.Removal = nil
		assert.Equal(t, c.want, tail, sql)
	}
}

func TestAStatementCanRunInPartsOnlyIfEachGroupStandsAlone(t *testing.T) {
	for sql, want := range map[string]bool{
		"select f(time), sum(v) from t group by 1":                                  true,
		"select a, f(time), sum(v) from t group by a, f(time)":                      true,
		"select f(time), sum(v) from t group by a":                                  false,
		"select f(time), v from t":                                                  false,
		"select distinct sum(v) from t group by f(time)":                            false,
		"select f(time), sum(sum(v)) over () from t group by 1":                     false,
		"select f(time), sum(v) from (select * from t limit 5) group by 1":          false,
		"select f(time), sum(v) from t where v > (select avg(v) from t) group by 1": false,
	} {
		assert.Equal(t, want, Of(sqltext.Table, sql).GroupsOnceBy("f(time)"), sql)
	}
}

func TestTestedNamesWhatAConditionPicksRowsBy(t *testing.T) {
	for _, c := range []struct {
		sql              string
		tested, untested []string
	}{
		{"select v from t where State = 'jam' and w is not null order by x", []string{"state"}, []string{"v", "w", "x", "jam"}},
		{"select v from t where w is null", []string{"w"}, []string{"v"}},
		{"select a from t group by a having max(v) > 1", []string{"v"}, []string{"a", "max"}},
		{"select * from (select v * 2 as twice, w from t) where twice > 1", []string{"v"}, []string{"w"}},
		{"select * from (select v from t where w > 1)", []string{"w"}, []string{"v"}},
	} {
		tested := Tested(sqltext.Table, c.sql)
		assert.Subset(t, tested, c.tested, c.sql)
		for _, name := range c.untested {
			assert.NotContains(t, tested, name, c.sql)
		}
	}
}
