package formula

import (
	"errors"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/keyboard"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// Constant is a tag or an attribute, by the devices that have it.
type Constant map[string]string

// numberIn reads a text as people write a number. It gives NaN for any other.
func numberIn(text string) float64 {
	if text = strings.TrimSpace(keyboard.Plain(text)); sqltext.IsNumber(text) {
		if number, err := strconv.ParseFloat(text, 64); err == nil {
			return number
		}
	}
	return math.NaN()
}

// SameValue reports whether two constants are the same text or the same number.
func SameValue(a, b string) bool { return a == b || numberIn(a) == numberIn(b) }

// WithoutNumber lists the devices for which the constant does not read as a number.
func (c Constant) WithoutNumber() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(c)), func(device string) bool { return !math.IsNaN(numberIn(c[device])) })
}

// Type is a number if the constant reads as one for some device.
func (c Constant) Type() column.Type {
	for _, text := range c {
		if !math.IsNaN(numberIn(text)) {
			return column.Double
		}
	}
	if len(c) == 0 {
		return column.Unknown
	}
	return column.Text
}

// Of returns some rows of one device's value, as a number or a text.
func (c Constant) Of(device string, t column.Type, rows int) column.Column {
	switch text, isSet := c[device]; {
	case isSet && t == column.Text:
		return column.Column{Type: t, Strings: slices.Repeat([]string{text}, rows)}
	case isSet && t == column.Double && !math.IsNaN(numberIn(text)):
		return column.Column{Type: t, Float64s: slices.Repeat([]float64{numberIn(text)}, rows)}
	}
	return column.Nulls(t, rows)
}

// CheckWithConstants is Check where some inputs are constants. It changes the type of one that reads as a number to text
// where the expression needs that, as in line = '1'.
func (e *Expression) CheckWithConstants(inputs []column.Type, constants map[int]Constant) (column.Type, error) {
	t, err := e.Check(inputs)
	for i := 0; i < len(inputs) && err != nil; i++ {
		if constants[i] == nil || inputs[i] != column.Double {
			continue
		}
		// A change helps if the check gets further than before.
		inputs[i] = column.Text
		if next, nextErr := e.Check(inputs); nextErr == nil || faultAt(nextErr) > faultAt(err) {
			t, err = next, nextErr
		} else {
			inputs[i] = column.Double
		}
	}
	return t, err
}

func faultAt(err error) int {
	fault, _ := errors.AsType[*Error](err)
	return fault.At
}
