package limits

import (
	"cmp"
	"context"
	"errors"
	"sync/atomic"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// errNoSlot ends a read whose answer grew large while all slots were
// taken. Waiting with a session in hand could starve those who have a slot.
var errNoSlot = errors.New("no slot for a large result")

// IsWaitingForMemory reports whether err makes a read wait for a slot and run again. What it read must be dropped.
func IsWaitingForMemory(err error) bool { return errors.Is(err, errNoSlot) }

// counter is the values and the bytes of text in memory.
type counter struct{ values, text atomic.Int64 }

// Usage counts what one piece of work keeps in memory, before it does so. It is not safe for concurrent use.
type Usage struct {
	ctx          context.Context
	reader       *Reader
	counter      *counter
	values, text int64
}

// Result returns a usage for a part of the result.
func (r *Reader) Result(ctx context.Context) *Usage {
	return &Usage{ctx: ctx, reader: r, counter: &r.result}
}

// Scratch returns a usage for what the result is made from. That has the same limits as the result, but apart from it.
func (r *Reader) Scratch(ctx context.Context) *Usage {
	return &Usage{ctx: ctx, reader: r, counter: &r.scratch}
}

// Err says that the query has been canceled or has timed out.
func (u *Usage) Err() error { return u.ctx.Err() }

// Add counts values and bytes of text, or with negative numbers gives them back. An error must end the work.
func (u *Usage) Add(values, text int) error {
	u.values += int64(values)
	u.text += int64(text)
	r := u.reader
	allValues, allText := u.counter.values.Add(int64(values)), u.counter.text.Add(int64(text))
	if err := cmp.Or(frames.CheckText(allText), r.CheckValues(allValues)); err != nil {
		return err
	}
	if allValues*valueSize+allText > smallResult && !r.hasSlot.Load() && r.tryAcquireSlot() != nil {
		return errNoSlot
	}
	return u.Err()
}

// Release gives back all that was counted.
func (u *Usage) Release() {
	u.counter.values.Add(-u.values)
	u.counter.text.Add(-u.text)
	u.values, u.text = 0, 0
}

// Reserve counts values of the result that are about to be made outside any statement, and waits for a slot if it must.
func (r *Reader) Reserve(ctx context.Context, values int64) error {
	if err := r.CheckValues(values); err != nil {
		return err
	}
	err := r.Result(ctx).Add(int(values), 0)
	if errors.Is(err, errNoSlot) {
		return r.waitForSlot(ctx)
	}
	return err
}

// ReserveEmptyCells is Reserve for the empty cells of a table, which are no values but take the memory of one.
func (r *Reader) ReserveEmptyCells(ctx context.Context, cells int64) error {
	if most := int64(r.budget.waitingLimit() / valueSize); cells > most {
		return messages.TooManyEmptyCells.With(most)
	}
	if cells*valueSize > smallResult {
		return r.waitForSlot(ctx)
	}
	return ctx.Err()
}

// Attempt runs all of a query's work. If that grows large while no slot is free, it waits for one and starts again.
func (r *Reader) Attempt(ctx context.Context, work func() error) error {
	for {
		if err := work(); !errors.Is(err, errNoSlot) {
			return err
		}
		r.forget()
		if err := r.waitForSlot(ctx); err != nil {
			return err
		}
	}
}

func (r *Reader) forget() { r.result, r.scratch = counter{}, counter{} }
