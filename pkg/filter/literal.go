package filter

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/keyboard"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

var blobForm = regexp.MustCompile(`^0[xX]((?:[0-9a-fA-F]{2})*)$`)

// Literal writes a text as the SQL that equals the value of a type which is shown as that text.
// It reports false if no value of the type is.
func Literal(d sqltext.Dialect, text string, t column.Type) (string, bool) {
	text = strings.TrimSpace(keyboard.Plain(text))
	switch {
	case t == column.Boolean:
		flag, err := strconv.ParseBool(text)
		return strconv.FormatBool(flag), err == nil
	case t.Floating():
		return floatLiteral(text, t), sqltext.IsNumber(text)
	case t.Numeric() || t == column.Timestamp:
		return text, sqltext.IsNumber(text)
	case t == column.Date:
		date, err := time.Parse("2006-1-2", text)
		literal := "'" + date.Format(time.DateOnly) + "'"
		if d == sqltext.Table {
			literal = "CAST(" + literal + " AS DATE)"
		}
		return literal, err == nil
	case t == column.Blob:
		return blobForm.ReplaceAllString(text, "X'$1'"), blobForm.MatchString(text)
	}
	return "", false
}

// floatLiteral writes all the digits of the value that the column holds for a number. Depending on the rest of the
// statement, the server compares a FLOAT as a FLOAT or as a DOUBLE, and as a DOUBLE it is not the 2.7 that was written.
// A whole number gets a fraction, since the server fails on a list that mixes the two.
func floatLiteral(text string, t column.Type) string {
	number := asStored(text, t)
	if math.IsInf(number, 0) {
		return text
	}
	literal := fmt.Sprint(number)
	if !strings.ContainsAny(literal, ".e") {
		literal += ".0"
	}
	return literal
}

// asStored returns the value that a column of the type holds for a number.
func asStored(text string, t column.Type) float64 {
	number, _ := strconv.ParseFloat(text, 64)
	if rounded := float64(float32(number)); t == column.Float && !math.IsInf(rounded, 0) {
		return rounded
	}
	return number
}

// literals returns the values as SQL for a column of a type.
func (f Filter) literals(t column.Type) (literals []string, err error) {
	values := f.values
	if t == column.Timestamp && f.ticks != nil {
		values = f.ticks
	}
	literals = make([]string, len(values))
	for i := 0; i < len(values) && err == nil; i++ {
		literals[i], err = f.literal(values[i], t)
	}
	return literals, err
}

// literal writes one of the filter's values as SQL for a column's type, or says what that type needs.
func (f Filter) literal(value string, t column.Type) (string, error) {
	literal, fits := Literal(f.dialect, value, t)
	excerpt := sqltext.Excerpt(value)
	switch {
	case fits:
		return literal, nil
	case t == column.Boolean:
		return "", messages.FilterNeedsBoolean.With(f.Key, excerpt)
	case t.Numeric():
		return "", messages.FilterNeedsNumber.With(f.Key, excerpt)
	case t == column.Timestamp:
		return "", messages.FilterNeedsTimestamp.With(f.Key, excerpt)
	case t == column.Date:
		return "", messages.FilterNeedsDate.With(f.Key, excerpt)
	case t == column.Blob:
		return "", messages.FilterNeedsBytes.With(f.Key, excerpt)
	}
	return sqltext.QuoteString(f.dialect, value)
}
