package sqltext

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/seeded"
)

var dialects = []Dialect{Tree, Table, Tree013, Tree012}

func TestReadsPassAsTheyAreSent(t *testing.T) {
	for _, c := range []struct {
		dialect   Dialect
		sql, want string
	}{
		{Tree, "select delete, into, a.into, into.a, avg(into), 1+into from root.into where into > 1 and into like 'x'", ""},
		{Tree, "select last into from root.a", ""},
		{Tree, "select v as into from root.a", ""},
		{Tree, "select v from root.a where s = ';' or s = \"-- \" or `into ` > 1", ""},
		{Tree, "select v--1, v/*2 from root.a", ""},
		{Tree, `select v from root.a where s = 'a\'`, ""},
		{Tree, "DEBUG explain analyze verbose SELECT v from root.a", ""},
		{Tree, "count timeseries root.**", ""},
		{Tree, "show devices root.into.*", ""},
		{Tree, "/* a; */ select v -- delete\r\nfrom root.a ;; --", "select v  \r\nfrom root.a"},
		{Tree, "\uFEFFselect\u00a0v\vfrom\u200broot.a where s = '\u00a0'\f", "select v from root.a where s = '\u00a0'"},
		{Tree, "------ load\nselect v---1 from root.a", "select v---1 from root.a"},
		{Tree012, `select v from root.a-- where s = 'it\'s;'`, ""},
		{Table, "select v--1\rfrom m/*;*/;", "select v \rfrom m"},
		{Table, `select "into", 'insert into' from "delete"`, ""},
		{Table, "with a(x) as (select 1), b as (select 2) (select * from a)", ""},
		{Table, "explain analyze ((select 1))", ""},
		{Table, "desc m", ""},
		{Table, "debug select * from m", ""},
		{Table, "with a as materialized (select 1) select * from a union all (select 2) except select 3", ""},
	} {
		clean, err := CheckRead(c.dialect, c.sql)
		require.NoError(t, err, c.sql)
		if c.want == "" {
			c.want = c.sql
		}
		assert.Equal(t, c.want, clean)
	}
}

func TestAnythingElseIsRefused(t *testing.T) {
	for dialect, statements := range map[Dialect][]string{
		Tree: {
			"delete from root.a.v", "/* select */ DROP database root.a", "load 'x'", "flush", "kill all queries", "explain", "debug",
			"debug insert into root.a(time,v) values(1,1)", "explain delete from root.a.v", "call inference(m, \"select v into root.b(v) from root.a\")",
			"select v from root.a; delete from root.a.v", "; select v from root.a", "(select v from root.a)", "select\u3000v from root.a",
			"select v into root.b(v) from root.a", "select *into b(v) from root.a", "select v+1.into root.b(v) from root.a",
			"select v+1 . into ::(w) from root.a", "select v+1e+5into root.b(v) from root.a", "select v\vINTO\vfrom(v) from root.a",
			"select `v`into`b`(v) from root.a", "select into into root.b(v) from root.a", "select from into from.b(v) from root.a",
			`select v as 'a\' into root.b(v) from root.a where s = ''`, "select v--1 into root.b(v) from root.a",
			"select v/*2 into root.b(v) from root.a where v*/2", "select v in/* */to root.b(v) into x(v) from root.a",
			"explain analyze select v into root.b(v) from root.a",
		},
		Tree013: {`select v as 'a\'' into root.b from root.a`, "select v into b from root.a"},
		Table: {
			"delete from m", "--\ndelete from m", "/*/ select */ delete from m", "select 1 -- x\r; drop table m", "use t", "debug delete from m", "set sql_dialect=tree",
			"explain analyze insert into m select * from n", "with a as (select 1) delete from m", "with a as (select 1)", "with",
			"select * into n from m", "explain (format json) delete from m", "update m set a = 1", "ınsert into m values (1)",
		},
	} {
		for _, sql := range statements {
			_, err := CheckRead(dialect, sql)
			assert.ErrorContains(t, err, "read-only", sql)
		}
	}
}

func TestUnreadableTextIsRefusedWithItsPlace(t *testing.T) {
	for sql, want := range map[string]string{
		"select v\nfrom root.温度 where s = 'a":  "quote ' at line 2:23 is never closed",
		"select v /* from root.a":              "comment at line 1:9 is never closed",
		"select v from root.a where s = ‘a’":   "typographic quote, ‘, at line 1:31",
		"select v--/* c */1 from root.a":       "-- at line 1:8 has nothing to work on",
		" -- nothing":                          "no statement",
		"select \xff":                          "not valid UTF-8",
		"select " + strings.Repeat("v", 1<<20): "longer than 1 MB",
	} {
		_, err := CheckRead(Tree, sql)
		assert.ErrorContains(t, err, want)
	}
}

func TestAConditionStaysInItsParentheses(t *testing.T) {
	clean, err := CheckCondition(Table, " (a = ')' or b) -- )")
	require.NoError(t, err)
	assert.Equal(t, "(a = ')' or b)", clean)
	for _, text := range []string{"a) or (b", "(a", "a; drop table m", "a = '", "a /* )"} {
		_, err := CheckCondition(Table, text)
		assert.Error(t, err, text)
	}
}

// checkGuard holds for any text: what passes has no comment or semicolon left, and passes again unchanged.
func checkGuard(t require.TestingT, d Dialect, sql string) {
	if tokens, err := Lex(d, sql); err == nil {
		var joined strings.Builder
		for _, token := range tokens {
			joined.WriteString(token.Text)
		}
		require.Equal(t, sql, joined.String())
	}
	clean, err := CheckRead(d, sql)
	if err != nil {
		return
	}
	again, err := CheckRead(d, clean)
	require.NoError(t, err)
	require.Equal(t, clean, again)
	tokens, err := Lex(d, clean)
	require.NoError(t, err)
	for _, token := range tokens {
		require.False(t, token.Kind == Comment || token.Is(";"), clean)
	}
}

func TestWhatPassesIsWhatWasChecked(t *testing.T) {
	pieces := rapid.SampledFrom([]string{
		" ", " ", "\n", "\u00a0", "v", "1", "-", "--", "/", "*", "/*", "*/", "/* c */", "-- c\n", "'", "'a'", `"`, "`", `\`, ";", ".", ",", "(", ")", "into", "from", "root",
	})
	seeded.Check(t, func(t *rapid.T) {
		for _, d := range dialects {
			checkGuard(t, d, "select "+strings.Join(rapid.SliceOfN(pieces, 0, 12).Draw(t, "pieces"), ""))
		}
	})
}

func FuzzCheckRead(f *testing.F) {
	f.Add("select v+1.into root.b(v) from root.a -- x")
	f.Add("with a as (select '\\') /* ; */ select `v`--1;")
	f.Fuzz(func(t *testing.T, sql string) {
		for _, d := range dialects {
			checkGuard(t, d, sql)
		}
	})
}
