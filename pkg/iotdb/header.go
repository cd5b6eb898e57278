package iotdb

import (
	"fmt"
	"slices"

	"github.com/apache/iotdb-client-go/v2/rpc"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb/tsblock"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// Header describes a result's value columns, in the server's order.
type Header struct {
	Names []string
	Types []column.Type
	// HasTime says that rows have the tree model's implicit Time column, which is not in Names.
	HasTime bool
}

// Block is some rows of a result. It is valid until the next call of Next;
// only its strings may be kept. Columns may share memory, so do not change them.
type Block struct {
	Len int
	// Times is in the server's ticks, and nil unless the header has time.
	Times []int64
	// Columns follows the header's Names.
	Columns []column.Column
}

// Take returns a copy of some rows.
func (b *Block) Take(rows []int) *Block {
	taken := &Block{Len: len(rows), Columns: make([]column.Column, len(b.Columns))}
	if b.Times != nil {
		taken.Times = column.Pick(b.Times, rows)
	}
	for i := range b.Columns {
		taken.Columns[i] = b.Columns[i].Take(rows)
	}
	return taken
}

// layout says where each result column is in a block: the server sends a repeated column once.
type layout struct {
	// sources holds an index into the block's columns, or timeSource.
	sources []int
	// sent holds the types of the block's columns, which old servers leave out of their pages.
	sent []column.Type
	// objects holds the indexes of the result's OBJECT columns.
	objects []int
}

const timeSource = -1

func readHeader(reply *rpc.TSExecuteStatementResp, legacy bool) (Header, layout, *Error) {
	names := reply.Columns
	if len(reply.DataTypeList) != len(names) {
		return Header{}, layout{}, corrupt(fmt.Errorf("%d columns have %d types", len(names), len(reply.DataTypeList)))
	}
	header := Header{Names: names, Types: make([]column.Type, len(names)), HasTime: reply.IsSetQueryId() &&
		!reply.GetIgnoreTimeStamp()}
	l := layout{sources: sources(reply, legacy), sent: make([]column.Type, len(names))}
	distinct := 0
	for i, name := range reply.DataTypeList {
		t, ok := column.ParseType(name)
		if t == column.Object {
			t, l.objects = column.String, append(l.objects, i)
		}
		if !ok {
			return Header{}, layout{}, failure(Unsupported, nil, messages.UnreadableColumnType.With(names[i], name))
		}
		header.Types[i] = t
		source := l.sources[i]
		if source < timeSource || (legacy && (source < 0 || source >= len(names))) {
			return Header{}, layout{}, corrupt(fmt.Errorf("the column %s has no place in a block", names[i]))
		}
		if legacy {
			l.sent[source], distinct = t, max(distinct, source+1)
		}
	}
	l.sent = l.sent[:distinct]
	return header, l, nil
}

func sources(reply *rpc.TSExecuteStatementResp, legacy bool) []int {
	names, listed := reply.Columns, reply.ColumnIndex2TsBlockColumnIndexList
	out := make([]int, len(names))
	seen := map[string]int{}
	for i, name := range names {
		switch index, mapped := reply.ColumnNameIndexMap[name]; {
		case len(listed) >= len(names):
			// The list may start with an entry for the implicit Time column.
			out[i] = int(listed[len(listed)-len(names)+i])
		case mapped:
			out[i] = int(index)
		case legacy:
			if _, ok := seen[name]; !ok {
				seen[name] = len(seen)
			}
			out[i] = seen[name]
		default:
			out[i] = i
		}
	}
	return out
}

// arrange fills out from a decoded block.
func (l *layout) arrange(header *Header, decoded *tsblock.Block, out *Block) error {
	out.Len, out.Times, out.Columns = decoded.Len, nil, out.Columns[:0]
	if header.HasTime {
		out.Times = decoded.Time.Int64s
	}
	for i, source := range l.sources {
		if source >= len(decoded.Columns) {
			return fmt.Errorf("%w: the column %s is missing", tsblock.ErrCorrupt, header.Names[i])
		}
		col := &decoded.Time
		if source != timeSource {
			col = &decoded.Columns[source]
		}
		typed, ok := retype(col, header.Types[i])
		if !ok {
			return fmt.Errorf("%w: the column %s is announced as %s and sent as %s",
				tsblock.ErrCorrupt, header.Names[i], header.Types[i], col.Type)
		}
		if slices.Contains(l.objects, i) {
			typed = objectSizes(typed)
		}
		out.Columns = append(out.Columns, typed)
	}
	return nil
}

// retype gives a column the header's type. Blocks know only how values are
// stored, and a column of nulls comes in any type.
func retype(col *column.Column, t column.Type) (column.Column, bool) {
	out := *col
	out.Type = t
	switch {
	case tsblock.Storage(col.Type) == tsblock.Storage(t):
		return out, true
	case col.Nulls != nil && !slices.Contains(col.Nulls, false):
		return column.Nulls(t, col.Len()), true
	case t == column.Double && col.Type.Numeric():
		out = column.Column{Type: t, Nulls: col.Nulls, Float64s: make([]float64, col.Len())}
		for i := range out.Float64s {
			out.Float64s[i] = col.Number(i)
		}
		return out, true
	case t == column.Int64 && col.Type == column.Int32:
		out = column.Column{Type: t, Nulls: col.Nulls, Int64s: make([]int64, col.Len())}
		for i, value := range col.Int32s {
			out.Int64s[i] = int64(value)
		}
		return out, true
	}
	return out, false
}
