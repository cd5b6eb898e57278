package iotdb

import (
	"context"
	"errors"
	"fmt"
	"io"
	"sync"
	"time"

	"github.com/apache/iotdb-client-go/v2/rpc"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb/tsblock"
)

// decoders keeps the memory of decoded columns from one query to the next.
var decoders = sync.Pool{New: func() any { return new(tsblock.Block) }}

// Rows is a result being read. It is valid only inside consume.
type Rows struct {
	Header
	// HasResult is false for a statement that returns no table at all, such as a write.
	HasResult bool

	ctx     context.Context
	session *session
	sql     string
	started time.Time
	layout  layout
	queryID int64

	page    page
	decoded *tsblock.Block
	block   Block

	// sent: the statement has gone out. opened: its first reply was read. finished: so was its last.
	sent, opened, finished bool
	changedState           bool
	rows, bytes            int64
	err                    *Error
}

// page is the part of a reply that is not decoded yet. It points into the connection's buffer.
type page struct {
	blocks    [][]byte
	dataSet   *rpc.TSQueryDataSet
	unaligned *rpc.TSQueryNonAlignDataSet
	column    int // the next of unaligned
}

// run executes the statement and calls consume. A failure of the statement is also left in r.err.
func (r *Rows) run(ctx context.Context, statement Statement, call callKind, consume func(*Rows) error) error {
	r.ctx = ctx
	defer r.session.conn.Watch(ctx)()
	if r.err = r.session.prepare(ctx, statement.state().zone); r.err == nil {
		r.err = r.open(call, firstPageRows(statement.Width))
	}
	if r.err != nil {
		return r.err
	}
	r.decoded = decoders.Get().(*tsblock.Block)
	defer decoders.Put(r.decoded)
	err := consume(r)
	if r.err != nil {
		return r.err
	}
	return err
}

// Next returns the next block, which has at least one row, or io.EOF. The
// server prepares the following page while the caller works on this one.
func (r *Rows) Next() (*Block, error) {
	for r.err == nil {
		found, err := r.decodeNext()
		switch {
		case err != nil:
			r.err = corrupt(err)
		case found && r.block.Len > 0:
			r.rows += int64(r.block.Len)
			return &r.block, nil
		case found:
		case r.finished:
			return nil, io.EOF
		default:
			r.err = r.nextPage()
		}
	}
	return nil, r.err
}

func (r *Rows) decodeNext() (found bool, err error) {
	switch p := &r.page; {
	case len(p.blocks) > 0:
		err = r.decoded.Decode(p.blocks[0])
		p.blocks = p.blocks[1:]
	case p.dataSet != nil:
		err = r.decoded.DecodeDataSet(r.layout.sent, p.dataSet.Time, p.dataSet.ValueList, p.dataSet.BitmapList)
		p.dataSet = nil
	case p.unaligned != nil && p.column < len(p.unaligned.TimeList):
		p.column++
		return true, r.decodeUnaligned(p.unaligned, p.column-1)
	default:
		return false, nil
	}
	if r.block.Len = 0; err != nil || r.decoded.Len == 0 {
		return true, err
	}
	return true, r.layout.arrange(&r.Header, r.decoded, &r.block)
}

// decodeUnaligned gives each series of DISABLE ALIGN rows of its own, in which the other series are null.
func (r *Rows) decodeUnaligned(set *rpc.TSQueryNonAlignDataSet, source int) error {
	if len(set.TimeList) != len(r.layout.sent) || len(set.ValueList) != len(r.layout.sent) {
		return fmt.Errorf("%w: %d columns are announced and %d are sent", tsblock.ErrCorrupt, len(r.layout.sent),
			len(set.TimeList))
	}
	if err := r.decoded.DecodeSeries(r.layout.sent[source], set.TimeList[source], set.ValueList[source]); err != nil {
		return err
	}
	r.block = Block{Len: r.decoded.Len, Times: r.decoded.Time.Int64s, Columns: r.block.Columns[:0]}
	for i, from := range r.layout.sources {
		if from == source {
			r.block.Columns = append(r.block.Columns, r.decoded.Columns[0])
		} else {
			r.block.Columns = append(r.block.Columns, column.Nulls(r.Types[i], r.block.Len))
		}
	}
	return nil
}

// EachBlock calls visit for each remaining block.
func (r *Rows) EachBlock(visit func(*Block) error) error {
	for {
		block, err := r.Next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		if err := visit(block); err != nil {
			return err
		}
	}
}

// eachRow is for the client's own small results.
func (r *Rows) eachRow(visit func(block *Block, row int)) error {
	return r.EachBlock(func(block *Block) error {
		for row := range block.Len {
			visit(block, row)
		}
		return nil
	})
}
