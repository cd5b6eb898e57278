package formula

import (
	"bytes"
	"context"
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

func evaluated(t *testing.T, source string, inputs ...column.Column) []string {
	e, err := Parse(source, expand, func(string) int { return 0 })
	require.NoError(t, err)
	var types []column.Type
	for _, input := range inputs {
		types = append(types, input.Type)
	}
	kind, err := e.Check(types)
	require.NoError(t, err)
	result, err := e.EvaluateLong(t.Context(), inputs, inputs[0].Len(), kind)
	require.NoError(t, err)
	texts := make([]string, result.Len())
	for row := range texts {
		if texts[row] = "null"; !result.IsNull(row) {
			texts[row] = result.Text(row)
		}
	}
	return texts
}

func TestArithmeticIsThatOfTheDecimalsThatWereWritten(t *testing.T) {
	for source, want := range map[string]string{
		"0.1 + 0.2 = 0.3": "true", "72.5 - 72.4": "0.1", "0.1 * 3": "0.3", "0.3 / 0.1": "3", "1.1 * 1.1": "1.21",
		"1 / 3": "0.3333333333333333", "1e15 + 0.5 - 1e15": "0.5",
	} {
		got, err := valueOf(source)
		require.NoError(t, err)
		assert.Equal(t, want, got, source)
	}
	floats := column.Column{Type: column.Float, Float32s: []float32{0.1, 2.7}}
	assert.Equal(t, []string{"1", "27"}, evaluated(t, "v * 10", floats))
	assert.Equal(t, []string{"false", "true"}, evaluated(t, "v = 2.7", floats))
}

func TestLargeIntegersKeepEveryDigit(t *testing.T) {
	const large = 1<<53 + 1
	words := column.Column{Type: column.Int64, Int64s: []int64{large, large + 1, 0}, Nulls: []bool{false, false, true}}
	for source, want := range map[string]string{
		"v - 9007199254740992": "1 2 null", "v % 2": "1 0 null", "bit(v * 1, 0)": "1 0 null", "bit(v + 1, 0)": "0 1 null",
		"v = 9007199254740993": "true false null", "v > 9007199254740993": "false true null", "v % 0": "null null null",
	} {
		assert.Equal(t, strings.Fields(want), evaluated(t, source, words), source)
	}
}

func TestAnIntegerThatOverflowsDoesNotWrap(t *testing.T) {
	largest := column.Column{Type: column.Int64, Int64s: []int64{math.MaxInt64}}
	for _, source := range []string{"v + v > v", "v * 2 > v", "0 - v - v < 0", "v * v > 1e37"} {
		assert.Equal(t, []string{"true"}, evaluated(t, source, largest), source)
	}
}

func TestALongColumnIsWorkedOutInPartsAndCanBeCanceled(t *testing.T) {
	values, want := column.Column{Type: column.Int32}, []string{}
	for i := range 10_000 {
		values.Int32s, want = append(values.Int32s, int32(i)), append(want, strconv.Itoa(2*i))
	}
	assert.Equal(t, want, evaluated(t, "v * 2", values))

	e, err := Parse("v * 2", expand, nil)
	require.NoError(t, err)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = e.EvaluateLong(ctx, []column.Column{values}, values.Len(), column.Double)
	assert.ErrorIs(t, err, context.Canceled)
}

func TestExpressionsAreEqualWhateverTheirSpelling(t *testing.T) {
	parse := func(source string) *Expression {
		e, err := Parse(source, expand, nil)
		require.NoError(t, err)
		return e
	}
	base := parse("abs(a) * 3")
	for source, isEqual := range map[string]bool{
		"ABS( `a` )*$n": true, "(abs($signal)) × 3": true, "abs(b) * 3": false, "abs(a) * 4": false, "abs(a * 3)": false,
		"abs('a') * 3": false,
	} {
		own, _ := parse(source).MarshalText()
		other, _ := base.MarshalText()
		assert.Equal(t, isEqual, parse(source).Equal(base), source)
		assert.Equal(t, isEqual, bytes.Equal(own, other), source)
	}
}
