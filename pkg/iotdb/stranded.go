package iotdb

import (
	"context"
	"errors"
	"slices"
	"time"
)

// When a DataNode dies, a query that another node coordinates may wait for the
// dead node's share until its timeout, although replicas could serve it. So a
// read that was running when a node fell, and has heard nothing for a while, is
// run again. A read that was merely slow loses its progress, at most twice.
const (
	strandedAfter = 3 * time.Second
	maxRescues    = 2
)

var errStranded = errors.New("stranded")

// flight is a read that can be rescued.
type flight struct {
	session *session
	started time.Time
	cancel  context.CancelCauseFunc
}

// rescuable returns a context that ends with errStranded if the read seems to wait for a dead node.
func (c *Client) rescuable(ctx context.Context, s *session) (_ context.Context, done func()) {
	ctx, cancel := context.WithCancelCause(ctx)
	f := &flight{session: s, started: time.Now(), cancel: cancel}
	c.flights.Store(f, nil)
	return ctx, func() {
		c.flights.Delete(f)
		cancel(nil)
	}
}

// shaken reports whether a cluster may still be adjusting to the loss of a node.
func (c *connector) shaken() bool {
	since := time.Now().Add(-clusterPatience)
	return len(c.nodes) > 1 && slices.ContainsFunc(c.nodes, func(n *node) bool { return n.fellSince(since) })
}

func (c *Client) rescueStranded() {
	for key := range c.flights.Range {
		f := key.(*flight)
		for _, n := range c.connector.nodes {
			if n.fellSince(f.started) && f.session.conn.Silence() > strandedAfter {
				f.cancel(errStranded)
			}
		}
	}
}
