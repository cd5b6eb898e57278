package column

import "slices"

// Column is a dense vector of one type: only that type's slice is used, and a
// null row holds the zero value.
type Column struct {
	Type Type
	// Nulls is nil when no row is null, and otherwise has an entry for each row.
	Nulls []bool

	Bools    []bool    // Boolean, and Unknown, whose rows are all null
	Int32s   []int32   // Int32, and Date as yyyymmdd
	Int64s   []int64   // Int64, and Timestamp in the server's ticks
	Float32s []float32 // Float
	Float64s []float64 // Double
	Strings  []string  // Text, String, and Blob as raw bytes
}

// Len returns the number of rows.
func (c *Column) Len() int {
	return len(c.Bools) + len(c.Int32s) + len(c.Int64s) + len(c.Float32s) + len(c.Float64s) + len(c.Strings)
}

// Size returns the bytes that the rows take in a frame.
func (c *Column) Size() int {
	size := len(c.Nulls) + len(c.Bools) + 4*(len(c.Int32s)+len(c.Float32s)+len(c.Strings)) + 8*(len(c.Int64s)+len(c.Float64s))
	for _, text := range c.Strings {
		size += len(text)
	}
	return size
}

// IsNull reports whether row i is null.
func (c *Column) IsNull(i int) bool { return c.Nulls != nil && c.Nulls[i] }

// Reset empties the column for rows of type t, and keeps its memory.
func (c *Column) Reset(t Type) {
	*c = Column{
		Type: t, Bools: c.Bools[:0], Int32s: c.Int32s[:0], Int64s: c.Int64s[:0],
		Float32s: c.Float32s[:0], Float64s: c.Float64s[:0], Strings: c.Strings[:0],
	}
}

// Append copies rows [from, to) of src, which must have the same type.
func (c *Column) Append(src *Column, from, to int) {
	if src.Nulls != nil && (c.Nulls != nil || slices.Contains(src.Nulls[from:to], true)) {
		c.trackNulls()
		c.Nulls = Extend(c.Nulls, src.Nulls[from:to])
	} else if c.Nulls != nil {
		c.Nulls = append(c.Nulls, make([]bool, to-from)...)
	}
	switch c.Type {
	case Boolean, Unknown:
		c.Bools = Extend(c.Bools, src.Bools[from:to])
	case Int32, Date:
		c.Int32s = Extend(c.Int32s, src.Int32s[from:to])
	case Int64, Timestamp:
		c.Int64s = Extend(c.Int64s, src.Int64s[from:to])
	case Float:
		c.Float32s = Extend(c.Float32s, src.Float32s[from:to])
	case Double:
		c.Float64s = Extend(c.Float64s, src.Float64s[from:to])
	default:
		c.Strings = Extend(c.Strings, src.Strings[from:to])
	}
}

// AppendNull adds one null row.
func (c *Column) AppendNull() {
	c.Append(&nullRow, 0, 1)
}

// nullRow serves as a null of every type.
var nullRow = Column{
	Nulls: []bool{true}, Bools: []bool{false}, Int32s: []int32{0}, Int64s: []int64{0},
	Float32s: []float32{0}, Float64s: []float64{0}, Strings: []string{""},
}

func (c *Column) trackNulls() {
	if c.Nulls == nil {
		c.Nulls = make([]bool, c.Len(), c.Len()+1)
	}
}

// Slice returns rows [from, to) without copying them.
func (c *Column) Slice(from, to int) Column {
	return Column{
		Type: c.Type, Nulls: part(c.Nulls, from, to), Bools: part(c.Bools, from, to),
		Int32s: part(c.Int32s, from, to), Int64s: part(c.Int64s, from, to), Float32s: part(c.Float32s, from, to),
		Float64s: part(c.Float64s, from, to), Strings: part(c.Strings, from, to),
	}
}

// Take returns a copy of the given rows in the given order. A negative row gives a null.
func (c *Column) Take(rows []int) Column {
	out := Column{Type: c.Type}
	for i, row := range rows {
		if row < 0 || c.IsNull(row) {
			if out.Nulls == nil {
				out.Nulls = make([]bool, len(rows))
			}
			out.Nulls[i] = true
		}
	}
	switch c.Type {
	case Boolean, Unknown:
		out.Bools = Pick(c.Bools, rows)
	case Int32, Date:
		out.Int32s = Pick(c.Int32s, rows)
	case Int64, Timestamp:
		out.Int64s = Pick(c.Int64s, rows)
	case Float:
		out.Float32s = Pick(c.Float32s, rows)
	case Double:
		out.Float64s = Pick(c.Float64s, rows)
	default:
		out.Strings = Pick(c.Strings, rows)
	}
	return out
}

// Pick returns the values at the given rows. A negative row gives the zero value.
func Pick[T any](values []T, rows []int) []T {
	out := make([]T, len(rows))
	for i, row := range rows {
		if row >= 0 {
			out[i] = values[row]
		}
	}
	return out
}

// Extend appends like append, but doubles the capacity: append grows a large
// slice by a quarter, which copies a long series five times over.
func Extend[T any](dst, src []T) []T {
	if len(dst)+len(src) > cap(dst) {
		dst = slices.Grow(dst, max(len(src), len(dst)))
	}
	return append(dst, src...)
}

func part[T any](values []T, from, to int) []T {
	if len(values) == 0 {
		return nil
	}
	return values[from:to:to]
}

// TextSize returns the bytes of text in rows [from, to).
func (c *Column) TextSize(from, to int) int {
	size := 0
	for _, text := range part(c.Strings, from, to) {
		size += len(text)
	}
	return size
}

// RowsWhere returns the numbers below n that pass the test, for Take.
func RowsWhere(n int, test func(row int) bool) []int {
	var rows []int
	for row := range n {
		if test(row) {
			rows = append(rows, row)
		}
	}
	return rows
}

// AllRows returns the numbers below n.
func AllRows(n int) []int {
	rows := make([]int, n)
	for i := range rows {
		rows[i] = i
	}
	return rows
}

// Distinct returns the first of each value, in their order.
func Distinct[T comparable](values []T) (distinct []T) {
	seen := make(map[T]bool, len(values))
	for _, value := range values {
		if !seen[value] {
			seen[value] = true
			distinct = append(distinct, value)
		}
	}
	return distinct
}
