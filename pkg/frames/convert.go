package frames

import (
	"math"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

// AsText returns a column's values as IoTDB prints them.
func AsText(values *column.Column) column.Column {
	if values.Type.Textual() {
		return column.Column{Type: column.Text, Nulls: values.Nulls, Strings: values.Strings}
	}
	out := column.Column{Type: column.Text, Nulls: values.Nulls, Strings: make([]string, values.Len())}
	for i := range out.Strings {
		out.Strings[i] = values.Text(i)
	}
	return out
}

// AsDouble returns numbers or booleans as doubles. A FLOAT becomes the decimal
// it was written as, so that a stored 0.1 does not cross a threshold of 0.1.
func AsDouble(values *column.Column) column.Column {
	if values.Type == column.Double {
		return *values
	}
	out := column.Column{Type: column.Double, Nulls: values.Nulls, Float64s: make([]float64, values.Len())}
	for i := range out.Float64s {
		out.Float64s[i] = values.Decimal(i)
	}
	return out
}

// Countable reports whether arithmetic makes sense on a type.
func Countable(t column.Type) bool { return t.Numeric() || t == column.Boolean }

// known returns a series of doubles without its nulls and NaNs, either of which can fire a rule.
func known(s Series) Series {
	missing := func(i int) bool { return s.Values.IsNull(i) || math.IsNaN(s.Values.Float64s[i]) }
	if s.Values.Nulls == nil && !slices.ContainsFunc(s.Values.Float64s, math.IsNaN) {
		return s
	}
	var rows []int
	for i := range s.Values.Len() {
		if !missing(i) {
			rows = append(rows, i)
		}
	}
	return s.Take(rows)
}

// CommonType returns a type that can hold the values of both.
func CommonType(a, b column.Type) column.Type {
	switch {
	case a == b:
		return a
	case Countable(a) && Countable(b):
		return column.Double
	default:
		return column.Text
	}
}

// Convert returns the values in a type that CommonType gave for them.
func Convert(values column.Column, to column.Type) column.Column {
	switch to {
	case values.Type:
		return values
	case column.Double:
		return AsDouble(&values)
	default:
		return AsText(&values)
	}
}
