package result

import (
	"slices"
	"strings"

	"github.com/grafana/grafana-plugin-sdk-go/data"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// Rows is a whole result, as the server sent it.
type Rows struct {
	Plan
	iotdb.Block
}

// NewRows returns a result without rows.
func NewRows(plan Plan) *Rows {
	rows := &Rows{Plan: plan, Block: iotdb.Block{Columns: make([]column.Column, len(plan.Types))}}
	for i, t := range plan.Types {
		rows.Columns[i].Type = t
	}
	return rows
}

// Add takes the next block. Each cell counts as a value.
func (r *Rows) Add(block *iotdb.Block, account Account) error {
	for i := range block.Columns {
		if err := account(block.Len, block.Columns[i].TextSize(0, block.Len)); err != nil {
			return err
		}
		r.Columns[i].Append(&block.Columns[i], 0, block.Len)
	}
	if r.HasTime {
		r.Times = column.Extend(r.Times, block.Times[:block.Len])
	}
	r.Len += block.Len
	return nil
}

// Append adds the rows of the same statement for another path.
func (r *Rows) Append(more *Rows) error {
	switch {
	case more.Len == 0:
		return nil
	case r.Len == 0:
		*r = *more
		return nil
	case !slices.Equal(r.Types, more.Types) || r.HasTime != more.HasTime:
		return messages.DifferentColumns
	}
	return r.Add(&more.Block, alreadyCounted)
}

// alreadyCounted is the Account for values that have been counted before.
func alreadyCounted(int, int) error { return nil }

// Table returns the server's columns in the server's order, under the server's names.
func (r *Rows) Table(clock frames.Clock) *frames.Frame {
	frame := frames.Typed(data.FrameTypeTable)
	frame.Meta.PreferredVisualization = data.VisTypeTable
	if r.HasTime && len(r.Names) > 0 {
		frame.Fields = append(frame.Fields, clock.TimeField("Time", r.Times))
	}
	for i, name := range r.Names {
		values := r.Columns[i]
		if i == 1 && r.Last() {
			values = r.LastValues()
		}
		field := clock.Field(name, values)
		field.IsTime = i == r.time
		frame.Fields = append(frame.Fields, field)
	}
	return frame
}

// FilterableTable returns the table with its device and tag columns marked, so that a click on a cell filters the
// dashboard.
func (r *Rows) FilterableTable(clock frames.Clock) *frames.Frame {
	frame := r.Table(clock)
	columns := frame.Fields[len(frame.Fields)-len(r.Names):]
	for _, k := range r.keys {
		// An ad hoc filter finds a column by its own name, not by an alias.
		plain := r.shape.Dialect != sqltext.Table ||
			(k.item.Path != nil && k.item.Function == "" && k.item.Operand(0) == r.Names[k.column])
		if r.shape.Select && plain && r.Types[k.column].Textual() {
			columns[k.column].Config = frames.Filterable()
		}
	}
	return frame
}

// Choices returns the table as the values of a variable. The rows' time is no choice, unless it is the only column or
// is named as one.
func (r *Rows) Choices(clock frames.Clock) *frames.Frame {
	frame := r.Table(clock)
	columns := frame.Fields[len(frame.Fields)-len(r.Names):]
	for i, name := range r.Names {
		if i != r.time || len(r.Names) == 1 || strings.EqualFold(name, "__value") || strings.EqualFold(name, "__text") {
			columns[i] = clock.Field(name, frames.Choices(r.Columns[i]))
		}
	}
	return frame
}

// KeptTable returns the table for a SQL expression, which fails on one without columns. The tree model sends none if no
// series matches.
func (r *Rows) KeptTable(clock frames.Clock) *frames.Frame {
	frame := r.FilterableTable(clock)
	if len(frame.Fields) == 0 {
		frame.Fields = append(frame.Fields, clock.TimeField("Time", nil))
	}
	return frame
}

// Series splits the rows by their plan.
func (r *Rows) Series() ([]frames.Series, error) {
	if r.Last() {
		return r.lastRows()
	}
	splitter := NewSplitter(r.Plan)
	if err := splitter.Add(&r.Block, alreadyCounted); err != nil {
		return nil, err
	}
	return splitter.Series(), nil
}

// HasRepeatedKeys reports whether two rows have the same keys.
func (r *Rows) HasRepeatedKeys() bool {
	seen := map[string]bool{}
	for row := range r.Len {
		key := string(r.appendKey(nil, &r.Block, row))
		if seen[key] {
			return true
		}
		seen[key] = true
	}
	return false
}

// RepeatsTime reports whether a series has two points at one time.
func RepeatsTime(series frames.Series) bool {
	for i := 1; i < len(series.Times); i++ {
		if series.Times[i] == series.Times[i-1] {
			return true
		}
	}
	return false
}
