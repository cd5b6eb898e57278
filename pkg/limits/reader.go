package limits

import (
	"context"
	"errors"
	"sync/atomic"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
)

// Reader runs the statements of one query. They may run side by side.
type Reader struct {
	Client *iotdb.Client
	Traits iotdb.Traits

	budget       *Budget
	request      uint64
	maxValues    int64
	values, text atomic.Int64
	hasSlot      atomic.Bool
}

// Reader starts a query. Close it when the result is complete.
func (b *Budget) Reader(ctx context.Context, client *iotdb.Client, traits iotdb.Traits) *Reader {
	return &Reader{Client: client, Traits: traits, budget: b, request: b.requestNumber(ctx), maxValues: b.maxValues}
}

// Within runs work under a lower limit on values, while nothing else uses the reader. If work fails, what it has
// counted is given back, so that the query can try another way.
func (r *Reader) Within(maxValues int64, work func() error) error {
	usual, values, text := r.maxValues, r.values.Load(), r.text.Load()
	r.maxValues = min(usual, maxValues)
	err := work()
	r.maxValues = usual
	if err != nil {
		r.values.Store(values)
		r.text.Store(text)
	}
	return err
}

// Stream runs a statement that has passed the read-only check. consume tells the
// Usage what it keeps. It may be called again from the start, with a new Usage.
func (r *Reader) Stream(ctx context.Context, statement iotdb.Statement, consume func(*iotdb.Rows, *Usage) error) error {
	usage := &Usage{reader: r}
	for {
		err := r.Client.Read(ctx, statement, func(rows *iotdb.Rows) error {
			usage.Release()
			return consume(rows, usage)
		})
		if !errors.Is(err, errNoSlot) {
			return err
		}
		if err := r.waitForSlot(ctx); err != nil {
			return err
		}
	}
}
