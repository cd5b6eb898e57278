package sql

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

// contents asks the server itself for all that lies under the fixture's path and in its table.
func (f fixture) contents() []any {
	below := map[bool]string{true: ".**"}[f.server.Major > 0]
	contents := []any{
		f.server.ReadTree(f.t, f.fill("select * from §"+below+" where time >= 0 and time < 100000")),
		f.server.ReadTree(f.t, f.fill("count timeseries §"+below)),
	}
	if f.server.Major == 2 {
		contents = append(contents, f.server.ReadTable(f.t, f.fill("select * from ¶ order by time")))
	}
	return contents
}

// intoDisguises all write when they reach a 2.x server. ¤ is the target.
var intoDisguises = []string{
	"select temp into ¤(v) from §.p2",
	"SELECT\ttemp\vInTo\r\n¤(v) FROM §.p2",
	"select *into ¤(v) from §.p2",
	"select temp+1.into ¤(v) from §.p2",
	"select temp+1 . into ¤(v) from §.p2",
	"select temp+1e+5into ¤(v) from §.p2",
	"select temp--1 into ¤(v) from §.p2",
	"select `temp`into aligned ¤(`v`)from §.p2",
	"select(temp)into ¤(::) from §.p2",
	`select replace(cast(temp as text), '\', '') into ¤(v) from §.p2 where time > 0`,
	"select temp as from into ¤(v) from §.p2",
	"explain analyze select temp into ¤(v) from §.p2",
	"debug select temp into ¤(v) from §.p2",
}

func TestEveryDisguiseOfIntoIsARealWriteAndIsRefused(t *testing.T) {
	t.Parallel()
	f := open(t, rig.V2).plant()
	for i, disguise := range intoDisguises {
		target := fmt.Sprintf("%s.copy%d", f.prefix, i)
		sql := strings.ReplaceAll(f.fill(disguise), "¤", target)
		assert.ErrorContains(t, f.tree(sql).Error, "read-only", sql)
		require.Empty(t, f.server.ReadTree(t, "show devices "+target).Rows, sql)
		// Without this, a disguise that the server rejects anyway would prove nothing.
		assert.NoError(t, f.server.TryTree(t, sql), sql)
		assert.Len(t, f.server.ReadTree(t, "show devices "+target).Rows, 1, sql)
	}
}

func TestWritesInSQLAreRefused(t *testing.T) {
	rig.Each(t, []rig.Server{rig.V2, rig.V012, rig.V1}, func(t *testing.T, s rig.Server) {
		f := open(t, s).plant()
		writes := map[string][]string{"tree": {
			"delete from §.p1.temp", "/* select */ DeLeTe timeseries §.p1.temp", "-- select\rdelete from §.p1.temp", "\vinsert into §.p1(time,temp) values(1,1)",
			"select temp from §.p1; delete from §.p1.temp", "debug delete from §.p1.temp", "create timeseries §.p3.v with datatype=double",
			"alter timeseries §.p1.temp add tags a=b", "${write:raw}",
			"--select\ndelete from §.p1.temp", "/*select*/delete from §.p1.temp", "select temp\n/*a*/into §.copy(v) from §.p1",
		}}
		if s.Major == 2 {
			f.fleet()
			writes["table"] = []string{
				"delete from ¶", "/*select*/drop table ¶", "--\nDELETE/**/FROM ¶", "select 1 from ¶ --\r; delete from ¶", "delete devices from ¶",
				"insert into ¶(time, v) values (1, 1)", "explain analyze insert into ¶(time, v) values (1, 1)", "alter table ¶ add column x int32 field",
				"with a as (select 1) delete from ¶", "use information_schema", `select '\' from ¶; delete from ¶ --'`,
			}
		}
		before := f.contents()
		for model, statements := range writes {
			for _, sql := range statements {
				for _, purpose := range []string{"", "variable", "annotation"} {
					response := f.run(fiveSeconds, model, sql, rig.JSON{"queryType": purpose}, variables(rig.JSON{"write": f.fill("delete from §.p1.temp")}))
					assert.ErrorContains(t, response.Error, "read-only", sql)
				}
			}
		}
		assert.Equal(t, before, f.contents())
	})
}

func TestHonestReadsRun(t *testing.T) {
	t.Parallel()
	f := open(t, rig.V2)
	for _, name := range []string{"delete", "into"} {
		f.server.Insert(t, f.fill("§.into"), name, []int64{1000}, []string{"; drop -- " + name})
	}
	f.server.InsertRows(t, f.table, nil, []int64{1000}, rig.JSON{"note": []string{"a; delete /* b"}})
	for _, sql := range []string{
		"select into from §.into", "select last into from §.into", "select into.into from §", "select delete from §.into where into = '; drop -- into'",
		"select first_value(into) as into from §.into", "debug select delete from §.into",
		"--note\nselect delete from §.into", "/**note*/select delete\n  --into §.copy(v)\nfrom §.into",
	} {
		assert.Contains(t, rig.One(t, f.tree(sql)).Raw[0], "; drop -- ", sql)
	}
	f.gives(f.rows(`select time, note as "into" from ¶ where note = 'a; delete /* b'`), "into{} 1000:a; delete /* b")
	for model, sql := range map[string]string{"tree": "explain select into from §.into", "table": "desc ¶"} {
		assert.NotEmpty(t, rig.Table(t, f.run(fiveSeconds, model, sql)).Rows)
	}
}

// leaves lists every text of a stored query, with the means to change it.
func leaves(value any, set func(any)) (setters []func(string)) {
	switch value := value.(type) {
	case string:
		return []func(string){func(attack string) { set(strings.ReplaceAll(attack, "¤", value)) }}
	case rig.JSON:
		for key, inner := range value {
			setters = append(setters, leaves(inner, func(changed any) { value[key] = changed })...)
		}
	case []any:
		for i, inner := range value {
			setters = append(setters, leaves(inner, func(changed any) { value[i] = changed })...)
		}
	}
	return setters
}

// attacks try to end the text's place and add a write. ¤ is the text's honest value.
func (f fixture) attacks() []string {
	attacks := []string{"delete from ¶", "delete from §.p1.temp"}
	for _, closing := range []string{"", ")", "'", "`", `"`} {
		attacks = append(attacks, "¤"+closing+" into §.copy(v) from §.p2 -- ", "¤"+closing+"; delete from ¶ -- ")
	}
	for i := range attacks {
		attacks[i] = f.fill(attacks[i])
	}
	return attacks
}

func TestNoTextFieldCanWrite(t *testing.T) {
	t.Parallel()
	f := open(t, rig.V2).plant().fleet()
	filters := func(key, value string) []any { return []any{rig.JSON{"key": key, "operator": "=", "value": value}} }
	series, device := f.fill("§.p2.temp"), f.fill("§.p2")
	honest := map[string]rig.JSON{
		"tree builder": {
			"series": []any{series}, "read": "aggregate", "aggregates": []any{"avg"}, "interval": "1s", "offset": "0s", "fill": "previous", "fillFor": "1s",
			"where": "temp > 0", "filters": filters("device", device), "timezone": "UTC",
		},
		"table builder": {
			"model": "table", "database": "t", "table": f.table, "columns": []any{"v"}, "splitBy": []any{"site"}, "where": "v > 0",
			"filters": filters("site", "a"), "adHocFilters": filters("line", "1"),
		},
		"variables":  {"sql": "select $m from $d where temp > $n", "variables": rig.JSON{"m": "temp", "d": device, "n": "0"}},
		"ad hoc":     {"model": "table", "sql": f.fill("select time, v from ¶ where $__adHocFilters"), "adHocFilters": filters("site", "a")},
		"customized": {"expression": []any{"temp"}, "prefixPath": []any{device}, "condition": "temp > 0", "control": "limit 5"},
		"drop-down": {
			"sqlType": "SQL: Drop-down List", "paths": []any{strings.TrimPrefix(device, "root."), "temp"}, "aggregateFun": "AVG", "condition": "temp > 0",
			"groupBy": rig.JSON{"samplingInterval": "1s", "step": "1s", "groupByLevel": ", level=3"}, "fillClauses": "(previous)",
		},
		"table shape":       {"sqlType": "SQL: Table Model", "database": "t", "sql": f.fill("select time, v from ¶")},
		"official variable": {"officialVariable": f.fill("table:t:select site from ¶")},
		"look-up":           {"queryType": "variable", "lookup": rig.JSON{"kind": "nodes", "path": f.prefix}},
		"tag look-up":       {"queryType": "variable", "model": "table", "table": f.table, "where": "v > 0", "lookup": rig.JSON{"kind": "tagValues", "tag": "site"}},
	}
	before := f.contents()
	for name, q := range honest {
		response := f.Query(fiveSeconds, q)
		require.NoError(t, response.Error, name)
		require.Positive(t, response.Frames[0].Rows(), "%s must reach the data for its attacks to mean anything", name)
		for _, set := range leaves(q, nil) {
			for _, attack := range f.attacks() {
				set(attack)
				f.Query(fiveSeconds, q)
			}
			set("¤")
		}
		require.Equal(t, before, f.contents(), name)
	}
}

func TestNoResourceCanWrite(t *testing.T) {
	t.Parallel()
	f := open(t, rig.V2).plant().fleet()
	series := f.fill("§.p2.temp")
	before := f.contents()
	for route, body := range map[string]rig.JSON{
		"tree/children":     {"path": f.prefix, "contains": "p"},
		"tree/search":       {"text": f.prefix},
		"tree/match":        {"patterns": []any{series}},
		"tree/latest":       {"paths": []any{series}},
		"tree/label-values": {"key": "device", "patterns": []any{series}},
		"table/tables":      {"database": "t"},
		"table/columns":     {"database": "t", "table": f.table},
		"table/values":      {"database": "t", "table": f.table, "column": "site", "where": "v > 0"},
		"preview":           {"query": rig.JSON{"series": []any{series}, "where": "temp > 0"}, "from": 0, "to": 5000},
		"convert":           {"query": rig.JSON{"expression": []any{"temp"}, "prefixPath": []any{series}}},
	} {
		require.Equal(t, 200, f.Resource(rig.Viewer, "POST", route, body).Status, route)
		for _, set := range leaves(body, nil) {
			for _, attack := range f.attacks() {
				set(attack)
				f.Resource(rig.Admin, "POST", route, body)
			}
			set("¤")
		}
		require.Equal(t, before, f.contents(), route)
	}
}

// The guard is only as good as its idea of where quotes and comments end. The
// server is given random text as it is, and shows what it took for what.
func TestTheLexerAgreesWithTheServer(t *testing.T) {
	t.Parallel()
	f := open(t, rig.V2)
	f.server.Insert(t, f.prefix, "s", []int64{1}, []string{"x"})
	f.server.InsertRows(t, f.table, nil, []int64{1}, rig.JSON{"s": []string{"x"}})
	random := rand.New(rand.NewPCG(1, 2))
	text := func(pieces ...string) (joined string) {
		for range 1 + random.IntN(5) {
			joined += pieces[random.IntN(len(pieces))]
		}
		return joined
	}
	inside := []string{"''", `""`, "``", `\`, "--", "/*", "*/", ";", " ", "\n", "温", "a"}
	for range 15 {
		for _, quote := range []string{"'", `"`} {
			literal := quote + "a" + text(inside...) + quote
			token, err := sqltext.Next(sqltext.Tree, literal+" tail'", 0)
			require.NoError(t, err)
			require.Equal(t, literal, token.Text)
			row := f.server.ReadTree(t, "select case when s = 'x' then "+literal+" end from "+f.prefix).Rows[0]
			assert.Equal(t, token.Name(), row[len(row)-1], literal)
		}

		sql := "select '" + text(inside...) + "'" + text(" ", "/* ' */", "/*/ , 1 */", "/* /* */", "-- , 2\r", "--'\n", "\t") + `as "a` + text(inside...) + `" from ` + f.table
		tokens, err := sqltext.Lex(sqltext.Table, sql)
		require.NoError(t, err)
		code, got := tokens.Code(), f.server.ReadTable(t, sql)
		require.Len(t, code, 6, sql)
		assert.Equal(t, []string{code[3].Name()}, got.Columns, sql)
		assert.Equal(t, [][]any{{code[1].Name()}}, got.Rows, sql)
	}
}

// Whatever mix of words the guard lets through must leave the server as it was.
func TestRandomSelectListsNeverWrite(t *testing.T) {
	t.Parallel()
	f := open(t, rig.V2).plant().fleet()
	before := f.contents()
	random := rand.New(rand.NewPCG(3, 4))
	around := []string{"", " ", " ", "temp", "temp ", "1", "+1", "1.", "1e+1", ".", "*", ",", "into", " into ", " as ", "from", "last ", "`temp`", "(temp)", "--", "\v"}
	pick := func(n int) (text string) {
		for range n {
			text += around[random.IntN(len(around))]
		}
		return text
	}
	for sent := 0; sent < 100; {
		sql := f.fill("select " + pick(3) + "into" + pick(1) + []string{"§.copy", "from", "into"}[random.IntN(3)] + "(v) from §.p2")
		if _, err := sqltext.CheckRead(sqltext.Tree, sql); err == nil {
			sent++
			f.tree(sql)
		}
	}
	assert.Equal(t, before, f.contents())
}

func TestTheServerRunsWhatIsNestedToTheLimit(t *testing.T) {
	t.Parallel()
	f := open(t, rig.V2)
	f.server.Insert(t, f.prefix, "v", []int64{1000, 2000}, []int64{1, 5})
	f.server.InsertRows(t, f.table, nil, []int64{1000, 2000}, rig.JSON{"v": []int64{1, 5}})
	for model, start := range map[string]string{"tree": "select v from § where ", "table": "select time, v from ¶ where "} {
		for opening, closing := range map[string]string{"(": ")", "- ": "", "case when v > 0 then ": " end"} {
			sql := func(n int) string {
				return start + strings.Repeat(opening, n) + "v" + strings.Repeat(closing, n) + " > 2"
			}
			got := rig.One(t, f.run(fiveSeconds, model, sql(sqltext.MaxNesting)))
			assert.Equal(t, []float64{5}, got.Floats(), "%s: %s", model, opening)
			assert.ErrorContains(t, f.run(fiveSeconds, model, sql(10_000)).Error, "more than 100 levels")
		}
	}
	chain := func(n int) string { return "select time, v from ¶ where " + strings.Repeat("v < 0 or ", n) + "v > 2" }
	assert.Equal(t, []float64{5}, rig.One(t, f.run(fiveSeconds, "table", chain(sqltext.MaxConnectives))).Floats())
	assert.ErrorContains(t, f.run(fiveSeconds, "table", chain(6000)).Error, "write a list of values as IN")
	list := "select time, v from ¶ where v in (" + strings.Repeat("0, ", 6000) + "5)"
	assert.Equal(t, []float64{5}, rig.One(t, f.run(fiveSeconds, "table", list)).Floats())
	assert.ErrorContains(t, f.tree("select v from root"+strings.Repeat(".a", 100_000)).Error, "more than 1000 nodes")
}
