package iotdb

import (
	"context"
	"errors"
	"slices"
	"time"
)

const (
	// redispatchPause is how long a DataNode waits before it plans a query again that it could not hand to a peer.
	redispatchPause = 2 * time.Second
	// routingSettles covers the time for which a cluster still hands work to a dead node. It is under clusterPatience.
	routingSettles = 40 * time.Second
)

var errRedispatched = errors.New("the server may have planned the query twice")

// mayBeRedispatched reports whether a first reply cannot be trusted. A tree-model
// query that a DataNode plans again has lost its time condition, and answers with
// points from outside the range. Only the pause before the reply tells.
func (c *Client) mayBeRedispatched(ctx context.Context, statement Statement, sent time.Time) bool {
	if statement.Model == Table || len(c.connector.nodes) < 2 || time.Since(sent) < redispatchPause {
		return false
	}
	c.Nodes(ctx) // Finds a node that has only just died.
	return slices.ContainsFunc(c.connector.nodes, func(n *node) bool { return n.fellSince(sent.Add(-routingSettles)) })
}
