package iotdb

import (
	"context"
	"slices"
	"time"
)

// explainOutages asks the cluster about the addresses that have never answered, if one was first
// missed after since. Unless the cluster shows that they cannot matter, they count as failed nodes.
func (c *Client) explainOutages(ctx context.Context, via *node, since time.Time) {
	health := c.connector.health
	needed := func() bool {
		downSince, _ := health.latest(outageUnexplained)
		return downSince.After(since)
	}
	if !needed() {
		return
	}
	select {
	case c.explaining <- struct{}{}:
		defer func() { <-c.explaining }()
	case <-ctx.Done():
		return
	}
	if !needed() {
		return
	}
	if c.outagesAreHarmless(ctx, via) {
		health.explain(outageHarmless)
	} else if ended(ctx) == nil {
		health.explain(outageFailure)
	}
}

// outagesAreHarmless uses a session of its own, since the reads that wait for it may hold the whole pool.
func (c *Client) outagesAreHarmless(ctx context.Context, via *node) bool {
	ctx, cancel := context.WithTimeout(ctx, connectTimeout)
	defer cancel()
	answering := c.connector.health.answering()
	s, failed := c.connector.connectTo(ctx, via, Statement{}.state())
	if failed != nil {
		return false
	}
	defer s.close()
	// Servers before 1.0 do not plan a query again.
	return s.profile.legacy || s.hasNoReplicas(ctx) || s.allDataNodesAnswer(ctx, answering)
}

// hasNoReplicas reports whether all data is stored once. A query that needs a dead node then
// fails, however often it is planned. Any user may ask this, and sees the databases that it can read.
func (s *session) hasNoReplicas(ctx context.Context) bool {
	factors := s.listColumn(ctx, "show databases", "DataReplicationFactor")
	// A standalone 1.0 server reports 0.
	replicated := func(factor string) bool { return factor != "0" && factor != "1" }
	return len(factors) > 0 && !slices.ContainsFunc(factors, replicated)
}

// allDataNodesAnswer needs an admin's rights. It counts the nodes, because a node that has just died is
// still listed as running, and because the cluster may know its nodes by other addresses than the client.
func (s *session) allDataNodesAnswer(ctx context.Context, answering int) bool {
	statuses := s.listColumn(ctx, "show datanodes", "Status")
	stopped := func(status string) bool { return status != "Running" }
	return len(statuses) > 0 && len(statuses) <= answering && !slices.ContainsFunc(statuses, stopped)
}

// listColumn returns one column of a statement's result as text, or nil if it cannot be read.
func (s *session) listColumn(ctx context.Context, sql, name string) (values []string) {
	err := s.execute(ctx, sql, func(rows *Rows) error {
		index := slices.Index(rows.Names, name)
		return rows.eachRow(func(block *Block, row int) {
			if index >= 0 {
				values = append(values, block.Columns[index].Text(row))
			}
		})
	})
	if err != nil {
		return nil
	}
	return values
}
