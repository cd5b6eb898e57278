package read

import (
	"context"
	"sync"
	"sync/atomic"
)

const (
	// smallAnswer is the size in bytes up to which a query needs no place.
	smallAnswer = 4 << 20
	// places is how many large answers a data source builds at once.
	places = 4
	// maxUnsent is the bytes of finished answers that may wait for Grafana before no new large one starts.
	maxUnsent = 64 << 20
)

// Budget bounds a data source's memory: each answer is bounded by maxValues,
// and only a few large ones are built at once. The others wait their turn.
type Budget struct {
	maxValues int64
	requests  atomic.Uint64

	mu            sync.Mutex
	taken, unsent int
	// held is the bytes of results that wait for the other queries of their request.
	held int
	// queue counts, for each request's number, the statements that wait for a place.
	queue map[uint64]int
	// changed is closed and replaced whenever those who wait should look again.
	changed chan struct{}
}

// NewBudget returns a budget for answers of up to maxValues.
func NewBudget(maxValues int64) *Budget {
	return &Budget{maxValues: maxValues, queue: map[uint64]int{}, changed: make(chan struct{})}
}

// Sending counts a finished answer until sent is called, which may be more than once.
func (b *Budget) Sending(bytes int) (sent func()) {
	b.change(0, bytes)
	return sync.OnceFunc(func() { b.change(0, -bytes) })
}

func (b *Budget) change(taken, unsent int) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.taken += taken
	b.unsent += unsent
	b.wake()
}

func (b *Budget) wake() {
	close(b.changed)
	b.changed = make(chan struct{})
}

// takePlace returns nil once the query has its one place, and else a channel to wait on.
func (r *Reader) takePlace() <-chan struct{} {
	b := r.budget
	b.mu.Lock()
	defer b.mu.Unlock()
	if r.placed.Load() {
		return nil
	}
	if b.taken >= places || b.unsent > maxUnsent {
		return b.changed
	}
	for waiting := range b.queue {
		if waiting < r.request {
			return b.changed
		}
	}
	b.taken++
	r.placed.Store(true)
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

func (r *Reader) awaitPlace(ctx context.Context) error {
	defer r.budget.enqueue(r.request)()
	for changed := r.takePlace(); changed != nil; changed = r.takePlace() {
		select {
		case <-changed:
		case <-ctx.Done():
			return context.Cause(ctx)
		}
	}
	return nil
}

// Close gives up the query's place. No statement may be running.
func (r *Reader) Close() {
	if r.placed.Load() {
		r.budget.change(-1, 0)
	}
}
