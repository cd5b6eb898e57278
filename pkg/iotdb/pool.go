package iotdb

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/jackc/puddle/v2"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// slot is the right to one connection. It is empty until a statement needs it.
type slot struct{ session *session }

func (s *slot) empty() {
	if s.session != nil {
		s.session.close()
		s.session = nil
	}
}

// What it costs to make a slot ready, from least to most. An empty slot is
// filled before a session is changed, so that dashboards in several zones and
// models each keep sessions of their own.
const (
	costNone = iota
	costStale
	costEmpty
	costZone
	costLogin
)

func (s *slot) cost(want state) int {
	switch {
	case s.session == nil:
		return costEmpty
	case s.session.stale():
		return costStale
	case s.session.state == want:
		return costNone
	case s.session.state.model == want.model && s.session.state.database == want.database:
		return costZone
	default:
		return costLogin
	}
}

// pool hands out slots. Queries also need a place in two semaphores. querySlots is smaller than the pool, so that
// interactive statements find a slot or are first in line for one. A lane is smaller still, which does the same for
// the other lane.
type pool struct {
	slots      *puddle.Pool[*slot]
	querySlots chan struct{}
	laneSlots  [Lanes]chan struct{}
	waiting    atomic.Int64
	closed     atomic.Bool
	// picking keeps two goroutines from each seeing half of the idle slots.
	picking sync.Mutex
}

func newPool(size int) *pool {
	reserve := 0
	if size >= 4 {
		reserve = (size + 7) / 8
	}
	// Neither call can fail: the size is positive and the constructor does no I/O.
	slots, _ := puddle.NewPool(&puddle.Config[*slot]{
		Constructor: func(context.Context) (*slot, error) { return &slot{}, nil },
		Destructor:  (*slot).empty,
		MaxSize:     int32(size),
	})
	for range size {
		_ = slots.CreateResource(context.Background())
	}
	p := &pool{slots: slots, querySlots: make(chan struct{}, size-reserve)}
	for lane := range p.laneSlots {
		p.laneSlots[lane] = make(chan struct{}, size-2*reserve)
	}
	return p
}

// lease is a slot in use.
type lease struct {
	*slot
	pool     *pool
	resource *puddle.Resource[*slot]
	// entered holds the semaphores in which the lease has a place.
	entered []chan struct{}
}

// enterAll waits for a place in the query's share, then in its lane, and then among all queries.
func (l *lease) enterAll(ctx context.Context) bool {
	own := shareOf(ctx)
	for _, semaphore := range []chan struct{}{own.slots, l.pool.laneSlots[own.lane], l.pool.querySlots} {
		if semaphore == nil {
			continue
		}
		select {
		case semaphore <- struct{}{}:
			l.entered = append(l.entered, semaphore)
		case <-ctx.Done():
			l.leaveAll()
			return false
		}
	}
	return true
}

func (p *pool) acquire(ctx context.Context, want state, interactive bool) (*lease, *Error) {
	p.waiting.Add(1)
	defer p.waiting.Add(-1)
	l := &lease{pool: p}
	if !interactive && !l.enterAll(ctx) {
		return nil, interruption(ctx, messages.TimedOutQueued)
	}
	if l.resource = p.pick(want); l.resource == nil {
		var err error
		if l.resource, err = p.slots.Acquire(ctx); err != nil {
			l.leaveAll()
			return nil, interruption(ctx, messages.TimedOutQueued)
		}
	}
	l.slot = l.resource.Value()
	if cost := l.cost(want); cost == costStale || cost == costLogin {
		l.empty()
	}
	return l, nil
}

// pick takes the idle slot that is cheapest to make ready. Among equals it
// takes the one used last, which lets the others expire.
func (p *pool) pick(want state) (best *puddle.Resource[*slot]) {
	p.picking.Lock()
	defer p.picking.Unlock()
	idle := p.slots.AcquireAllIdle()
	least := costLogin + 1
	for _, r := range idle {
		cost := r.Value().cost(want)
		bothReady := cost == costNone && least == costNone
		if cost < least || (bothReady && r.Value().session.lastReplyAt.After(best.Value().session.lastReplyAt)) {
			best, least = r, cost
		}
	}
	for _, r := range idle {
		if r != best {
			r.ReleaseUnused()
		}
	}
	return best
}

// evict closes the idle sessions that unwanted names.
func (p *pool) evict(unwanted func(*session) bool) {
	var evicted []*session
	p.picking.Lock()
	for _, r := range p.slots.AcquireAllIdle() {
		if s := r.Value(); s.session != nil && unwanted(s.session) {
			evicted, s.session = append(evicted, s.session), nil
		}
		r.ReleaseUnused()
	}
	p.picking.Unlock()
	for _, s := range evicted {
		s.close()
	}
}

func (p *pool) drain() {
	p.closed.Store(true)
	p.evict(func(*session) bool { return true })
}

func (l *lease) release() {
	if l.session != nil {
		l.session.conn.Release()
	}
	l.resource.Release()
	l.leaveAll()
	if l.pool.closed.Load() {
		l.pool.drain()
	}
}

func (l *lease) leaveAll() {
	// The widest comes first, so that it goes to one who waits there, and not to the next of this lane.
	for _, semaphore := range slices.Backward(l.entered) {
		<-semaphore
	}
}
