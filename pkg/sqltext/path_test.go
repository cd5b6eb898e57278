package sqltext

import (
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/seeded"
)

func TestPathsAreQuotedWhereNeeded(t *testing.T) {
	for _, c := range []struct {
		dialect            Dialect
		typed, sql, prints string
	}{
		{Tree, " ROOT.a.pump-1.007 ", "root.a.`pump-1`.`007`", "root.a.`pump-1`.`007`"},
		{Tree, "root.`plain`.null.root.1h.1d", "root.plain.`null`.`root`.`1h`.`1d`", "root.plain.null.root.1h.`1d`"},
		{Tree, "root.`a.b`.`x``y`.温度.a b", "root.`a.b`.`x``y`.温度.`a b`", "root.`a.b`.`x``y`.温度.`a b`"},
		{Tree, "root.**.p*.`*`", "root.**.p*.`*`", "root.**.p*.`*`"},
		{Tree013, "root.plant.Device.version.list_user", "root.plant.`Device`.`version`.`list_user`", "root.plant.Device.version.list_user"},
		{Tree012, `root.pump-1.007."a.b".a b.p-*`, `root.pump-1.007."a.b"."a b".p-*`, "root.`pump-1`.`007`.`\"a.b\"`.`a b`.p-*"},
	} {
		path, err := ParsePath(c.dialect, c.typed)
		require.NoError(t, err)
		sql, err := path.SQL(c.dialect)
		require.NoError(t, err)
		assert.Equal(t, c.sql, sql)
		assert.Equal(t, c.prints, path.String())
	}
}

func TestQuotesAreEscapedWithABackslashOn013(t *testing.T) {
	literal, err := QuoteString(Tree013, `it's "a\b"`)
	require.NoError(t, err)
	assert.Equal(t, `'it\'s "a\\b"'`, literal)
	_, err = Node{Name: "a`b"}.SQL(Tree013)
	assert.ErrorContains(t, err, "1.0 or later")
}

func TestFaultyPathsAreRefused(t *testing.T) {
	for _, typed := range []string{"", "plant.a", "root..a", "root.a.", "root.`a", "root.`a`b", "root.``"} {
		_, err := ParsePath(Tree, typed)
		assert.Error(t, err, typed)
	}
	_, err := Path{{Name: "root"}, {Name: "a* from root.b", Wild: true}}.SQL(Tree)
	assert.ErrorContains(t, err, "cannot match")
}

// checkName holds for any name: it is printed and written as one node that reads back the same.
func checkName(t require.TestingT, name string) {
	path := Path{{Name: "root"}, {Name: name}, {Name: "v"}}
	printed, err := ParsePath(Tree, path.String())
	require.NoError(t, err)
	require.Equal(t, path, printed)
	for _, d := range []Dialect{Tree, Tree013, Tree012} {
		sql, err := path.SQL(d)
		if err != nil {
			require.NotEqual(t, Tree, d)
			continue
		}
		tokens, err := Lex(d, sql+" x")
		require.NoError(t, err)
		if tokens[2].Is("-") { // 0.12 has negative numbers as nodes.
			tokens = tokens[1:]
		}
		require.Len(t, tokens, 7, sql)
		if d == Tree {
			require.Equal(t, name, tokens[2].Name())
		}
	}
}

func TestAnyNameIsOneNode(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		checkName(t, rapid.StringOfN(rapid.RuneFrom([]rune("ab1.`\"'\\ *-/;$温é\n")), 1, 6, -1).Draw(t, "name"))
	})
}

func TestMatchAgreesWithARegularExpression(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		pattern := rapid.SliceOfN(rapid.SampledFrom([]string{"a", "ab", "*", "**", "a*", "*b", "a*a"}), 1, 4).Draw(t, "pattern")
		series := strings.Join(rapid.SliceOfN(rapid.SampledFrom([]string{"a", "b", "ab", "aa"}), 1, 5).Draw(t, "series"), ".")
		typed := strings.Join(pattern, ".")
		want := regexp.MustCompile("^" + strings.NewReplacer(".", `\.`, "**", ".+", "*", "[^.]*").Replace(typed) + "$").MatchString(series)
		p, _ := ParsePath(Tree, "root."+typed)
		s, _ := ParsePath(Tree, "root."+series)
		require.Equal(t, want, p.Match(s))
	})
}

func FuzzPath(f *testing.F) {
	f.Add("root.`a``b`.\"c.d\".e*")
	f.Fuzz(func(t *testing.T, text string) {
		if text != "" {
			checkName(t, text)
		}
		for _, d := range dialects {
			if path, err := ParsePath(d, text); err == nil {
				require.True(t, path.Wild() || path.Match(path))
			}
		}
	})
}
