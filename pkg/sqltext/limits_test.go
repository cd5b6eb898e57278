package sqltext

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func nested(open, inner, closing string) func(int) string {
	return func(n int) string { return strings.Repeat(open, n) + inner + strings.Repeat(closing, n) }
}

func TestEachLimitIsExactAndNamed(t *testing.T) {
	const deep, long = "more than 100 levels", "more than 1000 operators"
	const many = "more than 2000 ANDs and ORs"
	for _, c := range []struct {
		dialect   Dialect
		condition func(int) string
		most      int
		want      string
	}{
		{Tree, nested("(", "v > 0", ")"), 100, deep},
		{Tree012, nested("v > 0 and (", "v > 0", ")"), 100, deep},
		{Tree, nested("v > 0 or (", "v > 0", ")"), 100, deep},
		{Table, nested("NOT ", "v", ""), 100, deep},
		{Tree, nested("!", "v", ""), 100, deep},
		{Table, nested("not (", "v", ")"), 50, deep},
		{Tree, nested("- ", "v > 0", ""), 100, deep},
		{Table, nested("case when v then ", "1", " end"), 100, deep},
		{Tree, nested("case when a.end then end + ", "1", " end"), 100, deep},
		{Table, nested("abs(", "v", ")"), 100, deep},
		{Tree, nested("abs(", "v", ")"), 20, "more than 20 function calls"},
		{Tree, nested("v = -1 or ", "v = 2", ""), 1000, long},
		{Table, nested("v = -1 or ", "v = 2", ""), 2000, many},
		{Table, nested("v + 1 > 2 and ", "v = 2", ""), 2000, many},
		{Table, nested("(v > 1 and v < 2) or ", "v = 2", ""), 1000, many},
		{Table, nested("(", "v", strings.Repeat(" or v", 40)+")"), 50, many},
		{Table, nested("v + ", "v > 0", ""), 1000, long},
		{Table, nested("(", "v", strings.Repeat("+1", 20)+")"), 50, long},
		{Tree, nested("", "root", ".a"), 999, "more than 1000 nodes"},
		{Tree, nested("", "root", " . `a`.p*.**"), 333, "more than 1000 nodes"},
	} {
		_, err := CheckCondition(c.dialect, c.condition(c.most))
		assert.NoError(t, err, c.condition(2))
		_, err = CheckRead(c.dialect, "select v from m where "+c.condition(c.most))
		assert.NoError(t, err, c.condition(2))
		for _, n := range []int{c.most + 1, 2 * c.most} {
			_, err = CheckCondition(c.dialect, c.condition(n))
			assert.ErrorContains(t, err, c.want, c.condition(2))
			_, err = CheckRead(c.dialect, "select v from m where "+c.condition(n))
			assert.ErrorContains(t, err, c.want, c.condition(2))
		}
	}
}

func TestLongFlatStatementsAreWithinTheLimits(t *testing.T) {
	many := func(text string) string { return strings.Repeat(text, 5000) }
	for dialect, statements := range map[Dialect][]string{
		Tree: {
			"select " + many("avg(a.b) * 2, case, ") + "v from " + many("root.a.*,") + "root.case.end",
			"select v from root.a where v in (" + many("-1.5,") + "2)",
			"select case " + many("when v > 1 and v < 2 then -v + 1 ") + "end from root.a group by ([0, 9), 1ms)",
		},
		Table: {
			"select v from m where v in (" + many("-1.5,") + "2)",
			"select " + many("v > 1 and v < 2, ") + "v from m",
			"select case " + many("when v > 1 and v < 2 then -v + 1 ") + "end from m",
		},
	} {
		for _, sql := range statements {
			_, err := CheckRead(dialect, sql)
			assert.NoError(t, err, Excerpt(sql))
		}
	}
}

func TestAPathHasALimitOfNodes(t *testing.T) {
	path, err := ParsePath(Tree, "root"+strings.Repeat(".`a.b`", MaxPathNodes-1))
	require.NoError(t, err)
	assert.Len(t, path, MaxPathNodes)
	for _, nodes := range []int{MaxPathNodes, 100_000} {
		_, err = ParsePath(Tree, "root"+strings.Repeat(".a", nodes))
		assert.ErrorContains(t, err, "more than 1000 nodes")
	}
}

// BenchmarkRepetitiveText shows whether any text of the largest size takes more than linear time.
func BenchmarkRepetitiveText(b *testing.B) {
	for _, piece := range []string{
		"-", "v--", "v/*", "/**/", "/*/* */", " ", ";", "(", "case ", "a.", "'--'a", "v #", "with a as (b)", "into,", "`a`.",
	} {
		text := "select " + strings.Repeat(piece, (MaxBytes-10)/len(piece))
		b.Run(piece, func(b *testing.B) {
			for b.Loop() {
				for _, d := range dialects {
					_, _ = CheckRead(d, text)
					_, _ = CheckCondition(d, text)
					_, _ = SplitScript(d, text)
					_, _ = ParseNodes(d, text)
				}
			}
		})
	}
}
