package limits

import (
	"context"
	"sync"
	"sync/atomic"
)

const (
	// smallResult is the size in bytes up to which a query needs no slot.
	smallResult = 4 << 20
	// maxSlots is how many large results a data source builds at once.
	maxSlots = 4
	// maxUnsent is the bytes of finished results that may wait for Grafana before no new large one starts.
	maxUnsent = 64 << 20
)

// Budget bounds a data source's memory: each result is bounded by maxValues,
// and only a few large ones are built at once. The others wait their turn.
type Budget struct {
	maxValues int64
	requests  atomic.Uint64

	mu                sync.Mutex
	usedSlots, unsent int
	// held is the bytes of results that wait for the other queries of their request.
	held int
	// queue counts, for each request's number, the statements that wait for a slot.
	queue map[uint64]int
	// changed is closed and replaced whenever those who wait should look again.
	changed chan struct{}
}

// NewBudget returns a budget for results of up to maxValues.
func NewBudget(maxValues int64) *Budget {
	return &Budget{maxValues: maxValues, queue: map[uint64]int{}, changed: make(chan struct{})}
}

// Sending counts a finished result until sent is called, which may be more than once.
func (b *Budget) Sending(bytes int) (sent func()) {
	b.change(0, bytes)
	return sync.OnceFunc(func() { b.change(0, -bytes) })
}

func (b *Budget) change(usedSlots, unsent int) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.usedSlots += usedSlots
	b.unsent += unsent
	b.wake()
}

func (b *Budget) wake() {
	close(b.changed)
	b.changed = make(chan struct{})
}

// tryAcquireSlot returns nil once the query has its one slot, and else a channel to wait on.
func (r *Reader) tryAcquireSlot() <-chan struct{} {
	b := r.budget
	b.mu.Lock()
	defer b.mu.Unlock()
	if r.hasSlot.Load() {
		return nil
	}
	if b.usedSlots >= maxSlots || b.unsent > maxUnsent {
		return b.changed
	}
	for waiting := range b.queue {
		if waiting < r.request {
			return b.changed
		}
	}
	b.usedSlots++
	r.hasSlot.Store(true)
	b.wake() // The query's other statements may be waiting too.
	return nil
}

// enqueue lets a request go before later ones, until leave is called.
func (b *Budget) enqueue(request uint64) (leave func()) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.queue[request]++
	return func() {
		b.mu.Lock()
		defer b.mu.Unlock()
		b.queue[request]--
		if b.queue[request] == 0 {
			delete(b.queue, request)
			b.wake()
		}
	}
}

func (r *Reader) waitForSlot(ctx context.Context) error {
	defer r.budget.enqueue(r.request)()
	for changed := r.tryAcquireSlot(); changed != nil; changed = r.tryAcquireSlot() {
		select {
		case <-changed:
		case <-ctx.Done():
			return context.Cause(ctx)
		}
	}
	return nil
}

// Close gives up the query's slot. No statement may be running.
func (r *Reader) Close() {
	if r.hasSlot.Load() {
		r.budget.change(-1, 0)
	}
}
