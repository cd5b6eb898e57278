package iotdb

import (
	"sync"
	"sync/atomic"
	"time"
)

// node is one address of the list, and the sessions that are open on it.
type node struct {
	address string
	// generation counts the calls of invalidateSessions.
	generation atomic.Int64

	mu       sync.Mutex
	sessions map[*session]struct{}
	joining  int
	profile  *profile
	// current is false when the server may have been replaced since profile was detected.
	current bool
}

func (n *node) known() (p *profile, current bool) {
	n.mu.Lock()
	defer n.mu.Unlock()
	return n.profile, n.current
}

func (n *node) add(s *session) {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.sessions[s] = struct{}{}
	n.profile, n.current = s.profile, true
}

func (n *node) remove(s *session) {
	n.mu.Lock()
	defer n.mu.Unlock()
	delete(n.sessions, s)
}

func (n *node) join(delta int) {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.joining += delta
}

// load counts the node's sessions, with those being opened.
func (n *node) load() int {
	n.mu.Lock()
	defer n.mu.Unlock()
	return len(n.sessions) + n.joining
}

// invalidateSessions follows a failed connection. The idle sessions may be dead too, so they are not used again.
func (n *node) invalidateSessions() {
	n.generation.Add(1)
	n.mu.Lock()
	defer n.mu.Unlock()
	n.current = false
}

// silence returns the longest that any session has been waiting for the node.
func (n *node) silence() (longest time.Duration) {
	n.mu.Lock()
	defer n.mu.Unlock()
	for s := range n.sessions {
		longest = max(longest, s.conn.Silence())
	}
	return longest
}

// closeSockets makes the reads that wait on the node move to another node.
func (n *node) closeSockets() {
	n.mu.Lock()
	defer n.mu.Unlock()
	for s := range n.sessions {
		go s.conn.Close() // closing TLS writes, and may block
	}
}
