package filter

import (
	"cmp"
	"slices"
	"sort"
	"strconv"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/keyboard"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// OnValues returns the filter as a test of values of one type, none of which is null or NaN.
func (f Filter) OnValues(t column.Type) (func(values *column.Column, row int) bool, error) {
	if (t == column.Date || t == column.Blob) && !f.UsesPattern() {
		f = f.withPrintedValues(t)
	}
	if t.Textual() && t != column.Blob && f.orders() && len(f.values) == 1 && sqltext.IsNumber(strings.TrimSpace(keyboard.Plain(f.values[0]))) {
		return f.onNumbersAsText(), nil
	}
	if (!t.Countable() && t != column.Timestamp) || f.UsesPattern() || len(f.values) == 0 {
		return func(values *column.Column, row int) bool { return f.MatchesText(values.Text(row)) }, nil
	}
	literals, err := f.literals(t)
	if err != nil {
		return nil, err
	}
	if limits, isInteger := integerBounds[t]; isInteger {
		f.operator, literals = integerComparison(f.operator, literals, limits)
	}
	if f.orders() {
		limit := boundOf(literals[0], t)
		return func(values *column.Column, row int) bool { return f.acceptsOrder(limit.compare(values, row)) }, nil
	}
	listed, negates := newBoundSet(literals, t), f.negates()
	return func(values *column.Column, row int) bool {
		return listed.has(func(b bound) int { return b.compare(values, row) }) != negates
	}, nil
}

// onNumbersAsText is for a logger that keeps its numbers as text. Any other text fails.
func (f Filter) onNumbersAsText() func(values *column.Column, row int) bool {
	limit := asStored(strings.TrimSpace(keyboard.Plain(f.values[0])), column.Double)
	return func(values *column.Column, row int) bool {
		text := strings.TrimSpace(values.Strings[row])
		return sqltext.IsNumber(text) && f.acceptsOrder(cmp.Compare(asStored(text, column.Double), limit))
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

// boundSet is the values of "one of", in order. Whole numbers are kept apart, since they compare more finely than doubles.
type boundSet struct{ integers, others []bound }

func newBoundSet(literals []string, t column.Type) (set boundSet) {
	for _, literal := range literals {
		if b := boundOf(literal, t); b.isInteger {
			set.integers = append(set.integers, b)
		} else {
			set.others = append(set.others, b)
		}
	}
	slices.SortFunc(set.integers, func(a, b bound) int { return cmp.Compare(a.integer, b.integer) })
	slices.SortFunc(set.others, func(a, b bound) int { return cmp.Compare(a.number, b.number) })
	return set
}

// has reports whether a value is in the set. compare says how that value compares with a bound.
func (s boundSet) has(compare func(bound) int) bool {
	isIn := func(bounds []bound) bool {
		_, found := sort.Find(len(bounds), func(i int) int { return compare(bounds[i]) })
		return found
	}
	return isIn(s.integers) || isIn(s.others)
}
