package iotdb

import (
	"context"
	"math"
	"slices"
	"sync"
	"time"
)

const (
	upkeepEvery = 2 * time.Second
	idleLife    = 5 * time.Minute
	// When a call stays unanswered this long, all nodes are asked whether they live: it may wait for any of them.
	suspiciousSilence = 2 * time.Second
)

// keepUp does what no query should wait for.
func (c *Client) keepUp(ctx context.Context) {
	for sleep(ctx, upkeepEvery) {
		c.pool.evict(func(s *session) bool { return time.Since(s.heard) > idleLife || !s.node.trusts(s) })
		if len(c.connector.nodes) > 1 && c.connector.proven.Load() && c.connector.sessions() > 0 {
			c.checkNodes(ctx)
			c.rescueStranded()
			c.rebalance()
		}
	}
}

// checkNodes takes dead nodes back, and moves reads off a node that went silent.
func (c *Client) checkNodes(ctx context.Context) {
	suspicious := slices.ContainsFunc(c.connector.nodes, func(n *node) bool { return n.silence() > suspiciousSilence })
	var visits sync.WaitGroup
	for _, n := range c.connector.nodes {
		if _, down := n.load(); !down && !suspicious {
			continue
		}
		visits.Go(func() {
			err := c.connector.probe(ctx, n)
			switch {
			case err == nil || ctx.Err() != nil:
			case err.Kind == Login:
				c.connector.record(err)
			case err.Kind == Unreachable && c.connector.anyUp():
				n.cut()
			}
		})
	}
	visits.Wait()
}

// rebalance closes idle sessions on crowded nodes. Their successors open on the emptiest.
func (c *Client) rebalance() {
	total, up, fewest := 0, 0, math.MaxInt
	loads := map[*node]int{}
	for _, n := range c.connector.nodes {
		if sessions, down := n.load(); !down {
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

func (c *connector) probe(ctx context.Context, n *node) *Error {
	s, err := c.visit(ctx, n, Statement{}.state(), passOverAfter)
	if err == nil {
		s.close()
	}
	return err
}

func (c *connector) sessions() (total int) {
	for _, n := range c.nodes {
		sessions, _ := n.load()
		total += sessions
	}
	return total
}

func (c *connector) anyUp() bool {
	for _, n := range c.nodes {
		if _, down := n.load(); !down {
			return true
		}
	}
	return false
}
