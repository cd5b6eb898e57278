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

	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

const (
	// connectTimeout bounds the connection and the login on the last node that is left to try.
	connectTimeout = 10 * time.Second
	// nodeTimeout is the least silence that marks a node down. It bounds probes and all other logins.
	nodeTimeout = 3 * time.Second
)

// connector opens sessions: on the node with the fewest, and never in a storm of bad logins.
type connector struct {
	config *Config
	nodes  []*node
	health *health
	gate   loginGate
	// profile is that of the node last logged in to.
	profile atomic.Pointer[profile]

	mu   sync.Mutex
	turn int
}

func newConnector(config *Config) *connector {
	c := &connector{config: config}
	c.gate.turn = make(chan struct{}, 1)
	for _, address := range config.Addresses {
		c.nodes = append(c.nodes, &node{address: address, sessions: map[*session]struct{}{}})
	}
	c.health = newHealth(c.nodes, config.Log)
	return c
}

// connect opens a session on any node.
func (c *connector) connect(ctx context.Context, want state) (*session, *Error) {
	leave, err := c.waitForLoginGate(ctx)
	if err != nil {
		return nil, err
	}
	defer leave()
	return c.loginToAny(ctx, want)
}

// connectTo opens a session on one node.
func (c *connector) connectTo(ctx context.Context, n *node, want state) (*session, *Error) {
	leave, err := c.waitForLoginGate(ctx)
	if err != nil {
		return nil, err
	}
	defer leave()
	return c.loginTo(ctx, n, want, nodeTimeout)
}

// loginToAny is for a caller that has passed the login gate.
func (c *connector) loginToAny(ctx context.Context, want state) (*session, *Error) {
	var failures []*Error
	allDown := true
	for left := slices.Clone(c.nodes); len(left) > 0; {
		n := c.choose(left)
		left = slices.DeleteFunc(left, func(other *node) bool { return other == n })
		s, err := c.loginTo(ctx, n, want, loginTimeout(ctx, len(left)))
		n.join(-1)
		switch {
		case err == nil:
			return c.acceptSession(s)
		case err.Kind == Login, ended(ctx) != nil:
			return nil, err
		}
		failures = append(failures, err)
		allDown = allDown && c.health.isDown(n)
	}
	err := allFailed(failures)
	// A node that was too slow for this caller may still serve one who has more time.
	if allDown {
		c.gate.recordUnusable(err)
	}
	return nil, err
}

// loginTimeout leaves time for the nodes that are still to try.
func loginTimeout(ctx context.Context, nodesLeft int) time.Duration {
	if nodesLeft == 0 {
		return connectTimeout
	}
	if deadline, ok := ctx.Deadline(); ok {
		return min(nodeTimeout, time.Until(deadline)/2)
	}
	return nodeTimeout
}

// choose takes the healthiest node, and among equals the one with the fewest sessions.
func (c *connector) choose(nodes []*node) *node {
	c.mu.Lock()
	defer c.mu.Unlock()
	first := c.turn % len(nodes)
	c.turn++
	best := slices.MinFunc(slices.Concat(nodes[first:], nodes[:first]), func(a, b *node) int {
		return cmp.Or(cmp.Compare(c.health.state(a).status, c.health.state(b).status), cmp.Compare(a.load(), b.load()))
	})
	best.join(1)
	return best
}

// loginTo is for a caller that has passed the login gate. It records what the login shows
// of the password and of the node.
func (c *connector) loginTo(ctx context.Context, n *node, want state, timeout time.Duration) (*session, *Error) {
	attempt, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	s, err := c.config.login(attempt, n, want)
	if err != nil && err.Kind == Timeout {
		err = failure(Unreachable, nil, messages.SilentDuringLogin.With(n.address))
	}
	switch {
	case err == nil:
		c.gate.recordSuccess()
		c.health.markUp(n)
	case err.Kind == Login:
		c.gate.recordRefusal(err)
		c.health.markUp(n)
	case errors.Is(ctx.Err(), context.Canceled):
		return nil, connectInterruption(ctx, err.Message)
	case ended(ctx) != nil:
		c.health.markSuspect(n)
		err = connectInterruption(ctx, err.Message)
	case ended(attempt) != nil && timeout < nodeTimeout:
		// The caller's deadline has shortened the timeout.
		c.health.markSuspect(n)
	default:
		c.health.markDown(n, err)
	}
	logins.WithLabelValues(c.config.Name, outcome(err)).Inc()
	return s, err
}

// acceptSession keeps Traits in step with a server that was upgraded. A statement
// written for another precision would give a wrong answer, so it is not run.
func (c *connector) acceptSession(s *session) (*session, *Error) {
	now := s.profile
	if before := c.profile.Swap(now); before != nil && before.Tick != now.Tick {
		s.close()
		for _, n := range c.nodes {
			n.invalidateSessions()
		}
		return nil, failure(Unsupported, nil,
			messages.PrecisionChanged.With(s.node.address, now.Precision(), before.Precision()))
	}
	return s, nil
}

func allFailed(failures []*Error) *Error {
	switch len(failures) {
	case 0:
		return failure(Unreachable, nil, messages.NoNodes)
	case 1:
		return failures[0]
	}
	reasons := make([]error, len(failures))
	for i, err := range failures {
		reasons[i] = err.Message
	}
	slices.SortFunc(reasons, func(a, b error) int { return strings.Compare(a.Error(), b.Error()) })
	return failure(failures[0].Kind, failures[0], messages.AllNodesFailed.With(len(failures),
		messages.Join(reasons...)))
}

func (c *connector) sessions() (total int) {
	for _, n := range c.nodes {
		total += n.load()
	}
	return total
}
