package column

import (
	"encoding/binary"
	"iter"
	"slices"
)

// RunEnd returns the first row in (from, end) that differs from row from, or end.
// Servers send a device's rows together, so work on keys is done once for each run.
func (c *Column) RunEnd(from, end int) int {
	row := from + 1
	switch {
	case c.Nulls != nil:
	case len(c.Strings) > 0:
		return runEnd(c.Strings, from, end)
	case len(c.Bools) > 0:
		return runEnd(c.Bools, from, end)
	case len(c.Int32s) > 0:
		return runEnd(c.Int32s, from, end)
	}
	for row < end && c.IsNull(row) == c.IsNull(from) && c.Same(row, c, from) {
		row++
	}
	return row
}

func runEnd[T comparable](values []T, from, end int) int {
	row := from + 1
	for first := values[from]; row < end && values[row] == first; {
		row++
	}
	return row
}

// NonNullRuns yields each run [start, end) of rows that are not null, within [from, to).
func (c *Column) NonNullRuns(from, to int) iter.Seq2[int, int] {
	return func(yield func(start, end int) bool) {
		for start, end := from, 0; start < to; start = end + 1 {
			if end = to; c.Nulls != nil {
				if next := slices.Index(c.Nulls[start:to], true); next >= 0 {
					end = start + next
				}
			}
			if end > start && !yield(start, end) {
				return
			}
		}
	}
}

// AppendKey adds a row to a map key. It writes the length first, so that no text can pass for two values or for a null.
func (c *Column) AppendKey(key []byte, row int) []byte {
	if c.IsNull(row) {
		return append(key, 0)
	}
	text := c.Text(row)
	return append(binary.AppendUvarint(key, uint64(len(text))+1), text...)
}

// SplitKey returns the values that AppendKey wrote, as the rows of a text column.
func SplitKey(key string) Column {
	values := Column{Type: Text}
	for rest := []byte(key); len(rest) > 0; {
		size, used := binary.Uvarint(rest)
		end := used + max(0, int(size)-1)
		values.Strings, values.Nulls = append(values.Strings, string(rest[used:end])), append(values.Nulls, size == 0)
		rest = rest[end:]
	}
	return values
}

// RowKey returns a map key for one row of some columns.
func RowKey(columns []Column, row int) string {
	var key []byte
	for i := range columns {
		key = columns[i].AppendKey(key, row)
	}
	return string(key)
}

// RunsWhere yields the runs of rows in [from, to) that pass a test.
func RunsWhere(from, to int, test func(row int) bool) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for start, end := from, 0; start < to; start = end + 1 {
			for end = start; end < to && test(end); {
				end++
			}
			if end > start && !yield(start, end) {
				return
			}
		}
	}
}

// LastRowWhere returns the last of the rows [from, to) that passes a test, or -1.
func LastRowWhere(from, to int, test func(row int) bool) int {
	for row := to - 1; row >= from; row-- {
		if test(row) {
			return row
		}
	}
	return -1
}
