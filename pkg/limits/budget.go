package limits

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
)

const (
	// smallResult is the size in bytes up to which a query needs no slot.
	smallResult = 4 << 20
	// maxSlots is how many large results a data source builds at once.
	maxSlots = 4
	// laneSlots is how many of them panels may take, and how many rules may. That leaves one for the others.
	laneSlots = maxSlots - 1
	// maxUnsent is the bytes of a lane's finished results that may wait for Grafana before it starts no new large one.
	maxUnsent = 64 << 20
)

// ErrStillWaiting marks the end of a context that came while its query waited for a slot.
var ErrStillWaiting = errors.New("while waiting for other large queries")

// Budget bounds a data source's memory: each result is bounded by maxValues,
// and only a few large ones are built at once. The others wait their turn.
type Budget struct {
	maxValues int64
	requests  atomic.Uint64

	mu    sync.Mutex
	lanes [iotdb.Lanes]lane
	// held is the bytes of results that wait for the other queries of their request.
	held int
	// changed is closed and replaced whenever those who wait should look again.
	changed chan struct{}
}

// lane is the part of a budget that panels use, or that rules do.
type lane struct {
	usedSlots, unsent int
	// queue counts, for each request's number, the statements that wait for a slot.
	queue map[uint64]int
}

func (l *lane) hasRoom() bool { return l.usedSlots < laneSlots && l.unsent <= maxUnsent }

// NewBudget returns a budget for results of up to maxValues.
func NewBudget(maxValues int64) *Budget {
	b := &Budget{maxValues: maxValues, changed: make(chan struct{})}
	for i := range b.lanes {
		b.lanes[i].queue = map[uint64]int{}
	}
	return b
}

// Sending counts a finished result until sent is called, which may be more than once.
func (b *Budget) Sending(in iotdb.Lane, bytes int) (sent func()) {
	b.change(&b.lanes[in], 0, bytes)
	return sync.OnceFunc(func() { b.change(&b.lanes[in], 0, -bytes) })
}

func (b *Budget) change(l *lane, usedSlots, unsent int) {
	b.mu.Lock()
	defer b.mu.Unlock()
	l.usedSlots += usedSlots
	l.unsent += unsent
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
	if !r.isNext() {
		return b.changed
	}
	r.lane.usedSlots++
	r.hasSlot.Store(true)
	b.wake() // The query's other statements may be waiting too.
	return nil
}

// isNext reports whether a slot is free for the query. Rules go before panels, and older requests before newer ones.
func (r *Reader) isNext() bool {
	panels, rules := &r.budget.lanes[iotdb.Panels], &r.budget.lanes[iotdb.Rules]
	if panels.usedSlots+rules.usedSlots >= maxSlots || !r.lane.hasRoom() {
		return false
	}
	if r.lane == panels && len(rules.queue) > 0 && rules.hasRoom() {
		return false
	}
	for waiting := range r.lane.queue {
		if waiting < r.request {
			return false
		}
	}
	return true
}

// enqueue lets the query's request go before later ones, until leave is called.
func (r *Reader) enqueue() (leave func()) {
	b, queue := r.budget, r.lane.queue
	b.mu.Lock()
	defer b.mu.Unlock()
	queue[r.request]++
	return func() {
		b.mu.Lock()
		defer b.mu.Unlock()
		queue[r.request]--
		if queue[r.request] == 0 {
			delete(queue, r.request)
			b.wake()
		}
	}
}

func (r *Reader) waitForSlot(ctx context.Context) error {
	defer r.enqueue()()
	for changed := r.tryAcquireSlot(); changed != nil; changed = r.tryAcquireSlot() {
		select {
		case <-changed:
		case <-ctx.Done():
			return fmt.Errorf("%w %w", ctx.Err(), ErrStillWaiting)
		}
	}
	return nil
}

// Close gives up the query's slot. No statement may be running.
func (r *Reader) Close() {
	if r.hasSlot.Load() {
		r.budget.change(r.lane, -1, 0)
	}
}
