package frames

import (
	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/memory"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

var nanoseconds = &arrow.TimestampType{Unit: arrow.Nanosecond}

// typeOf returns a field's type in Arrow, and its name in the browser.
func typeOf(field *Field) (kind arrow.DataType, browserType string) {
	switch field.Values.Type {
	case column.Boolean:
		return arrow.FixedWidthTypes.Boolean, "boolean"
	case column.Int32:
		return arrow.PrimitiveTypes.Int32, "number"
	case column.Int64:
		return arrow.PrimitiveTypes.Int64, "number"
	case column.Float:
		return arrow.PrimitiveTypes.Float32, "number"
	case column.Double:
		return arrow.PrimitiveTypes.Float64, "number"
	case column.Timestamp:
		return nanoseconds, "time"
	}
	if field.JSON {
		return arrow.BinaryTypes.Binary, "other"
	}
	return arrow.BinaryTypes.String, "string"
}

// toArray wraps values for Arrow. They must fit in one record batch, whose offsets cannot overflow.
func toArray(c *column.Column, kind arrow.DataType) arrow.Array {
	switch c.Type {
	case column.Boolean:
		bits, _ := pack(c.Bools, true)
		return wrap(c, kind, bits)
	case column.Int32:
		return wrap(c, kind, arrow.GetBytes(c.Int32s))
	case column.Int64, column.Timestamp:
		return wrap(c, kind, arrow.GetBytes(c.Int64s))
	case column.Float:
		return wrap(c, kind, arrow.GetBytes(c.Float32s))
	case column.Double:
		return wrap(c, kind, arrow.GetBytes(c.Float64s))
	}
	offsets := make([]int32, len(c.Strings)+1)
	for i, text := range c.Strings {
		offsets[i+1] = offsets[i] + int32(len(text))
	}
	joined := make([]byte, 0, offsets[len(c.Strings)])
	for _, text := range c.Strings {
		joined = append(joined, text...)
	}
	return wrap(c, kind, arrow.GetBytes(offsets), joined)
}

func wrap(c *column.Column, kind arrow.DataType, contents ...[]byte) arrow.Array {
	buffers := []*memory.Buffer{nil}
	validity, valid := pack(c.Nulls, false)
	nulls := len(c.Nulls) - valid
	if nulls > 0 {
		buffers[0] = memory.NewBufferBytes(validity)
	}
	for _, content := range contents {
		buffers = append(buffers, memory.NewBufferBytes(content))
	}
	return array.MakeFromData(array.NewData(kind, c.Len(), buffers, nil, nulls, 0))
}

// pack sets a bit for each flag that equals want, and counts them.
func pack(flags []bool, want bool) (bits []byte, count int) {
	bits = make([]byte, (len(flags)+7)/8)
	for i, flag := range flags {
		if flag == want {
			bits[i/8] |= 1 << (i % 8)
			count++
		}
	}
	return bits, count
}
