package tsblock

import (
	"encoding/binary"
	"math"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

// Storage returns the type that stands for all types with the same encoding and the same slice in a column.
func Storage(t column.Type) column.Type {
	switch t {
	case column.Unknown:
		return column.Boolean
	case column.Date:
		return column.Int32
	case column.Timestamp:
		return column.Int64
	case column.String, column.Blob, column.Object:
		return column.Text
	default:
		return t
	}
}

// values fills col, whose Type and Nulls are set, from input in which nulls take no room.
func (c *cursor) values(col *column.Column, rows, present int) {
	switch Storage(col.Type) {
	case column.Boolean:
		col.Bools = fixed(c, col.Bools, col.Nulls, rows, present, 1, readBools)
	case column.Int32:
		col.Int32s = fixed(c, col.Int32s, col.Nulls, rows, present, 4, readInt32s)
	case column.Int64:
		col.Int64s = fixed(c, col.Int64s, col.Nulls, rows, present, 8, readInt64s)
	case column.Float:
		col.Float32s = fixed(c, col.Float32s, col.Nulls, rows, present, 4, readFloat32s)
	case column.Double:
		col.Float64s = fixed(c, col.Float64s, col.Nulls, rows, present, 8, readFloat64s)
	case column.Text:
		col.Strings = c.strings(col.Strings, col.Nulls, rows, present)
	default:
		c.fail("a column has the unknown %s", col.Type)
	}
}

func fixed[T any](c *cursor, dst []T, nulls []bool, rows, present, width int, read func([]T, []byte)) []T {
	raw := c.take(present * width)
	if c.err != nil {
		return dst[:0]
	}
	dst = resize(dst, rows)
	read(dst[:present], raw)
	spread(dst, nulls, present)
	return dst
}

// strings cuts all values out of one copy of their bytes: one allocation a column.
func (c *cursor) strings(dst []string, nulls []bool, rows, present int) []string {
	start := c.rest
	for i := 0; i < present && c.err == nil; i++ {
		c.take(c.count())
	}
	if c.err != nil {
		return dst[:0]
	}
	text := string(start[:len(start)-len(c.rest)])
	dst = resize(dst, rows)
	at := 0
	for i := range present {
		end := at + 4 + int(binary.BigEndian.Uint32(start[at:]))
		dst[i] = text[at+4 : end]
		at = end
	}
	spread(dst, nulls, present)
	return dst
}

// spread moves the first present values to the rows that are not null, in place.
func spread[T any](values []T, nulls []bool, present int) {
	var zero T
	for row := len(values) - 1; row >= present; row-- {
		if nulls[row] {
			values[row] = zero
		} else {
			present--
			values[row] = values[present]
		}
	}
}

func readBools(dst []bool, raw []byte) {
	for i := range dst {
		dst[i] = raw[i] != 0
	}
}

func readInt32s(dst []int32, raw []byte) {
	for i := range dst {
		dst[i] = int32(binary.BigEndian.Uint32(raw[4*i : 4*i+4]))
	}
}

func readInt64s(dst []int64, raw []byte) {
	for i := range dst {
		dst[i] = int64(binary.BigEndian.Uint64(raw[8*i : 8*i+8]))
	}
}

func readFloat32s(dst []float32, raw []byte) {
	for i := range dst {
		dst[i] = math.Float32frombits(binary.BigEndian.Uint32(raw[4*i : 4*i+4]))
	}
}

func readFloat64s(dst []float64, raw []byte) {
	for i := range dst {
		dst[i] = math.Float64frombits(binary.BigEndian.Uint64(raw[8*i : 8*i+8]))
	}
}

// repeat turns a column of one row into that row n times.
func repeat(col *column.Column, n int) {
	col.Nulls = repeated(col.Nulls, n)
	col.Bools = repeated(col.Bools, n)
	col.Int32s = repeated(col.Int32s, n)
	col.Int64s = repeated(col.Int64s, n)
	col.Float32s = repeated(col.Float32s, n)
	col.Float64s = repeated(col.Float64s, n)
	col.Strings = repeated(col.Strings, n)
}

func repeated[T any](values []T, n int) []T {
	if len(values) == 0 {
		return values
	}
	value := values[0]
	values = resize(values, n)
	for i := range values {
		values[i] = value
	}
	return values
}
