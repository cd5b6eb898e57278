package limits

import (
	"context"
	"errors"
	"math"
	"sync/atomic"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
)

// Reader runs the statements of one query. They may run side by side.
type Reader struct {
	Client *iotdb.Client
	Traits iotdb.Traits

	budget          *Budget
	lane            *lane
	request         uint64
	maxValues       int64
	result, scratch counter
	hasSlot         atomic.Bool
}

// Reader starts a query. Close it when the result is complete.
func (b *Budget) Reader(ctx context.Context, client *iotdb.Client, traits iotdb.Traits) *Reader {
	return &Reader{
		Client: client, Traits: traits,
		budget: b, lane: &b.lanes[iotdb.LaneOf(ctx)], request: b.requestNumber(ctx), maxValues: b.maxValues,
	}
}

// Unlimited returns a reader without a server, for work on made-up points that no data source should wait for.
func Unlimited(ctx context.Context, traits iotdb.Traits) *Reader {
	return NewBudget(math.MaxInt32).Reader(ctx, nil, traits)
}

// Within runs work under a lower limit on values, before anything else uses the reader. If work fails, what it has
// counted is given back, so that the query can try another way.
func (r *Reader) Within(maxValues int64, work func() error) error {
	usual := r.maxValues
	r.maxValues = min(usual, maxValues)
	err := work()
	r.maxValues = usual
	if err != nil {
		r.forget()
	}
	return err
}

// Stream runs a statement that has passed the read-only check. consume tells the
// Usage what it keeps. It may be called again from the start, with a new Usage.
func (r *Reader) Stream(ctx context.Context, statement iotdb.Statement, consume func(*iotdb.Rows, *Usage) error) error {
	usage := r.Result(ctx)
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
