package filter

import (
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/seeded"
)

func mustNew(t require.TestingT, d sqltext.Dialect, operator string, values ...string) Filter {
	f, err := New(d, "k", operator, values)
	require.NoError(t, err)
	return f
}

// exactly compares a number with one or several others, without any rounding.
func exactly(t require.TestingT, value, operator string, bounds ...string) bool {
	parse := func(text string) *big.Rat {
		number, ok := new(big.Rat).SetString(text)
		require.True(t, ok, text)
		return number
	}
	order := parse(value).Cmp(parse(bounds[0]))
	listed := slices.ContainsFunc(bounds, func(bound string) bool { return parse(value).Cmp(parse(bound)) == 0 })
	return map[string]bool{
		"=": listed, "=|": listed, "IN": listed, "!=": !listed, "!=|": !listed, "NOT IN": !listed,
		"<": order < 0, "<=": order <= 0, ">": order > 0, ">=": order >= 0,
	}[operator]
}

var comparison = regexp.MustCompile(`^"k" (NOT IN|IN|[<>!=]+) \(?([^()]+)\)?$`)

// holds works out the SQL of a filter on a number that is not null.
func holds(t require.TestingT, sql, value string) bool {
	if left, right, found := strings.Cut(sql, " OR "); found {
		return holds(t, left, value) || holds(t, right, value)
	}
	if left, right, found := strings.Cut(sql, " AND "); found {
		return holds(t, left, value) && holds(t, right, value)
	}
	if sql == `"k" IS NULL` {
		return false
	}
	parts := comparison.FindStringSubmatch(sql)
	require.NotNil(t, parts, sql)
	return exactly(t, value, parts[1], strings.Split(parts[2], ", ")...)
}

func passes(t require.TestingT, f Filter, kind column.Type, value string) bool {
	values := column.Column{Type: kind}
	require.NoError(t, values.AppendText(value))
	test, err := f.OnValues(kind)
	require.NoError(t, err)
	return test(&values, 0)
}

// eachComparison gives each operator on numbers each of the bounds. One that takes several values also gets a 2.
func eachComparison(bounds []string, check func(operator string, bounds []string)) {
	for _, bound := range bounds {
		for _, operator := range []string{"=", "!=", "<", "<=", ">", ">="} {
			check(operator, []string{bound})
		}
		check("=|", []string{bound, "2"})
		check("!=|", []string{bound, "2"})
	}
}

func TestAFilterOnWholeNumbersIsExactInSQLAndOnValues(t *testing.T) {
	bounds := []string{
		"0", "1", "1.0", "1e0", "0.5", "-0.5", "1.5", "-1.5", "2147483647.5", "-2147483648.5", "3000000000", "-3000000000",
		"9007199254740992", "9007199254740993", "9007199254740993.0", "9007199254740992.5", "1.7e18",
		"9223372036854775807", "9223372036854775808", "-9223372036854775809", "1e30",
	}
	for kind, values := range map[column.Type][]string{
		column.Int32: {"-2147483648", "-2", "-1", "0", "1", "2", "2147483647"},
		column.Int64: {"-9223372036854775808", "-1", "0", "2", "9007199254740992", "9007199254740993", "1700000000000000001", "9223372036854775807"},
	} {
		eachComparison(bounds, func(operator string, bounds []string) {
			f := mustNew(t, sqltext.Table, operator, bounds...)
			condition, err := f.OnColumn(kind)
			require.NoError(t, err)
			require.NotContains(t, condition.SQL, ".", "the server refuses a fraction beside a whole number")
			for _, value := range values {
				want := exactly(t, value, operator, bounds...)
				require.Equal(t, want, holds(t, condition.SQL[1:len(condition.SQL)-1], value), "%s as %s", value, condition.SQL)
				require.Equal(t, want, passes(t, f, kind, value), "%s %s %s", value, operator, bounds)
			}
		})
	}
}

func TestAFilterComparesTheDecimalsThatWereWritten(t *testing.T) {
	decimals := []string{"-2.7", "0", "0.1", "0.100001", "2", "2.7", "1e10"}
	for _, kind := range []column.Type{column.Float, column.Double} {
		eachComparison(decimals, func(operator string, bounds []string) {
			for _, value := range decimals {
				got := passes(t, mustNew(t, sqltext.Tree, operator, bounds...), kind, value)
				require.Equal(t, exactly(t, value, operator, bounds...), got, "%s %s %s %s", kind, value, operator, bounds)
			}
		})
	}
}

func TestAFilterOnValuesReadsItsBoundInTheirType(t *testing.T) {
	for _, c := range []struct {
		kind                              column.Type
		operator, bound, passing, failing string
	}{
		{column.Boolean, "=", "TRUE", "true", "false"},
		{column.Boolean, "=", "0", "false", "true"},
		{column.Double, "=", " 2.50 ", "2.5", "25"},
		{column.Int32, "=~", "^1", "15", "51"},
		{column.Text, ">", "9", " 10", "8.5"},
		{column.Text, ">", "9", "1e3", "fault"},
		{column.Text, "<", "B9", "B10", "B90"},
		{column.Text, "!=", "run", "Run", "run"},
		{column.Date, ">", "2024-03-02", "2024-10-01", "2024-03-02"},
		{column.Date, ">", "2024-3-2", "2024-10-01", "2024-03-02"},
		{column.Blob, "=", "0xCAFE", "0xcafe", "0xca"},
		{column.Timestamp, ">", "1700000000000000000", "1700000000000000001", "1700000000000000000"},
	} {
		f := mustNew(t, sqltext.Table, c.operator, c.bound)
		assert.True(t, passes(t, f, c.kind, c.passing), c)
		assert.False(t, passes(t, f, c.kind, c.failing), c)
	}
}

func TestATimestampIsComparedInTheServersPrecision(t *testing.T) {
	f := mustNew(t, sqltext.Table, "<=", "5").WithTicks([]string{"5999"})
	assert.True(t, passes(t, f, column.Timestamp, "5999"))
	assert.False(t, passes(t, f, column.Int64, "5999"))
}

func TestAValueIsWrittenInItsColumnsType(t *testing.T) {
	for _, c := range []struct {
		dialect                sqltext.Dialect
		kind                   column.Type
		operator, values, want string
	}{
		{sqltext.Table, column.Date, "=", "2024-3-2", `"k" = CAST('2024-03-02' AS DATE)`},
		{sqltext.Tree, column.Date, "=", "2024-3-2", `k = '2024-03-02'`},
		{sqltext.Table, column.Blob, "=", "0xcafe", `"k" = X'cafe'`},
		{sqltext.Table, column.String, "=", "007", `"k" = '007'`},
		{sqltext.Tree, column.Boolean, "!=", "True", `k != true`},
		{sqltext.Table, column.Double, "=|", "1 2.5", `"k" IN (1.0, 2.5)`},
		// The FLOAT nearest to 0.1 is 13421773 / 2^27.
		{sqltext.Table, column.Float, "=", "0.1", fmt.Sprint(`"k" = `, 13421773.0/(1<<27))},
		{sqltext.Table, column.Int32, "=~", "^1", `regexp_like(CAST("k" AS STRING), '(?s:.*)(?:^1)(?s:.*)')`},
		{sqltext.Tree, column.Text, "!~", "a b", `k NOT REGEXP '(?:a)|(?:b)'`},
		{sqltext.Tree013, column.Text, "!~", "a", `NOT (k REGEXP 'a')`},
	} {
		condition, err := mustNew(t, c.dialect, c.operator, strings.Fields(c.values)...).OnColumn(c.kind)
		require.NoError(t, err)
		assert.Equal(t, "("+c.want+")", strings.ReplaceAll(condition.SQL, "`", ""))
	}
}

func TestAValueThatIsNotOfItsColumnsTypeNeverReachesTheSQL(t *testing.T) {
	for kind, start := range map[column.Type]string{
		column.Boolean: "true", column.Int32: "1", column.Int64: "1", column.Float: "1", column.Double: "1",
		column.Timestamp: "1", column.Date: "2024-03-02", column.Blob: "0xca",
	} {
		for _, rest := range []string{" or true", ") or (true", "\n;", "'", "--"} {
			_, err := mustNew(t, sqltext.Table, "=|", start, start+rest).OnColumn(kind)
			assert.ErrorContains(t, err, "needs", "%s %q", kind, start+rest)
		}
	}
}

func TestNoKeyOrTextChangesTheStructureOfACondition(t *testing.T) {
	pieces := rapid.SampledFrom([]string{"'", `"`, "`", `\`, " or ", "--", "/*", ";", ")", "\n", "温"})
	seeded.Check(t, func(t *rapid.T) {
		text := strings.Join(rapid.SliceOfN(pieces, 1, 5).Draw(t, "text"), "")
		for _, d := range []sqltext.Dialect{sqltext.Tree, sqltext.Table} {
			f, err := New(d, text, "=", []string{text})
			require.NoError(t, err)
			condition, err := f.OnColumn(column.Text)
			require.NoError(t, err)
			tokens, err := sqltext.Lex(d, condition.SQL)
			require.NoError(t, err)
			code := tokens.Code()
			require.Len(t, code, 5, condition.SQL)
			require.Equal(t, text, code[1].Name())
			require.Equal(t, sqltext.String, code[3].Kind)
		}
	})
}

func TestAnUnknownOperatorOrSeveralBoundsAreRefused(t *testing.T) {
	_, err := New(sqltext.Tree, "k", "= 1 or k =", []string{"1"})
	assert.ErrorContains(t, err, "unknown operator")
	_, err = New(sqltext.Tree, "k", "<", []string{"1", "2"})
	assert.ErrorContains(t, err, "one value")
}

func TestOnlyAPatternThatWouldKeepTheServerBusyIsRefused(t *testing.T) {
	for pattern, refused := range map[string]bool{
		`^pump-\d+$`: false, `.*north.*`: false, `(north|south|east)+`: false, `^(\d+\.)*\d+$`: false, `[a-z]+_[a-z]+_\d{1,4}`: false,
		`(a+)+b`: true, `(.*)*x`: true, `(a|aa)+b`: true, `^(\w+\s?)*$`: true, `(?i)(a+A+)+b`: true, strings.Repeat(".*a", 9): true,
	} {
		_, err := mustNew(t, sqltext.Tree, "=~", pattern).OnColumn(column.Text)
		if refused {
			assert.ErrorContains(t, err, "too many ways", pattern)
		} else {
			assert.NoError(t, err, pattern)
		}
	}
}

func TestTheFiltersOfAQueryShareOneLimitOnTheSizeOfPatterns(t *testing.T) {
	writtenOut300000 := slices.Repeat([]string{"(?:abc){1000}"}, 100)
	assert.NoError(t, CheckPatternSize("k", writtenOut300000, 1))
	assert.ErrorContains(t, CheckPatternSize("k", writtenOut300000, 2), "too large")
}

func TestAValueIsFoundAmongManyInFewSteps(t *testing.T) {
	// The multiples of 3 below 15,000, out of order.
	listed := make([]string, 5000)
	for i := range listed {
		listed[i] = strconv.Itoa(i * 7 % 5000 * 3)
	}
	for _, kind := range []column.Type{column.Int32, column.Int64, column.Float, column.Double, column.Timestamp} {
		noneOf, err := mustNew(t, sqltext.Table, "!=|", listed...).OnValues(kind)
		require.NoError(t, err)
		set, values := newBoundSet(listed, kind), column.Column{Type: kind}
		for value := range 15_010 {
			require.NoError(t, values.AppendText(strconv.Itoa(value)))
			require.Equal(t, value%3 != 0 || value >= 15_000, noneOf(&values, value), "%s %d", kind, value)
			steps := 0
			set.has(func(b bound) int { steps++; return b.compare(&values, value) })
			require.LessOrEqual(t, steps, 14)
		}
	}
}
