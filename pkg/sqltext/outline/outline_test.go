package outline

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

func TestKeywordsThatAreNodes(t *testing.T) {
	o := Of(sqltext.Tree, "select last, from, a.*, b*2, -c from root.group.limit, root.`x y` where order > 1 group by ([0, 9), 1s), tags(a, b) align by device")
	assert.False(t, o.Last)
	assert.True(t, o.Grouped && o.ByDevice && !o.Ordered)
	assert.Equal(t, 2, o.Tags)
	assert.Equal(t, "root.`x y`", o.Prefixes[1].String())
	var operands []string
	var wild []bool
	for _, item := range o.Items {
		operands, wild = append(operands, item.Operand(0)), append(wild, item.Wild())
	}
	assert.Equal(t, []string{"last", "from", "*", "b*2", "-c"}, operands)
	assert.Equal(t, []bool{false, false, true, false, false}, wild)
}

func TestKeysAliasesAndTables(t *testing.T) {
	o := Of(sqltext.Table, `with c as (select * from "Inner") select a.Site, v is null, upper(line) l, max(v) as v, code from db.m a, n join c on a.x = c.x `+
		`group by "site", 2, UPPER( line ), v order by 1`)
	var keys []bool
	var aliases []string
	for _, item := range o.Items {
		keys, aliases = append(keys, item.Key), append(aliases, item.Alias)
	}
	assert.Equal(t, []bool{true, true, true, false, false}, keys)
	assert.Equal(t, []string{"", "", "l", "v", ""}, aliases)
	assert.Equal(t, []Table{{Name: "inner"}, {"db", "m"}, {Name: "n"}, {Name: "c"}}, o.Tables)
}

func FuzzOutline(f *testing.F) {
	f.Add("select last avg(root.a.*) as x, , f() from root.a group by tags( order by")
	f.Fuzz(func(t *testing.T, sql string) {
		for _, d := range []sqltext.Dialect{sqltext.Tree, sqltext.Table, sqltext.Tree012} {
			for _, item := range append(Of(d, sql).Items, Item{Expression: Parse(d, sql)}) {
				assert.LessOrEqual(t, len(item.FullPaths()), len(sql))
				assert.NotPanics(t, func() { _, _, _ = item.Text(2), item.Operand(2), item.Wild() })
			}
		}
	})
}

func FuzzEdits(f *testing.F) {
	f.Add("select max(v), max() from a, t. join (select * from b where 1 = 1) where 1 = 1 order by , nulls first limit 1")
	f.Add("select select v from a, b")
	f.Add("select last a, f(b) as c from root.a fill(previous, order by time desc limit 1 offset 2")
	f.Fuzz(func(t *testing.T, sql string) {
		for _, d := range []sqltext.Dialect{sqltext.Tree, sqltext.Table} {
			o := Of(d, sql)
			tail, _ := o.Tail()
			restricted, _ := o.Restrict(func(Table) string { return "true" })
			for _, edits := range [][]sqltext.Edit{tail.Removal, restricted, o.MaxAsMaxBy()} {
				for i, a := range edits {
					assert.True(t, a.Start <= a.End && a.End <= len(sql))
					for _, b := range edits[:i] {
						assert.True(t, a.End <= b.Start || b.End <= a.Start, "edits must not overlap")
					}
				}
			}
		}
	})
}

func TestTheSourceAndWhetherAllGroupsAreSelected(t *testing.T) {
	for sql, want := range map[string]Outline{
		"select time, v from db.m k where (v > 1) order by time limit 5": {Source: "db.m k where (v > 1)"},
		"select a, date_bin(1m, time) as t, sum(v) from m group by a, t": {Source: "m", SelectsGroups: true},
		"select date_bin(1m, time), sum(v) from m group by 1, a":         {Source: "m"},
		"select a, sum(v) from (select * from m) group by 1":             {SelectsGroups: true},
		"select a from m, n": {},
		"select a, sum(v) from m group by a union all select a, sum(v) from n": {},
	} {
		got := Of(sqltext.Table, sql)
		assert.Equal(t, want, Outline{Source: got.Source, SelectsGroups: got.SelectsGroups}, sql)
	}
}
