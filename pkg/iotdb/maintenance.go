package iotdb

import (
	"context"
	"math"
	"slices"
	"sync"
	"time"
)

const (
	maintenanceInterval = 2 * time.Second
	maxIdleTime         = 5 * time.Minute
	// When a call stays unanswered this long, all nodes are asked whether they live: it may wait for any of them.
	suspiciousSilence = 2 * time.Second
)

// runMaintenance closes idle sessions and checks the nodes in the background.
func (c *Client) runMaintenance(ctx context.Context) {
	for sleep(ctx, maintenanceInterval) {
		c.pool.evict(func(s *session) bool { return time.Since(s.lastReplyAt) > maxIdleTime || s.stale() })
		if len(c.connector.nodes) > 1 && c.connector.sessions() > 0 {
			c.checkNodes(ctx)
			c.cancelStalledReads()
			c.rebalance()
		}
	}
}

// checkNodes takes dead nodes back, and moves reads off a node that went silent.
func (c *Client) checkNodes(ctx context.Context) {
	suspicious := slices.ContainsFunc(c.connector.nodes, func(n *node) bool { return n.silence() > suspiciousSilence })
	health := c.connector.health
	var probes sync.WaitGroup
	for _, n := range c.connector.nodes {
		if !suspicious && !health.needsProbe(n) {
			continue
		}
		probes.Go(func() {
			err := c.connector.probe(ctx, n)
			if err != nil && err.Kind == Unreachable && health.answering() > 0 {
				n.closeSockets()
			}
		})
	}
	probes.Wait()
}

// rebalance closes idle sessions on crowded nodes. Their successors open on the emptiest.
func (c *Client) rebalance() {
	total, up, fewest := 0, 0, math.MaxInt
	loads := map[*node]int{}
	for _, n := range c.connector.nodes {
		if !c.connector.health.isDown(n) {
			sessions := n.load()
			loads[n] = sessions
			total, up, fewest = total+sessions, up+1, min(fewest, sessions)
		}
	}
	c.pool.evict(func(s *session) bool {
		if load := loads[s.node]; load-1 <= fewest || load*up <= total {
			return false
		}
		loads[s.node]--
		return true
	})
}
