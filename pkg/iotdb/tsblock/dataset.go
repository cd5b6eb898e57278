package tsblock

import "github.com/native-iotdb/native-iotdb-datasource/pkg/column"

// DecodeDataSet reads a page of 0.12 or 0.13: the times, and for each column
// its values without nulls and a bitmap of the rows that have one.
func (b *Block) DecodeDataSet(types []column.Type, times []byte, values, bitmaps [][]byte) error {
	if len(times) == 0 {
		b.reset(0, 0)
		return nil
	}
	c := cursor{}
	if len(values) != len(types) || len(bitmaps) != len(types) {
		c.fail("%d columns are announced and %d are sent", len(types), len(values))
		return c.err
	}
	b.decodeTimes(&c, times, len(types))
	for i := 0; i < len(types) && c.err == nil; i++ {
		col := &b.Columns[i]
		col.Reset(types[i])
		var missing int
		c.rest = bitmaps[i]
		if b.nulls[i], missing = c.bits(b.nulls[i], b.Len, 0); missing > 0 {
			col.Nulls = b.nulls[i]
		}
		c.allValues(col, values[i], b.Len, b.Len-missing)
	}
	return c.err
}

// DecodeSeries reads one column of a page of DISABLE ALIGN, which has times of its own and no nulls.
func (b *Block) DecodeSeries(t column.Type, times, values []byte) error {
	c := cursor{}
	b.decodeTimes(&c, times, 1)
	b.Columns[0].Reset(t)
	c.allValues(&b.Columns[0], values, b.Len, b.Len)
	return c.err
}

func (b *Block) decodeTimes(c *cursor, times []byte, columns int) {
	b.reset(len(times)/8, columns)
	c.allValues(&b.Time, times, b.Len, b.Len)
}

// allValues insists on using up raw: a rest means that the type is not the announced one.
func (c *cursor) allValues(col *column.Column, raw []byte, rows, present int) {
	if c.err != nil {
		return
	}
	c.rest = raw
	c.values(col, rows, present)
	if len(c.rest) > 0 {
		c.fail("%d bytes are left over in a column of type %s", len(c.rest), col.Type)
	}
}
