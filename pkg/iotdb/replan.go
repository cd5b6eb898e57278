package iotdb

import (
	"context"
	"sync"
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// A DataNode that cannot hand a tree-model query to a dead peer pauses, and plans it again.
// The second plan has lost the time condition, and answers with points from outside the
// range. Only the pause before the reply shows it.
const (
	replanPause = 2 * time.Second
	// routingSettles covers the time for which a cluster still hands work to a dead node.
	// It is under clusterRetryWindow.
	routingSettles = 40 * time.Second
)

// rejectReplanned returns a failure if the first reply, which has just arrived, cannot be trusted.
func (c *Client) rejectReplanned(ctx context.Context, rows *Rows) *attemptError {
	s := rows.session
	if s.state.model == Table || len(c.connector.nodes) < 2 || time.Since(rows.started) < replanPause {
		return nil
	}
	health := c.connector.health
	unsettledSince := rows.started.Add(-routingSettles)
	if !health.nodeFailedSince(unsettledSince) {
		c.probePeers(ctx, s.node)
		c.explainOutages(ctx, s.node, unsettledSince)
	}
	if ended(ctx) != nil {
		return &attemptError{cause: interruption(ctx, messages.TimedOutRunning)}
	}
	downSince, address := health.latest(outageFailure)
	if !downSince.After(unsettledSince) {
		return nil
	}
	cause := failure(Unavailable, nil,
		messages.RoutingUnsettled.With(address, routingSettles.Seconds()))
	return &attemptError{cause: cause, trustedFrom: downSince.Add(routingSettles)}
}

// probePeers finds a node that has only just died.
func (c *Client) probePeers(ctx context.Context, coordinator *node) {
	var probes sync.WaitGroup
	for _, n := range c.connector.nodes {
		state := c.connector.health.state(n)
		// A node that answered this lately was alive when the pause would have begun.
		alive := time.Since(state.lastReplyAt) < replanPause/2
		if n == coordinator || alive || state.status == nodeDown {
			continue
		}
		probes.Go(func() { _ = c.connector.probe(ctx, n) })
	}
	probes.Wait()
}
