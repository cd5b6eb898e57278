package interpolate

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/seeded"
)

// written expands one statement or clause with the variable v.
func written(t require.TestingT, kind, sql string, values ...string) string {
	text, err := scopeFor(kind, map[string][]string{"v": values}).Clause(sql)
	require.NoError(t, err, sql)
	return text
}

func TestATextArrivesInAStringAsItWasGiven(t *testing.T) {
	pieces := rapid.SampledFrom([]string{"'", `"`, "`", `\`, " ", "\n", "--", "/*", "$v", "${v:raw}", "[[v]]", "$__from", "{a,b}", "温"})
	seeded.Check(t, func(t *rapid.T) {
		value := strings.Join(rapid.SliceOfN(pieces, 1, 5).Draw(t, "value"), "")
		want := "s = '" + strings.ReplaceAll(value, "'", "''") + "'"
		for _, kind := range []string{"tree", "table"} {
			for _, sql := range []string{"s = $v", "s = '$v'", "s = '[[v]]'", "s = ${v:sqlstring}"} {
				require.Equal(t, want, written(t, kind, sql, value), "%s in the %s model", sql, kind)
			}
		}
	})
}

func TestTheFormatRegexMatchesItsValuesAndNothingElse(t *testing.T) {
	value := rapid.StringOfN(rapid.RuneFrom([]rune(`ab.*+?|()[]{}^$\`)), 1, 3, -1)
	seeded.Check(t, func(t *rapid.T) {
		values, other := rapid.SliceOfN(value, 1, 3).Draw(t, "values"), value.Draw(t, "other")
		pattern, err := regexp.Compile(strings.Trim(written(t, "table", "'^${v:regex}$'", values...), "'"))
		require.NoError(t, err)
		for _, text := range append(slices.Clone(values), other, "a", "ab") {
			require.Equal(t, slices.Contains(values, text), pattern.MatchString(text), "%s on %s", pattern, text)
		}
	})
}

func TestACustomAllValueIsNotEscaped(t *testing.T) {
	scope := NewScope(query.Query{
		Model: iotdb.Table, Zone: time.UTC, Variables: map[string][]string{"all": {".*"}, "picked": {".*"}}, CustomAll: []string{"all"},
	}, iotdb.Traits{Tick: time.Millisecond})
	text, err := scope.Clause("regexp_like(a, '${all:regex}') and regexp_like(b, '${picked:regex}')")
	require.NoError(t, err)
	assert.Equal(t, `regexp_like(a, '.*') and regexp_like(b, '\.\*')`, text)

	for operator, keeps := range map[string]bool{"=": true, "=|": true, "=~": true, "!=": false, "!=|": false} {
		f, err := scope.Filter(query.Filter{Key: "site", Operator: operator, Values: []string{"$all"}})
		require.NoError(t, err)
		assert.Equal(t, keeps, f.Matches("north"), operator)
	}
	f, err := scope.Filter(query.Filter{Key: "site", Operator: "=", Values: []string{"$picked"}})
	require.NoError(t, err)
	assert.False(t, f.Matches("north"), "a value that only reads like All is text")
}

func TestAValueIsWrittenInTheTypeOfTheColumnBesideIt(t *testing.T) {
	types := map[string]column.Type{"cell": column.String, "day": column.Date, "key": column.Blob, "f": column.Float, "n": column.Int32}
	for _, c := range []struct{ sql, value, want string }{
		{"cell = $v", "101", "cell = '101'"},
		{`t."CELL" not in ($v)`, "true", `t."CELL" not in ('true')`},
		{"cell = $v", " 5m ", "cell = ' 5m '"},
		{"n = $v", " 101 ", "n = 101"},
		{"day >= $v", "2024-03-02", "day >= CAST('2024-03-02' AS DATE)"},
		{"key = $v", "0xcafe", "key = X'cafe'"},
		{"key = $v", "0xca' or '", "key = '0xca'' or '''"},
		// The FLOAT nearest to 0.1 is 13421773 / 2^27.
		{"f = $v", "0.1", fmt.Sprint("f = ", 13421773.0/(1<<27))},
		{"cell = ${v:auto}", "north", "cell = 'north'"},
		{"cell = ${v:auto}", "'north'", "cell = 'north'"},
	} {
		text, err := scopeFor("table", map[string][]string{"v": {c.value}}).WithColumns(types).Clause(c.sql)
		require.NoError(t, err, c.sql)
		assert.Equal(t, c.want, text)
	}
}

func TestWithNothingSelectedInIsFalseAndNotInIsTrue(t *testing.T) {
	for sql, want := range map[string]string{
		"a and site in ($v) or b":               "a and (false) or b",
		"a and lower(t.site) not in ($v)":       "a and (true)",
		"v + 1 in ($v) and b":                   "(false) and b",
		"case when site in ($v) then 1 end = 1": "case when (false) then 1 end = 1",
		"not (site in ($v)) and b":              "(true) and b",
		"site in ($v, 'a', $v)":                 "site in ('a')",
	} {
		assert.Equal(t, strings.ReplaceAll(want, " ", ""), strings.ReplaceAll(written(t, "table", sql), " ", ""), sql)
	}
}

func TestAValueWithDotsIsSeveralNodesUnlessOneHasThatName(t *testing.T) {
	for _, c := range []struct {
		pattern string
		exists  bool
		want    string
	}{
		{"root.${v:nodes}.temp", false, "root.north.p1.temp"},
		{"root.${v:nodes}.temp", true, "root.`north.p1`.temp"},
		{"root.$v.temp", false, "root.`north.p1`.temp"},
	} {
		scope := scopeFor("tree", map[string][]string{"v": {"north.p1"}})
		paths, err := scope.WithNodeLookup(func(sqltext.Path) (bool, error) { return c.exists, nil }).Paths(c.pattern)
		require.NoError(t, err)
		require.Len(t, paths, 1)
		assert.Equal(t, c.want, paths[0].String())
	}
}

func TestAPlainFieldGivesEachCombinationAndOneVariableTakesOneValueInIt(t *testing.T) {
	scope := scopeFor("table", map[string][]string{"a": {"x", "$b"}, "b": {"1", "2"}})
	values, err := scope.Values("$a-$b-${a}")
	require.NoError(t, err)
	assert.Equal(t, []string{"x-1-x", "x-2-x", "$b-1-$b", "$b-2-$b"}, values)
	_, err = scope.Value("$b")
	assert.ErrorContains(t, err, "$b")
}

func TestTheRangeMacrosGiveWhatTheManualSays(t *testing.T) {
	// The range is 2024-01-10 10:07:03.250 to 11:00:00 UTC, which is 3,176.75 seconds.
	for _, c := range []struct{ kind, sql, want string }{
		{"table", "$__range_ms", "3176750"},
		{"table", "'${__from:date:YYYY-MM-DD HH.mm.ss.SSS}'", "'2024-01-10 10.07.03.250'"},
		{"table µs", "$__to", "1704884400000"},
		{"table µs", "time >= $__timeFrom - 1d + 500ms", fmt.Sprint("time >= ", (tenPast.From-86_400_000+500)*1000)},
		{"table µs", "time <= $__timeTo - 1h", fmt.Sprint("time <= ", (tenPast.To-3_600_000)*1000+999)},
		{"table", "time >= $__timeFrom - 1mo", fmt.Sprint("time >= ", tenPast.From-31*86_400_000)},
	} {
		assert.Equal(t, c.want, written(t, c.kind, c.sql), c.sql)
	}
}

func TestTheTimeFilterKeepsEachDayThatTheRangeTouchesInItsZone(t *testing.T) {
	// In Kolkata, 19:00 UTC is half an hour into the next day.
	scope := scopeFor("table kolkata", nil).WithColumns(map[string]column.Type{"day": column.Date})
	scope.query.Range.To += 8 * 3_600_000
	text, err := scope.Clause("$__timeFilter(day)")
	require.NoError(t, err)
	assert.Regexp(t, `day >= \D*2024-01-10.* day <= \D*2024-01-11`, text)
}

func TestNoVariableGetsAWriteOrAScriptPastTheCheck(t *testing.T) {
	for _, c := range []struct{ sql, value, want string }{
		{"select v ${v:raw} from root.a", "into root.b(v)", "read-only"},
		{"${v:raw} from root.a", "delete", "read-only"},
		{"select v from root.a where ${v:auto}", "v > 1; delete from root.a.v", "statement"},
		{"select $v(v, 'expr'='x -> x') from root.a", "JEXL", "jexl"},
		{"select je${v:raw}(v) from root.a", "xl", "jexl"},
	} {
		_, err := scopeFor("tree", map[string][]string{"v": {c.value}}).Statements(c.sql)
		assert.ErrorContains(t, err, c.want, c.sql)
	}
}

func TestJexlIsOnlyRefusedAsACallThatNoAdminHasAllowed(t *testing.T) {
	scope := scopeFor("tree", nil)
	_, err := scope.Statements("select jexl from root.jexl where s = 'jexl(v)'")
	assert.NoError(t, err)
	scope.query.AllowJexl = true
	_, err = scope.Statements("select jexl(v, 'expr'='x -> x') from root.a")
	assert.NoError(t, err)
}
