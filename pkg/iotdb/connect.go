package iotdb

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

const (
	// connectTimeout bounds the connection and the login. A node with others
	// behind it in the list gets less.
	connectTimeout = 10 * time.Second
	passOverAfter  = 3 * time.Second

	// A refused login is not tried again for a while, which doubles each time:
	// servers lock the account.
	firstLoginPause = 2 * time.Second
	maxLoginPause   = 30 * time.Second
)

// connector opens sessions: on the node with the fewest, and never in a storm of bad logins.
type connector struct {
	config *Config
	nodes  []*node
	// profile is that of the node last logged in to.
	profile atomic.Pointer[profile]

	// Until a login has worked, logins pass the gate one at a time.
	gate   chan struct{}
	proven atomic.Bool

	mu       sync.Mutex
	turn     int
	failure  *Error
	failedAt time.Time
	pause    time.Duration
}

func newConnector(config *Config) *connector {
	c := &connector{config: config, gate: make(chan struct{}, 1)}
	for _, address := range config.Addresses {
		c.nodes = append(c.nodes, &node{address: address, sessions: map[*session]struct{}{}})
	}
	return c
}

func (c *connector) connect(ctx context.Context, want state) (*session, *Error) {
	leave, err := c.admit(ctx)
	if err != nil {
		return nil, err
	}
	defer leave()
	return c.open(ctx, want)
}

// admit waits at the gate, unless the last login worked.
func (c *connector) admit(ctx context.Context) (leave func(), err *Error) {
	if c.proven.Load() {
		return func() {}, nil
	}
	arrived := time.Now()
	select {
	case c.gate <- struct{}{}:
	case <-ctx.Done():
		return nil, connectInterruption(ctx, "IoTDB at "+strings.Join(c.config.Addresses, ", ")+" is unreachable. Check the address, and that the server is running.")
	}
	if err = c.recentFailure(arrived); err != nil || c.proven.Load() {
		<-c.gate
		return func() {}, err
	}
	return func() { <-c.gate }, nil
}

func (c *connector) open(ctx context.Context, want state) (*session, *Error) {
	s, err := c.anyNode(ctx, want)
	if err == nil || ended(ctx) == nil {
		c.record(err)
	}
	return s, err
}

// recentFailure lets those who waited at the gate share one attempt's failure.
func (c *connector) recentFailure(arrived time.Time) *Error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.failure != nil && !arrived.After(c.failedAt.Add(c.pause)) {
		return c.failure
	}
	return nil
}

func (c *connector) record(err *Error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.proven.Store(err == nil)
	c.failure, c.failedAt = err, time.Now()
	if err != nil && err.Kind == Login {
		c.pause = min(maxLoginPause, max(firstLoginPause, 2*c.pause))
	} else {
		c.pause = 0
	}
}

func (c *connector) anyNode(ctx context.Context, want state) (*session, *Error) {
	var failures []*Error
	for left := slices.Clone(c.nodes); len(left) > 0; {
		n := c.choose(left)
		left = slices.DeleteFunc(left, func(other *node) bool { return other == n })
		patience := connectTimeout
		if len(left) > 0 {
			patience = passOverAfter
			if deadline, ok := ctx.Deadline(); ok {
				patience = min(patience, time.Until(deadline)/2)
			}
		}
		s, err := c.visit(ctx, n, want, patience)
		n.join(-1)
		switch {
		case err == nil:
			return c.adopt(s)
		case ended(ctx) != nil:
			return nil, connectInterruption(ctx, err.message)
		case err.Kind == Login:
			return nil, err
		}
		failures = append(failures, err)
	}
	return nil, allFailed(failures)
}

// choose takes a live node before a dead one, and then the one with the fewest sessions.
func (c *connector) choose(nodes []*node) *node {
	c.mu.Lock()
	defer c.mu.Unlock()
	first := c.turn % len(nodes)
	c.turn++
	rank := func(n *node) int {
		sessions, down := n.load()
		if down {
			return sessions + 1<<20
		}
		return sessions
	}
	best := slices.MinFunc(slices.Concat(nodes[first:], nodes[:first]), func(a, b *node) int { return cmp.Compare(rank(a), rank(b)) })
	best.join(1)
	return best
}

// visit logs in on one node, and records whether the node is up.
func (c *connector) visit(ctx context.Context, n *node, want state, patience time.Duration) (*session, *Error) {
	attempt, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	s, err := c.config.login(attempt, n, want)
	if errors.Is(ctx.Err(), context.Canceled) {
		return s, err
	}
	if err != nil && err.Kind == Timeout {
		err = failure(Unreachable, nil, "IoTDB at %s is unreachable: it stopped answering during the login.", n.address)
	}
	logins.WithLabelValues(c.config.Name, outcome(err)).Inc()
	if down := err != nil && err.Kind != Login; n.mark(down) {
		if down {
			c.config.Log.Warn("IoTDB node is down", "node", n.address, "error", err.message)
		} else {
			c.config.Log.Info("IoTDB node is back", "node", n.address)
		}
	}
	return s, err
}

// adopt keeps Traits in step with a server that was upgraded. A statement
// written for another precision would give a wrong answer, so it is not run.
func (c *connector) adopt(s *session) (*session, *Error) {
	now := s.profile
	if before := c.profile.Swap(now); before != nil && before.Tick != now.Tick {
		s.close()
		for _, n := range c.nodes {
			n.doubt()
		}
		return nil, failure(Unsupported, nil, "IoTDB at %s counts time in %s, where %s was detected before. Run the query again; if this repeats, the listed addresses are not one cluster.",
			s.node.address, now.Precision(), before.Precision())
	}
	return s, nil
}

func allFailed(failures []*Error) *Error {
	switch len(failures) {
	case 0:
		return failure(Unreachable, nil, "The data source has no address. Enter IoTDB's host and RPC port in its settings.")
	case 1:
		return failures[0]
	}
	messages := make([]string, len(failures))
	for i, err := range failures {
		messages[i] = err.message
	}
	slices.Sort(messages)
	return failure(failures[0].Kind, failures[0], "None of the %d nodes can be used. %s", len(failures), strings.Join(messages, " "))
}
