package column

import (
	"slices"
	"sync"
)

// pieceRows is the size from which growing a column costs more than joining pieces at the end.
const pieceRows = 1 << 14

// pieces has a pool for each type, so that a piece holds memory for one only.
var pieces [String + 1]sync.Pool

// Builder collects a column of unknown length. A growing slice would allocate a
// long series four times over; a Builder borrows pieces, and allocates it once.
// The zero value is empty, and takes the type of its first rows.
type Builder struct {
	first Column
	rest  []*Column
}

// Append copies rows [from, to) of src.
func (p *Builder) Append(src *Column, from, to int) {
	open := &p.first
	if len(p.rest) > 0 {
		open = p.rest[len(p.rest)-1]
	}
	for open.Type = src.Type; from < to; {
		if open.Len() >= pieceRows {
			if open, _ = pieces[src.Type].Get().(*Column); open == nil {
				open = new(Column)
			}
			open.Reset(src.Type)
			open.reserve(pieceRows)
			p.rest = append(p.rest, open)
		}
		end := min(to, from+pieceRows-open.Len())
		open.Append(src, from, end)
		from = end
	}
}

// AppendTimes copies timestamps.
func (p *Builder) AppendTimes(times []int64) {
	p.Append(&Column{Type: Timestamp, Int64s: times}, 0, len(times))
}

// Column returns all rows so far. They stay as they are if more are appended.
func (p *Builder) Column() Column {
	if len(p.rest) > 0 {
		p.first.reserve((len(p.rest)-1)*pieceRows + p.rest[len(p.rest)-1].Len())
	}
	for _, piece := range p.rest {
		p.first.Append(piece, 0, piece.Len())
		pieces[piece.Type].Put(piece)
	}
	p.rest = nil
	return p.first
}

// reserve makes room for n more rows.
func (c *Column) reserve(n int) {
	switch c.Type {
	case Boolean, Unknown:
		c.Bools = slices.Grow(c.Bools, n)
	case Int32, Date:
		c.Int32s = slices.Grow(c.Int32s, n)
	case Int64, Timestamp:
		c.Int64s = slices.Grow(c.Int64s, n)
	case Float:
		c.Float32s = slices.Grow(c.Float32s, n)
	case Double:
		c.Float64s = slices.Grow(c.Float64s, n)
	default:
		c.Strings = slices.Grow(c.Strings, n)
	}
}
