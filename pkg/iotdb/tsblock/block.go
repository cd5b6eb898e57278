package tsblock

import (
	"encoding/binary"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

// The column encodings. Those below run are plain arrays, one for each width.
const (
	encodingRun        = 4
	encodingDictionary = 5
)

// A run stands for any number of rows in a few bytes, so the input's length
// alone does not bound the memory. These limits are far above what servers
// send: a block has about 1,000 rows.
const (
	freeCells    = 1 << 20
	cellsPerByte = 1 << 10
	maxCells     = 1 << 25
)

// Block is one decoded block. Decoding into it again reuses its memory; only
// its strings may be kept.
type Block struct {
	Len     int
	Time    column.Column
	Columns []column.Column

	// nulls keeps the memory of each column's Nulls, which must be nil when no row is null.
	nulls [][]bool
}

func (b *Block) reset(rows, columns int) {
	b.Len = rows
	b.Time.Reset(column.Int64)
	b.Columns = resize(b.Columns, columns)
	b.nulls = resize(b.nulls, columns)
}

// Decode reads one TsBlock.
func (b *Block) Decode(data []byte) error {
	c := cursor{rest: data}
	types := c.take(c.count())
	rows := c.count()
	encodings := c.take(len(types) + 1)
	cells := int64(rows) * int64(len(encodings))
	if cells > min(maxCells, freeCells+cellsPerByte*int64(len(data))) {
		c.fail("%d bytes cannot hold %d values", len(data), cells)
	}
	if c.err != nil || rows == 0 {
		b.reset(0, 0)
		return c.err
	}
	b.reset(rows, len(types))
	var timeNulls []bool
	c.column(&b.Time, &timeNulls, encodings[0], rows)
	for i := 0; i < len(types) && c.err == nil; i++ {
		b.Columns[i].Reset(column.Type(types[i]))
		c.column(&b.Columns[i], &b.nulls[i], encodings[i+1], rows)
	}
	if len(c.rest) > 0 {
		c.fail("%d bytes are left over", len(c.rest))
	}
	return c.err
}

func (c *cursor) column(col *column.Column, nulls *[]bool, encoding byte, rows int) {
	switch encoding {
	case encodingRun:
		c.single(col, nulls, c.byte(), 1)
		repeat(col, rows)
		if col.Nulls != nil {
			*nulls = col.Nulls
		}
	case encodingDictionary:
		c.dictionary(col, rows)
	default:
		c.single(col, nulls, encoding, rows)
	}
}

// single reads a plain array. Runs of runs are flattened by the server, and refused here.
func (c *cursor) single(col *column.Column, nulls *[]bool, encoding byte, rows int) {
	if encoding >= encodingRun {
		c.fail("a column has the unexpected encoding %d", encoding)
		return
	}
	missing := 0
	if c.byte() != 0 {
		if *nulls, missing = c.bits(*nulls, rows, 1); missing > 0 {
			col.Nulls = *nulls
		}
	}
	if Storage(col.Type) != column.Boolean {
		c.values(col, rows, rows-missing)
		return
	}
	col.Bools, _ = c.bits(col.Bools, rows, 1)
	if col.Nulls != nil {
		for i := range col.Bools {
			col.Bools[i] = col.Bools[i] && !col.Nulls[i]
		}
	}
}

func (c *cursor) dictionary(col *column.Column, rows int) {
	encoding, size := c.byte(), c.count()
	if encoding == encodingDictionary || size > rows || size == 0 {
		c.fail("a dictionary of %d entries serves %d rows", size, rows)
		return
	}
	entries := column.Column{Type: col.Type}
	var nulls []bool
	c.column(&entries, &nulls, encoding, size)
	if n := c.count(); n != rows {
		c.fail("a dictionary has %d ids for %d rows", n, rows)
	}
	raw := c.take(4 * rows)
	if c.err != nil {
		return
	}
	ids := make([]int, rows)
	for i := range ids {
		id := binary.BigEndian.Uint32(raw[4*i:])
		if id >= uint32(size) {
			c.fail("a dictionary of %d entries lacks entry %d", size, id)
			return
		}
		ids[i] = int(id)
	}
	*col = entries.Take(ids)
}

// Rows returns the number of rows that a TsBlock announces.
func Rows(data []byte) int {
	c := cursor{rest: data}
	c.take(c.count())
	return c.count()
}
