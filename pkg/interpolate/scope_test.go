package interpolate

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/seeded"
)

func numbered(n int) []string {
	values := make([]string, n)
	for i := range values {
		values[i] = fmt.Sprint("p", i)
	}
	return values
}

func TestCombinationsAreCountedBeforeTheyAreMade(t *testing.T) {
	scope := scopeFor("tree", map[string][]string{"a": numbered(100), "b": numbered(100), "c": numbered(1000), "d": numbered(1000)})
	paths, err := scope.Paths("root.$a.$b")
	require.NoError(t, err)
	assert.Len(t, paths, 10_000)

	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err = scope.Paths("root.$a.$b.{x,y}")
	assert.ErrorIs(t, err, ErrTooMany)
	_, err = scope.Statements("select v from root.$a.$b.$c.$d")
	assert.ErrorIs(t, err, ErrTooMany)
	_, err = scope.Statements("select v from root" + strings.Repeat(".{a,b}", 200))
	assert.ErrorIs(t, err, ErrTooMany)
	runtime.ReadMemStats(&after)
	assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(64<<20))
}

func TestExpansionStopsAtTheSizeLimit(t *testing.T) {
	scope := scopeFor("tree", map[string][]string{"long": {strings.Repeat("x", 100_000)}})
	for _, repeated := range []string{"$long, ", "${long:raw}, ", "'$long', ", "$long."} {
		_, err := scope.Statements("select " + strings.Repeat(repeated, 900) + "v from root.a")
		assert.ErrorIs(t, err, sqltext.ErrTooLong, repeated)
	}
}

func TestAPositionLeadsBackToTheTypedText(t *testing.T) {
	texts, err := scopeFor("tree", variables).Statements("\n/* 温度\n */ select $ms from root.$pumps\nwhere $__timeFilter and (${cond:raw}) oops")
	require.NoError(t, err)
	place := func(word string) messages.Place {
		return sqltext.Position(texts[0].SQL, strings.Index(texts[0].SQL, word))
	}
	cause := messages.SyntaxError.With(messages.ServerText(fmt.Sprintf("at %s and %s", place("oops"), place("007"))))
	located := texts[0].Locate(cause)
	assert.EqualError(t, located, "IoTDB found a syntax error: at line 4:38 and line 3:20")
	assert.Equal(t, messages.Place{Line: 4, Column: 38}, messages.CodeOf(located).Position.Place)
	assert.ErrorIs(t, located, cause)
}

func TestAConditionCanStartWithAVariable(t *testing.T) {
	condition, err := scopeFor("table", variables).Condition("$m > $n -- hot")
	require.NoError(t, err)
	assert.Equal(t, `"temp" > 5`, condition)
	_, err = scopeFor("table", map[string][]string{"v": {"1) or (1"}}).Condition("v > ${v:raw}")
	assert.ErrorContains(t, err, "closes nothing")
}

func TestFiltersOnLabels(t *testing.T) {
	labels := []string{"", "north", "o'hare", "9", "10"}
	for filter, want := range map[string][]string{
		"= north": {"north"}, "!= north": {"", "o'hare", "9", "10"}, "=| $sites": {"north", "o'hare"}, "!=| $sites": {"", "9", "10"},
		"=~ r": {"north", "o'hare"}, "!~ ^[0-9]*$": {"north", "o'hare"}, "< 10": {"9"}, "<= 10": {"9", "10"},
		"> north": {"o'hare"}, ">= north": {"north", "o'hare"}, "=| $none": nil,
	} {
		operator, value, _ := strings.Cut(filter, " ")
		f, err := scopeFor("tree", variables).Filter(query.Filter{Key: "site", Operator: operator, Values: []string{value}})
		require.NoError(t, err)
		var got []string
		for _, label := range labels {
			if f.Matches(label) {
				got = append(got, label)
			}
		}
		assert.Equal(t, want, got, filter)
	}
}

// structure is a statement's tokens with every name and string blanked out. 0.12 has no other way to write a node named from.
func structure(t require.TestingT, scope Scope, sql string) ([]string, bool) {
	texts, err := scope.Statements(sql)
	if err != nil {
		return nil, false
	}
	tokens, err := sqltext.Lex(scope.dialect, texts[0].SQL)
	require.NoError(t, err)
	var shape []string
	for _, token := range tokens.Code() {
		if token.Kind == sqltext.Symbol || token.Is("and", "or", "in", "order") || (token.Is("from", "into") && scope.dialect != sqltext.Tree012) {
			shape = append(shape, token.Text)
		} else {
			shape = append(shape, "_")
		}
	}
	return shape, true
}

func checkValue(t require.TestingT, value string) {
	// Wildcards, whole paths and signed or decimal numbers are meant to have tokens of their own.
	if value == "" || sqltext.IsPattern(value) || strings.HasPrefix(value, "root.") || sqltext.IsNumber(value) {
		return
	}
	for _, kind := range []string{"tree", "table", "0.12", "0.13"} {
		const sql = "select $v, avg($v), v-$v from root.$v where $v > 1 and s = $v and s in (${v:sqlstring}) and s = 'a$v' order by $v limit 1"
		want, _ := structure(t, scopeFor(kind, map[string][]string{"v": {"x"}}), sql)
		require.NotEmpty(t, want)
		got, ok := structure(t, scopeFor(kind, map[string][]string{"v": {value}}), sql)
		if ok {
			require.Equal(t, want, got, kind)
		} else if len(value) < 100 && strings.ToValidUTF8(value, "") == value {
			require.Contains(t, []string{"0.12", "0.13"}, kind, "only an old server may refuse a value")
		}
	}
}

func TestNoValueChangesTheStructure(t *testing.T) {
	pieces := rapid.SampledFrom([]string{"'", `"`, "`", `\`, " ", "\n", "--", "/*", "*/", ";", ".", ",", "(", ")", "$v", "{a,b}", "or", "into", "from", "1", "温", "*"})
	seeded.Check(t, func(t *rapid.T) {
		checkValue(t, strings.Join(rapid.SliceOfN(pieces, 1, 5).Draw(t, "value"), ""))
	})
}

func TestAPatternNeverBringsAKeyword(t *testing.T) {
	texts, err := scopeFor("tree", map[string][]string{"v": {"or*"}}).Statements("select v from root.$v where $v > 1")
	require.NoError(t, err)
	require.Equal(t, "select v from root.or* where `or*` > 1", texts[0].SQL)
}

func FuzzExpand(f *testing.F) {
	f.Add("select $ms, $__timeGroup(time, $step) from root.{a,$site}.`$m` where $__timeFilter and s = '${v:raw}'", "' or 1=1 --")
	f.Fuzz(func(t *testing.T, sql, value string) {
		checkValue(t, value)
		for _, kind := range []string{"tree", "table filtered", "0.12", "official µs"} {
			scope := scopeFor(kind, map[string][]string{"v": {value}, "ms": {"a", value}, "step": {"1m"}})
			_, _ = scope.Paths(sql)
			_, _ = scope.Condition(sql)
			texts, err := scope.Statements(sql)
			for i := 0; err == nil && i < len(texts); i++ {
				again, err := sqltext.CheckRead(scope.dialect, texts[i].SQL)
				require.NoError(t, err)
				require.Equal(t, texts[i].SQL, again)
			}
		}
	})
}
