package tsblock_test

import (
	"encoding/binary"
	"math"

	"pgregory.net/rapid"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

// The tests write blocks cell by cell, as the server does, and compare cells.
// A cell is nil, or a Go value; a float is held as its bits, so that NaN equals itself.
type (
	floatBits  uint32
	doubleBits uint64
)

var allTypes = []column.Type{
	column.Boolean, column.Int32, column.Int64, column.Float, column.Double,
	column.Text, column.Timestamp, column.Date, column.Blob, column.String,
}

func drawCells(t *rapid.T, kind column.Type, rows int) []any {
	nullShare := rapid.SampledFrom([]int{0, 0, 3, 10}).Draw(t, "tenths null")
	cells := make([]any, rows)
	for i := range cells {
		if rapid.IntRange(0, 9).Draw(t, "null") < nullShare {
			continue
		}
		switch kind {
		case column.Boolean:
			cells[i] = rapid.Bool().Draw(t, "value")
		case column.Int32, column.Date:
			cells[i] = rapid.Int32().Draw(t, "value")
		case column.Int64, column.Timestamp:
			cells[i] = rapid.Int64().Draw(t, "value")
		case column.Float:
			cells[i] = floatBits(rapid.Uint32().Draw(t, "value"))
		case column.Double:
			cells[i] = doubleBits(rapid.Uint64().Draw(t, "value"))
		default:
			cells[i] = string(rapid.SliceOfN(rapid.Byte(), 0, 12).Draw(t, "value"))
		}
	}
	return cells
}

// cellsOf reads a column back. A null that does not hold the zero value comes back as a complaint.
func cellsOf(col *column.Column) []any {
	cells := make([]any, col.Len())
	for i := range cells {
		var zero any
		switch col.Type {
		case column.Boolean:
			cells[i], zero = col.Bools[i], false
		case column.Int32, column.Date:
			cells[i], zero = col.Int32s[i], int32(0)
		case column.Int64, column.Timestamp:
			cells[i], zero = col.Int64s[i], int64(0)
		case column.Float:
			cells[i], zero = floatBits(math.Float32bits(col.Float32s[i])), floatBits(0)
		case column.Double:
			cells[i], zero = doubleBits(math.Float64bits(col.Float64s[i])), doubleBits(0)
		default:
			cells[i], zero = col.Strings[i], ""
		}
		if col.IsNull(i) && cells[i] == zero {
			cells[i] = nil
		} else if col.IsNull(i) {
			cells[i] = "a null that is not zero"
		}
	}
	return cells
}

func appendInt(out []byte, n int) []byte { return binary.BigEndian.AppendUint32(out, uint32(n)) }

func appendBits(out []byte, cells []any, set func(any) bool) []byte {
	packed := make([]byte, (len(cells)+7)/8)
	for i, cell := range cells {
		if set(cell) {
			packed[i/8] |= 0x80 >> (i % 8)
		}
	}
	return append(out, packed...)
}

func appendValues(out []byte, cells []any) []byte {
	for _, cell := range cells {
		switch value := cell.(type) {
		case nil:
		case string:
			out = append(appendInt(out, len(value)), value...)
		default:
			out, _ = binary.Append(out, binary.BigEndian, value)
		}
	}
	return out
}

func arrayEncoding(kind column.Type) byte {
	switch kind {
	case column.Boolean:
		return 0
	case column.Int32, column.Date, column.Float:
		return 1
	case column.Int64, column.Timestamp, column.Double:
		return 2
	default:
		return 3
	}
}

func appendArray(out []byte, kind column.Type, cells []any, flagged bool) []byte {
	for _, cell := range cells {
		flagged = flagged || cell == nil
	}
	if flagged {
		out = appendBits(append(out, 1), cells, func(cell any) bool { return cell == nil })
	} else {
		out = append(out, 0)
	}
	if kind == column.Boolean {
		// The bit of a null is whatever the server's array held.
		return appendBits(out, cells, func(cell any) bool { return cell != false })
	}
	return appendValues(out, cells)
}

// drawColumn returns a column's cells, its encoding and its bytes.
func drawColumn(t *rapid.T, kind column.Type, rows int) (cells []any, encoding byte, out []byte) {
	flagged := rapid.Bool().Draw(t, "flagged")
	switch rapid.SampledFrom([]string{"array", "array", "run", "dictionary"}).Draw(t, "encoding") {
	case "run":
		one := drawCells(t, kind, 1)
		for range rows {
			cells = append(cells, one[0])
		}
		return cells, 4, appendArray([]byte{arrayEncoding(kind)}, kind, one, flagged)
	case "dictionary":
		entries := drawCells(t, kind, rapid.IntRange(1, rows).Draw(t, "entries"))
		out = appendArray(appendInt([]byte{arrayEncoding(kind)}, len(entries)), kind, entries, flagged)
		out = appendInt(out, rows)
		for range rows {
			id := rapid.IntRange(0, len(entries)-1).Draw(t, "id")
			cells, out = append(cells, entries[id]), appendInt(out, id)
		}
		return cells, 5, out
	}
	cells = drawCells(t, kind, rows)
	return cells, arrayEncoding(kind), appendArray(nil, kind, cells, flagged)
}

// drawBlock returns a TsBlock and its cells, those of the time column first.
func drawBlock(t *rapid.T) (data []byte, cells [][]any) {
	types := rapid.SliceOfN(rapid.SampledFrom(allTypes), 0, 6).Draw(t, "types")
	rows := rapid.IntRange(1, 40).Draw(t, "rows")
	data = appendInt(nil, len(types))
	for _, kind := range types {
		data = append(data, byte(kind))
	}
	data = appendInt(data, rows)
	var body []byte
	for _, kind := range append([]column.Type{column.Int64}, types...) {
		drawn, encoding, encoded := drawColumn(t, kind, rows)
		cells, data, body = append(cells, drawn), append(data, encoding), append(body, encoded...)
	}
	return append(data, body...), cells
}
