package result

import (
	"cmp"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext/outline"
)

// KeepBefore drops the rows of a tree result from a time on.
func (r *Rows) KeepBefore(end int64) {
	if r.HasTime {
		r.Block = *r.Take(column.RowsWhere(r.Len, func(row int) bool { return r.Times[row] < end }))
	}
}

// ApplyTail orders, fills and limits the joined parts of a result, as the server would have done with the whole.
// FillFor is in ticks, and 0 for no limit. It reports false if it cannot tell which column to order by.
func (r *Rows) ApplyTail(tail outline.Tail, fillFor int64) bool {
	if r.Len == 0 {
		return true
	}
	keys := tail.Order
	if r.shape.ByDevice {
		keys = append(slices.Clip(keys), outline.SortKey{Item: outline.DeviceKey})
	}
	rows := column.AllRows(r.Len)
	for _, key := range slices.Backward(keys) {
		cells := r.sortColumn(key)
		if cells == nil {
			return false
		}
		slices.SortStableFunc(rows, func(a, b int) int { return compareCells(cells, a, b, key) })
	}
	if tail.Fill != "" {
		r.fill(rows, tail.Fill == "linear", fillFor)
	}
	rows = rows[min(tail.Offset, len(rows)):]
	r.Block = *r.Take(rows[:min(tail.Limit, len(rows))])
	return true
}

// sortColumn returns nil if a wildcard has made several columns of a select item.
func (r *Rows) sortColumn(key outline.SortKey) *column.Column {
	leading := 0
	if r.HasTime {
		leading = len(r.keys)
	}
	switch {
	case key.Item == outline.TimeKey:
		return &column.Column{Type: column.Timestamp, Int64s: r.Times}
	case key.Item == outline.DeviceKey:
		return &r.Columns[0]
	case leading+len(r.shape.Items) != len(r.Columns):
		return nil
	}
	return &r.Columns[leading+key.Item]
}

func compareCells(c *column.Column, a, b int, key outline.SortKey) (order int) {
	switch {
	case c.IsNull(a) && c.IsNull(b):
		return 0
	case c.IsNull(a) || c.IsNull(b):
		if c.IsNull(a) == key.NullsFirst {
			return -1
		}
		return 1
	case c.Type == column.Int64 || c.Type == column.Timestamp:
		order = cmp.Compare(c.Int64s[a], c.Int64s[b])
	case c.Type.Countable():
		order = cmp.Compare(c.Number(a), c.Number(b))
	default:
		order = strings.Compare(c.Text(a), c.Text(b))
	}
	if key.Descending {
		return -order
	}
	return order
}

// fill goes through the rows in the given order, and fills the nulls of each series from that series alone.
func (r *Rows) fill(rows []int, linear bool, fillFor int64) {
	byKey := map[string][]int{}
	for _, row := range rows {
		key := string(r.appendKey(nil, &r.Block, row))
		byKey[key] = append(byKey[key], row)
	}
	for _, own := range byKey {
		for _, v := range r.values {
			if cells := &r.Columns[v.column]; !linear {
				r.fillPrevious(cells, own, fillFor)
			} else if cells.Type.Numeric() {
				r.fillLinear(cells, own)
			}
		}
	}
}

func (r *Rows) fillPrevious(cells *column.Column, rows []int, fillFor int64) {
	known := -1
	for _, row := range rows {
		if !cells.IsNull(row) {
			known = row
		} else if known >= 0 && (fillFor == 0 || max(r.Times[row]-r.Times[known], r.Times[known]-r.Times[row]) <= fillFor) {
			cells.Set(row, cells, known)
		}
	}
}

func (r *Rows) fillLinear(cells *column.Column, rows []int) {
	known := -1
	for i, row := range rows {
		if cells.IsNull(row) {
			continue
		}
		for k := known + 1; known >= 0 && k < i; k++ {
			before, gap := rows[known], rows[k]
			rise := (cells.Number(row) - cells.Number(before)) * float64(r.Times[gap]-r.Times[before])
			setNumber(cells, gap, cells.Number(before)+rise/float64(r.Times[row]-r.Times[before]))
		}
		known = i
	}
}

// setNumber cuts off what an integer cannot hold, as the server's own fill does.
func setNumber(cells *column.Column, row int, value float64) {
	cells.Set(row, &column.Column{
		Type: cells.Type, Int32s: []int32{int32(value)}, Int64s: []int64{int64(value)},
		Float32s: []float32{float32(value)}, Float64s: []float64{value},
	}, 0)
}
