package frames

import (
	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/memory"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

var nanoseconds = &arrow.TimestampType{Unit: arrow.Nanosecond}

// toArray wraps a field's values for Arrow, and names their type in the browser.
func toArray(field *Field) (values arrow.Array, browserType string) {
	c := &field.Values
	switch c.Type {
	case column.Boolean:
		bits, _ := pack(c.Bools, true)
		return wrap(c, arrow.FixedWidthTypes.Boolean, bits), "boolean"
	case column.Int32:
		return wrap(c, arrow.PrimitiveTypes.Int32, arrow.GetBytes(c.Int32s)), "number"
	case column.Int64:
		return wrap(c, arrow.PrimitiveTypes.Int64, arrow.GetBytes(c.Int64s)), "number"
	case column.Float:
		return wrap(c, arrow.PrimitiveTypes.Float32, arrow.GetBytes(c.Float32s)), "number"
	case column.Double:
		return wrap(c, arrow.PrimitiveTypes.Float64, arrow.GetBytes(c.Float64s)), "number"
	case column.Timestamp:
		return wrap(c, nanoseconds, arrow.GetBytes(c.Int64s)), "time"
	}
	offsets := make([]int32, len(c.Strings)+1)
	for i, text := range c.Strings {
		offsets[i+1] = offsets[i] + int32(len(text))
	}
	joined := make([]byte, 0, offsets[len(c.Strings)])
	for _, text := range c.Strings {
		joined = append(joined, text...)
	}
	if field.JSON {
		return wrap(c, arrow.BinaryTypes.Binary, arrow.GetBytes(offsets), joined), "other"
	}
	return wrap(c, arrow.BinaryTypes.String, arrow.GetBytes(offsets), joined), "string"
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
