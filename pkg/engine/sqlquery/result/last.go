package result

import (
	"strconv"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
)

// lastRows gives each row of SELECT LAST a series of one point, in its own type.
func (r *Rows) lastRows() ([]frames.Series, error) {
	if err := limits.CheckSeries(r.Len); err != nil {
		return nil, err
	}
	names := r.Columns[0].Strings
	var all []frames.Series
	seen := map[string]bool{}
	for row := range r.Len {
		if !seen[names[row]] {
			seen[names[row]] = true
			one := r.lastSeries(names[row])
			one.Times, one.Values = r.Times[row:row+1], r.LastValue(row)
			one.SortKey.Names = []*string{&names[row]}
			all = append(all, one)
		}
	}
	if !r.shape.Ordered {
		frames.Sort(all, frames.NullsLast)
	}
	return all, nil
}

// LastValue reads a row's value by its DataType. Text that does not fit stays text.
func (r *Rows) LastValue(row int) column.Column {
	text := r.Columns[1].Slice(row, row+1)
	if text.IsNull(0) {
		return text
	}
	typed := column.Column{Type: guessType(text.Text(0))}
	if len(r.Columns) > 2 {
		typed.Type, _ = column.ParseType(r.Columns[2].Text(row))
	}
	if typed.Type == column.Unknown || typed.AppendText(text.Text(0)) != nil {
		return text
	}
	return typed
}

// SetLastType changes the DataType of a row.
func (r *Rows) SetLastType(row int, t column.Type) { r.Columns[2].Strings[row] = t.String() }

// SetLastValue changes the Value and the DataType of a row.
func (r *Rows) SetLastValue(row int, value column.Column) {
	r.SetLastType(row, value.Type)
	values := &r.Columns[1]
	values.Strings[row] = value.Text(0)
	if value.IsNull(0) {
		if values.Nulls == nil {
			values.Nulls = make([]bool, r.Len)
		}
		values.Nulls[row] = true
	}
}

// guessType serves 0.12, which sends no type, by the way that Java prints values.
func guessType(text string) column.Type {
	if text == "true" || text == "false" {
		return column.Boolean
	}
	if whole, err := strconv.ParseInt(text, 10, 64); err == nil && strconv.FormatInt(whole, 10) == text {
		return column.Int64
	}
	if _, err := strconv.ParseFloat(text, 64); err == nil &&
		(strings.Contains(text, ".") || text == "NaN" || strings.HasSuffix(text, "Infinity")) {
		return column.Double
	}
	return column.Text
}

// LastValues returns the Value column in a type that holds all its rows.
func (r *Rows) LastValues() column.Column {
	var all column.Column
	values := make([]column.Column, r.Len)
	for row := range values {
		values[row] = r.LastValue(row)
		if row == 0 {
			all.Type = values[0].Type
		}
		all.Type = column.CommonType(all.Type, values[row].Type)
	}
	if r.Len == 0 || all.Type.Textual() {
		return r.Columns[1]
	}
	for _, one := range values {
		converted := one.As(all.Type)
		all.Append(&converted, 0, 1)
	}
	return all
}
