package iotdb

import (
	"context"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// A refused login is not tried again for a while, which doubles each time.
const (
	firstLoginPause = 2 * time.Second
	maxLoginPause   = 30 * time.Second
)

// loginGate is the back-off that every login obeys. Until a login has worked, they pass it one at a time.
type loginGate struct {
	turn chan struct{}
	// open is set while the last login worked.
	open atomic.Bool

	mu          sync.Mutex
	refusal     *Error
	pause       time.Duration
	closedUntil time.Time
	// unusable is why no node could be used at the last try. Those who were waiting then share it.
	unusable *Error
}

// waitForLoginGate returns when the caller may log in. It calls leave once it has.
func (c *connector) waitForLoginGate(ctx context.Context) (leave func(), err *Error) {
	g := &c.gate
	if g.open.Load() {
		return func() {}, nil
	}
	g.mu.Lock()
	onArrival := g.unusable
	g.mu.Unlock()

	select {
	case g.turn <- struct{}{}:
	case <-ctx.Done():
		addresses := strings.Join(c.config.Addresses, ", ")
		return nil, connectInterruption(ctx, messages.StillUnreachable.With(addresses))
	}
	if err := g.check(onArrival); err != nil {
		<-g.turn
		return func() {}, err
	}
	if g.open.Load() {
		<-g.turn
		return func() {}, nil
	}
	return func() { <-g.turn }, nil
}

// check returns the refusal whose pause still lasts, or a failure that came after the caller's arrival.
func (g *loginGate) check(onArrival *Error) *Error {
	g.mu.Lock()
	defer g.mu.Unlock()
	if time.Now().Before(g.closedUntil) {
		return g.refusal
	}
	if g.unusable != onArrival {
		return g.unusable
	}
	return nil
}

func (g *loginGate) recordSuccess() {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.open.Store(true)
	g.pause = 0
	g.closedUntil = time.Time{}
	g.unusable = nil
}

func (g *loginGate) recordRefusal(err *Error) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.open.Store(false)
	g.refusal = err
	// Logins that were under way together start one pause.
	if !time.Now().Before(g.closedUntil) {
		g.pause = min(maxLoginPause, max(firstLoginPause, 2*g.pause))
		g.closedUntil = time.Now().Add(g.pause)
	}
}

// recordUnusable leaves the pause as it is, since the failure says nothing of the password.
func (g *loginGate) recordUnusable(err *Error) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.open.Store(false)
	g.unusable = err
}
