package iotdb

import (
	"context"
	"time"
)

const (
	// Most abandoned calls end by themselves within this time, and their session is kept.
	killAfter = 50 * time.Millisecond
	// After this, the socket of an abandoned call is closed.
	abandonAfter = 3 * time.Second
)

// releaseLease returns a lease once the server is done with its query. The caller waits for none of it.
func (c *Client) releaseLease(l *lease, rows *Rows) {
	s := l.session
	switch {
	case rows.err != nil && rows.err.lost:
		if rows.err.Kind == Unreachable {
			s.node.invalidateSessions()
		}
		l.empty()
	case s.conn.Pending() && !rows.finished, !rows.sent && rows.err != nil:
		if rows.err != nil && rows.err.Kind == Timeout {
			// The silence may be the network's, and then the idle sessions are dead too.
			s.node.invalidateSessions()
		}
		go func() {
			defer l.release()
			if !c.abandon(rows) {
				l.empty()
			}
		}()
		return
	case rows.changedState, rows.err != nil && rows.err.Kind == Unavailable && len(c.connector.nodes) > 1:
		l.empty()
	default:
		s.markAlive()
	}
	l.release()
}

// abandon stops a query whose reader has left, and reports whether its session can be used again.
func (c *Client) abandon(rows *Rows) bool {
	s := rows.session
	if !rows.sent {
		// The session was being prepared, and its state is not known.
		return false
	}
	ctx, cancel := context.WithTimeout(context.Background(), abandonAfter)
	defer cancel()
	defer s.conn.Watch(ctx)()

	answered, stopKiller := context.WithCancel(ctx)
	killed := make(chan struct{})
	go func() {
		defer close(killed)
		c.killer.kill(ctx, answered, rows)
	}()
	err := rows.receiveAbandoned(ctx)
	stopKiller()
	<-killed
	if err != nil {
		return false
	}
	s.markAlive()
	return true
}
