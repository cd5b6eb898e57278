package sqltext

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/seeded"
)

func TestScriptsAreSplitAtSemicolonsInCode(t *testing.T) {
	for _, c := range []struct {
		dialect Dialect
		script  string
		want    []string
	}{
		{Tree, "\ufeffa;\r\n\r\n b\r\nc ;;", []string{"a", "b\r\nc"}},
		{Tree, "a 'x;''y' \"p;q\" `m;``n`; b", []string{"a 'x;''y' \"p;q\" `m;``n`", "b"}},
		{Tree, "-- it's; off\na /* x; 'y */ b; -- end", []string{"a   b"}},
		{Tree, "a '-- x' '/* y'; b", []string{"a '-- x' '/* y'", "b"}},
		{Tree, `a 'c:\'; b`, []string{`a 'c:\'`, "b"}},
		{Tree, "select v--1 from root.a;\nselect */2 from root.#1; b",
			[]string{"select v--1 from root.a", "select */2 from root.#1", "b"}},
		{Tree, "a; select v/*2 from root.a;", []string{"a", "select v/*2 from root.a"}},
		{Tree, "a; insert 'x\n-- y';", []string{"a", "insert 'x\n-- y'"}},
		{Tree012, `a 'it\'s; so'; b`, []string{`a 'it\'s; so'`, "b"}},
		{Tree012, "delete from root.a--b.v;\nb", []string{"delete from root.a--b.v", "b"}},
		{Table, "a --x; y\rb/*;*/c; d", []string{"a  \rb c", "d"}},
	} {
		got, err := SplitScript(c.dialect, c.script)
		require.NoError(t, err, c.script)
		assert.Equal(t, c.want, got)
	}
}

func TestAMarkAtTheStartOfALineOrStatementIsAComment(t *testing.T) {
	for _, comment := range []string{
		"/*DELETE FROM root.a.v;\nDELETE FROM root.b.v;\n*/", "/** a; b; */", "/**/", "--select 1; delete b;\n",
		" \t\u00a0--a; b\r", "/*a*//*b; c*/--d; e\n", "---a; b\n", "--don't; b\n",
	} {
		for _, d := range dialects {
			got, err := SplitScript(d, comment+"first\n"+comment+";"+comment+"second;"+comment)
			require.NoError(t, err, comment)
			assert.Equal(t, []string{"first", "second"}, got, comment)

			sent, err := CheckRead(d, comment+"select v\n"+comment+"from root.a")
			require.NoError(t, err, comment)
			assert.Equal(t, []string{"select", "v", "from", "root.a"}, strings.Fields(sent), comment)
		}
	}
}

func TestAnAmbiguousScriptIsRefused(t *testing.T) {
	trees := []Dialect{Tree, Tree013, Tree012}
	for _, c := range []struct {
		dialects     []Dialect
		script, want string
	}{
		{trees, "select v from root.a /*; delete b; */", "/* at line 1:21 may open a comment"},
		{trees, "select v from root.a/*;\ndelete b;", "/* at line 1:20 may open a comment"},
		{trees, "select v from root.a --x; delete b", "-- at line 1:21 may open a comment"},
		{trees, "select v from root.a--x; delete b", "-- at line 1:20 may open a comment"},
		{trees, "select v from root.a --don't\n;\n-- don't; delete b;", "-- at line 1:21 may open a comment"},
		{trees, "delete from root.a.v where time < 5 --1000\n;", "-- at line 1:36 may open a comment"},
		{[]Dialect{Tree012}, "select v from root.a-- x; delete b", "-- at line 1:20 may open a comment"},
		{[]Dialect{Tree012, Tree013}, `insert 'c:\'; -- it's; delete b;`, "quote at line 1:7 is closed only at line 1:19"},
		{dialects, "insert 'a);\n-- don't; delete b;", "quote at line 1:7 is closed only at line 2:6"},
		{dialects, "/* a; /* note */ delete b; */", "comment at line 1:0 holds another /*"},
		{dialects, "/* select */2 from root.a; delete b; */", "*/ at line 1:37 closes no comment"},
		{dialects, "delete b;\n*/", "*/ at line 2:0 closes no comment"},
		{dialects, "# delete a; delete b;", "# at line 1:0 does not open a comment"},
		{dialects, "show version; // delete a; delete b;", "// at line 1:14 does not open a comment"},
		{dialects, "select v from m — old; delete b;", "— at line 1:16 does not open a comment"},
		{dialects, "delete a;\ninsert ‘x; delete b; ’", "typographic quote, ‘, at line 2:7"},
		{dialects, "a;\r\nb 'x; delete y", "quote ' at line 2:2 is never closed"},
		{dialects, "a;\n\n/*b; c", "comment at line 3:0 is never closed"},
		{dialects, "a;" + strings.Repeat("b", MaxBytes+1), "statement at line 1:2 is longer than 1 MB"},
	} {
		for _, d := range c.dialects {
			got, err := SplitScript(d, c.script)
			assert.ErrorContains(t, err, c.want, "dialect %d: %s", d, Excerpt(c.script))
			assert.Empty(t, got)
		}
	}
}

// The table model takes every mark for a comment. What it hides must not start a statement in the tree model.
func TestNoReadingOfAScriptHasAStatementInAComment(t *testing.T) {
	pieces := rapid.SampledFrom([]string{
		" ", "\n", ";", "; delete ", "select v", "1", "-", "--", "/*", "*/", "*", "/", "'", "/* c */", "-- c\n",
	})
	seeded.Check(t, func(t *rapid.T) {
		script := "select " + strings.Join(rapid.SliceOfN(pieces, 0, 12).Draw(t, "pieces"), "")
		tokens, err := Lex(Table, script)
		if err != nil {
			return
		}
		outside := 0
		for _, token := range tokens {
			if token.Is("delete") {
				outside++
			}
		}
		for _, d := range dialects {
			statements, _ := SplitScript(d, script)
			deletes := 0
			for _, statement := range statements {
				again, _, err := Clean(d, statement)
				require.NoError(t, err)
				require.Equal(t, statement, again)
				if strings.HasPrefix(statement, "delete") {
					deletes++
				}
			}
			require.LessOrEqual(t, deletes, outside, "dialect %d", d)
		}
	})
}
