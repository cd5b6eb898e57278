package filter

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/keyboard"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// OnValues returns the filter as a test of values of one type, none of which is null or NaN.
func (f Filter) OnValues(t column.Type) (func(values *column.Column, row int) bool, error) {
	if (t == column.Date || t == column.Blob) && !f.usesPattern() {
		f = f.withPrintedValues(t)
	}
	if t.Textual() && t != column.Blob && f.orders() && len(f.values) == 1 && sqltext.IsNumber(strings.TrimSpace(keyboard.Plain(f.values[0]))) {
		return f.onNumbersAsText(), nil
	}
	if (!t.Countable() && t != column.Timestamp) || f.usesPattern() || len(f.values) == 0 {
		return func(values *column.Column, row int) bool { return f.MatchesText(values.Text(row)) }, nil
	}
	literals, err := f.literals(t)
	if err != nil {
		return nil, err
	}
	if limits, isInteger := integerBounds[t]; isInteger {
		f.operator, literals = integerComparison(f.operator, literals, limits)
	}
	bounds := make([]bound, len(literals))
	for i, literal := range literals {
		bounds[i] = boundOf(literal, t)
	}
	if f.orders() {
		return func(values *column.Column, row int) bool { return f.acceptsOrder(bounds[0].compare(values, row)) }, nil
	}
	negates := f.negates()
	return func(values *column.Column, row int) bool {
		return slices.ContainsFunc(bounds, func(b bound) bool { return b.compare(values, row) == 0 }) != negates
	}, nil
}

// onNumbersAsText is for a logger that keeps its numbers as text. Any other text fails.
func (f Filter) onNumbersAsText() func(values *column.Column, row int) bool {
	limit := strings.TrimSpace(keyboard.Plain(f.values[0]))
	return func(values *column.Column, row int) bool {
		text := strings.TrimSpace(values.Strings[row])
		return sqltext.IsNumber(text) && f.acceptsOrder(compareNumbersOrText(text, limit))
	}
}

// withPrintedValues spells the filter's values as a column of the type prints them: 2024-3-2 becomes 2024-03-02.
func (f Filter) withPrintedValues(t column.Type) Filter {
	f.values = slices.Clone(f.values)
	for i, value := range f.values {
		typed := column.Column{Type: t}
		if _, fits := Literal(f.dialect, value, t); fits && typed.AppendText(strings.ToLower(strings.TrimSpace(keyboard.Plain(value)))) == nil {
			f.values[i] = typed.Text(0)
		}
	}
	f.sorted = slices.Sorted(slices.Values(f.values))
	return f
}

// bound is a filter's number, as exactly as a column's type holds it.
type bound struct {
	number    float64
	integer   int64
	isInteger bool
}

func boundOf(literal string, t column.Type) bound {
	if literal == "true" {
		return bound{number: 1}
	}
	integer, err := strconv.ParseInt(literal, 10, 64)
	return bound{asStored(literal, t), integer, err == nil && (t == column.Int64 || t == column.Timestamp)}
}

// compare says how a value compares with the bound.
func (b bound) compare(values *column.Column, row int) int {
	if b.isInteger {
		return cmp.Compare(values.Int64s[row], b.integer)
	}
	return cmp.Compare(values.Number(row), b.number)
}
