package formula

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

var signals = map[string]column.Column{
	"a":     {Type: column.Double, Float64s: []float64{6}},
	"温度":    {Type: column.Int32, Int32s: []int32{4}},
	"odd-1": {Type: column.Double, Float64s: []float64{2}},
	"word":  {Type: column.Int64, Int64s: []int64{1<<62 | 1}},
	"state": {Type: column.Text, Strings: []string{"it's run"}},
	"nan":   {Type: column.Double, Float64s: []float64{math.NaN()}},
}

func expand(text string) (string, error) {
	return strings.NewReplacer("$n", "3", "$signal", "a", "$trick", "1) + (2").Replace(text), nil
}

// valueOf gives the expression's value on signals, in which any other name is missing.
func valueOf(source string) (string, error) {
	e, err := Parse(source, expand, func(name string) int { return map[string]int{"avg": 1, "p99.9": 1}[name] })
	if err != nil {
		return "", err
	}
	var inputs []column.Column
	var types []column.Type
	for _, input := range e.Inputs {
		values, known := signals[input.Name]
		if !known {
			values = column.Nulls(column.Unknown, 1)
		}
		inputs, types = append(inputs, values), append(types, values.Type)
	}
	t, err := e.Check(types)
	if err != nil {
		return "", err
	}
	if result := e.Evaluate(inputs, 1, t); !result.IsNull(0) {
		return result.Text(0), nil
	}
	return "null", nil
}

func TestValues(t *testing.T) {
	for source, want := range map[string]string{
		"1 + 2 * 3": "7", "(1 + 2) * 3": "9", "8 - 2 - 1": "5", "8 / 2 / 2": "2", "7 % 4": "3", "-a + 1e1": "4",
		"a * 温度 / `odd-1`": "12", "$signal * $n": "18", "$trick + 1": "null",
		"a > 5 AND not 温度 = 5": "true", "a < 5 or 1 = 2 and 1 = 1": "false", "state = 'it''s run'": "true",
		"(a > 5) * 100": "100", "if(a > 9, 'high', 'low')": "low", "if(a > 5, 1, missing)": "1",
		"abs(-2) + sqrt(9) + pow(2, 3)": "13", "round(-2.5)": "-3", "round(1.256, 2)": "1.26",
		"least(a, 温度, 5)": "4", "greatest(a, 温度)": "6", "bit(word, 0) + bit(word, 1) + bit(word, 62)": "2",
		"least（a × 2，20）− 1": "11", "a ≥ 6": "true",
		"a / 0": "null", "a % 0": "null", "1 / (a / 0)": "null", "sqrt(-1)": "null",
		"missing + 1": "null", "missing > 1": "null", "nan + 1": "null", "greatest(missing, 1)": "null",
	} {
		got, err := valueOf(source)
		require.NoError(t, err, source)
		require.Equal(t, want, got, source)
	}
}

func TestAnErrorNamesItsPlace(t *testing.T) {
	// The | stands before the place.
	for marked, reason := range map[string]string{
		"a +|": "ends where", "(a + 1|": "a ) belongs", "a |b": "an operator belongs", "a |^ 2": "pow",
		"|sine(a)": "no function sine", "|pow(a)": "pow(x, n)", "|avg(a, 1)": "least or greatest",
		"1 < a |< 9": "chained", "state = |'run": "never closed", `state = |"run"`: "not a quote",
		"1 + |state": "text, where a number belongs", "state |> 3": "text with a number", "2 * |$other": "No dashboard variable",
		strings.Repeat("(", MaxDepth) + "|(1": "levels deep", strings.Repeat("1", MaxLength) + "|1": "characters",
	} {
		_, err := valueOf(strings.Replace(marked, "|", "", 1))
		fault, isFault := errors.AsType[*Error](err)
		require.True(t, isFault, marked)
		require.Equal(t, strings.Index(marked, "|"), fault.At, marked)
		require.ErrorContains(t, fault, reason)
	}
}

// FuzzParse holds that any text gives a value, or an error with a place inside it.
func FuzzParse(f *testing.F) {
	for _, seed := range []string{
		"p99.9(a * 温度) / avg(`odd-1`)", "if(state = '$n', bit(word, $n), -1e3) % 2", "not root.a.`b`.${c} >= .5", "if(x, y, 'z')",
		"root.a.*.{x,y}.*_kw*2 + root.l*e.b*root.c", "diff(t.`a b`) / fleetSum(coalesce(attribute(a, 'hi'), pi(), number(state)))",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, source string) {
		if _, err := valueOf(source); err != nil {
			fault, isFault := errors.AsType[*Error](err)
			require.True(t, isFault)
			require.LessOrEqual(t, fault.At, len(source))
		}
	})
}

func TestAnInputThatStandsInSeveralPlacesIsTakenOnce(t *testing.T) {
	e, err := Parse("avg(a) + AVG(a) * avg(a * 2) - avg( a*2 ) + avg(a, b) + avg(a, c) + max(a)", expand, func(string) int { return 2 })
	require.NoError(t, err)
	require.Len(t, e.Inputs, 5)

	// No step may write over the values that a later one needs.
	for source, want := range map[string]string{
		"a * a + a": "42", "(a > 1) + a": "7", "if(a, 1, 0) + a": "7", "bit(a, 1) + a": "7", "-a + a": "0", "if(1, a, 0) * 2 + a": "18",
	} {
		got, err := valueOf(source)
		require.NoError(t, err)
		require.Equal(t, want, got, source)
	}
}

func TestAStarInAPathIsToldFromOneThatMultiplies(t *testing.T) {
	for source, want := range map[string][]string{
		"root.a.b*2":               {"root.a.b"},
		"root.a.b*2.5*c":           {"root.a.b", "c"},
		"root.a.b*root.a.c":        {"root.a.b", "root.a.c"},
		"root.*.plc.v*root.*.w":    {"root.*.plc.v", "root.*.w"},
		"root.line*.{a, b}.*_kw*x": {"root.line*.{a, b}.*_kw", "x"},
		"`root.a.kw*` + rootless":  {"root.a.kw*", "rootless"},
		"states.state*`a b`.`c`":   {"states.state", "a b.c"},
	} {
		e, err := Parse(source, expand, func(string) int { return 0 })
		require.NoError(t, err, source)
		var names []string
		for _, input := range e.Inputs {
			names = append(names, input.Name)
		}
		require.Equal(t, want, names, source)
	}
}
