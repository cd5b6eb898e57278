package read

import (
	"context"
	"errors"
	"io"
	"sync/atomic"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
)

// Reader runs the statements of one query. They may run side by side.
type Reader struct {
	Client *iotdb.Client
	Traits iotdb.Traits

	budget       *Budget
	request      uint64
	values, text atomic.Int64
	placed       atomic.Bool
}

// Reader starts a query. Close it when the answer is complete.
func (b *Budget) Reader(ctx context.Context, client *iotdb.Client, traits iotdb.Traits) *Reader {
	return &Reader{Client: client, Traits: traits, budget: b, request: b.requestNumber(ctx)}
}

// Stream runs a statement that has passed the read-only check. consume tells the
// tally what it keeps. It may be called again from the start, with a new tally.
func (r *Reader) Stream(ctx context.Context, statement iotdb.Statement, consume func(*iotdb.Rows, *Tally) error) error {
	tally := &Tally{reader: r}
	for {
		err := r.Client.Read(ctx, statement, func(rows *iotdb.Rows) error {
			tally.Return()
			return consume(rows, tally)
		})
		if !errors.Is(err, errNoPlace) {
			return err
		}
		if err := r.awaitPlace(ctx); err != nil {
			return err
		}
	}
}

// EachBlock calls visit for each block of a result.
func EachBlock(rows *iotdb.Rows, visit func(*iotdb.Block) error) error {
	for {
		block, err := rows.Next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil {
			err = visit(block)
		}
		if err != nil {
			return err
		}
	}
}

// TextSize returns the bytes of text in rows [from, to) of a column.
func TextSize(values *column.Column, from, to int) int {
	size := 0
	if len(values.Strings) > 0 {
		for _, text := range values.Strings[from:to] {
			size += len(text)
		}
	}
	return size
}
