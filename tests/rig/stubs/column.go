package stubs

import (
	"encoding/binary"
	"fmt"
)

// The wire's codes for data types.
const (
	typeBoolean int32 = 0
	typeInt32   int32 = 1
	typeInt64   int32 = 2
	typeFloat   int32 = 3
	typeDouble  int32 = 4
	typeText    int32 = 5
	typeString  int32 = 11
)

var typeNames = map[int32]string{
	typeBoolean: "BOOLEAN", typeInt32: "INT32", typeInt64: "INT64", typeFloat: "FLOAT", typeDouble: "DOUBLE", typeText: "TEXT",
}

// column is one measurement's values on their way to the server.
type column struct {
	dataType int32
	len      int
	isNull   func(row int) bool
	// put appends a row in the tablet's encoding. A null takes the room of a zero.
	put   func(to []byte, row int) []byte
	value func(row int) any
}

func newColumn(values any) (column, error) {
	for _, try := range []func(any) (column, bool){
		columnOf(typeBoolean, putFixed[bool]),
		columnOf(typeInt32, putFixed[int32]),
		columnOf(typeInt64, putFixed[int64]),
		columnOf(typeFloat, putFixed[float32]),
		columnOf(typeDouble, putFixed[float64]),
		columnOf(typeText, putText),
	} {
		if c, ok := try(values); ok {
			return c, nil
		}
	}
	return column{}, fmt.Errorf("cannot insert %T: use a slice of bool, int32, int64, float32, float64 or string, or of pointers to them", values)
}

func columnOf[T any](dataType int32, put func([]byte, T) []byte) func(any) (column, bool) {
	return func(values any) (column, bool) {
		c := column{dataType: dataType}
		var at func(row int) T
		switch values := values.(type) {
		case []T:
			c.len = len(values)
			c.isNull = func(int) bool { return false }
			at = func(row int) T { return values[row] }
		case []*T:
			c.len = len(values)
			c.isNull = func(row int) bool { return values[row] == nil }
			at = func(row int) (value T) {
				if values[row] != nil {
					value = *values[row]
				}
				return value
			}
		default:
			return c, false
		}
		c.put = func(to []byte, row int) []byte { return put(to, at(row)) }
		c.value = func(row int) any { return at(row) }
		return c, true
	}
}

func putFixed[T bool | int32 | int64 | float32 | float64](to []byte, value T) []byte {
	to, _ = binary.Append(to, binary.BigEndian, value) // Only a type without a fixed size fails.
	return to
}

func putText(to []byte, value string) []byte {
	return append(binary.BigEndian.AppendUint32(to, uint32(len(value))), value...)
}

func repeatedTag(value string, rows int) column {
	return column{
		dataType: typeString,
		len:      rows,
		isNull:   func(int) bool { return false },
		put:      func(to []byte, _ int) []byte { return putText(to, value) },
	}
}
