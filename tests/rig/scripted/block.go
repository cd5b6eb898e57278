package scripted

import (
	"encoding/binary"
	"fmt"
)

// The encodings of a TsBlock's columns.
const (
	byteArray = iota
	int32Array
	int64Array
	binaryArray
)

// storage holds the type code and the encoding that each type has in a TsBlock.
var storage = map[string]struct{ code, encoding byte }{
	"BOOLEAN":   {0, byteArray},
	"INT32":     {1, int32Array},
	"DATE":      {1, int32Array},
	"INT64":     {2, int64Array},
	"TIMESTAMP": {2, int64Array},
	"FLOAT":     {3, int32Array},
	"DOUBLE":    {4, int64Array},
	"TEXT":      {5, binaryArray},
	"STRING":    {5, binaryArray},
	"BLOB":      {5, binaryArray},
	"OBJECT":    {12, binaryArray},
}

// block encodes the rows from start up to end as one TsBlock.
func (r Reply) block(start, end int) []byte {
	out := binary.BigEndian.AppendUint32(nil, uint32(len(r.Columns)))
	encodings := []byte{int64Array}
	for _, column := range r.Columns {
		stored, known := storage[column.Type]
		if !known {
			panic(fmt.Sprintf("the column %s has the unknown type %q", column.Name, column.Type))
		}
		out = append(out, stored.code)
		encodings = append(encodings, stored.encoding)
	}
	out = binary.BigEndian.AppendUint32(out, uint32(end-start))
	out = append(out, encodings...)

	// A block has a time column even if the result has none. Its first byte says that it has no nulls.
	times := make([]int64, end-start)
	if r.Times != nil {
		times = r.Times[start:end]
	}
	out = appendValue(append(out, 0), times)

	for _, column := range r.Columns {
		out = appendColumn(out, column.Type, column.Values[start:end])
	}
	return out
}

func appendColumn(out []byte, kind string, values []any) []byte {
	const mayHaveNulls = 1
	out = appendBits(append(out, mayHaveNulls), values, nil)
	if kind == "BOOLEAN" {
		return appendBits(out, values, true)
	}
	for _, value := range values {
		if value != nil {
			out = appendValue(out, value)
		}
	}
	return out
}

// appendBits appends one bit for each value, which is set if the value equals marked.
func appendBits(out []byte, values []any, marked any) []byte {
	bits := make([]byte, (len(values)+7)/8)
	for i, value := range values {
		if value == marked {
			bits[i/8] |= 0x80 >> (i % 8)
		}
	}
	return append(out, bits...)
}

func appendValue(out []byte, value any) []byte {
	if text, ok := value.(string); ok {
		out = binary.BigEndian.AppendUint32(out, uint32(len(text)))
		return append(out, text...)
	}
	out, err := binary.Append(out, binary.BigEndian, value)
	if err != nil {
		panic(fmt.Sprintf("a column cannot hold a %T: use a type of fixed size, such as int64", value))
	}
	return out
}
