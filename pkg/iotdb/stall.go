package iotdb

import (
	"context"
	"errors"
	"time"
)

// When a DataNode dies, a query that another node coordinates may wait for the
// dead node's share until its timeout, although replicas could serve it. So a
// read that was running when a node failed, and has heard nothing for a while, is
// run again. A read that was merely slow loses its progress, at most twice.
const (
	stalledAfter = 3 * time.Second
	maxStalls    = 2
)

var errStalled = errors.New("stalled")

// watchedRead is a running read that is canceled if it stalls.
type watchedRead struct {
	session *session
	started time.Time
	cancel  context.CancelCauseFunc
}

// watchForStall returns a context that ends with errStalled if the read seems to wait for a dead node.
func (c *Client) watchForStall(ctx context.Context, s *session) (_ context.Context, done func()) {
	ctx, cancel := context.WithCancelCause(ctx)
	read := &watchedRead{session: s, started: time.Now(), cancel: cancel}
	c.watchedReads.Store(read, nil)
	return ctx, func() {
		c.watchedReads.Delete(read)
		cancel(nil)
	}
}

func (c *Client) cancelStalledReads() {
	for key := range c.watchedReads.Range {
		read := key.(*watchedRead)
		if read.session.conn.Silence() > stalledAfter && c.connector.health.nodeFailedSince(read.started) {
			read.cancel(errStalled)
		}
	}
}
