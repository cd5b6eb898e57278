package iotdb

import (
	"sync"
	"time"
)

// node is one address of the list, and what is known of its health.
type node struct {
	address string

	mu       sync.Mutex
	sessions map[*session]struct{}
	joining  int
	profile  *profile
	// current is false when the server may have been replaced since profile was detected.
	current bool
	down    bool
	fell    time.Time
	// doubted is when a connection last failed. Sessions not heard from since are not used.
	doubted time.Time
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
func (n *node) load() (sessions int, down bool) {
	n.mu.Lock()
	defer n.mu.Unlock()
	return len(n.sessions) + n.joining, n.down
}

// mark reports whether the node's health changed.
func (n *node) mark(down bool) bool {
	if down {
		n.doubt()
	}
	n.mu.Lock()
	defer n.mu.Unlock()
	changed := n.down != down
	if n.down = down; changed && down {
		n.fell = time.Now()
	}
	return changed
}

func (n *node) fellSince(start time.Time) bool {
	n.mu.Lock()
	defer n.mu.Unlock()
	return n.fell.After(start)
}

func (n *node) doubt() {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.doubted, n.current = time.Now(), false
}

func (n *node) trusts(s *session) bool {
	n.mu.Lock()
	defer n.mu.Unlock()
	return s.heard.After(n.doubted)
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

// cut closes the node's sockets, so that the reads that wait on them move to another node.
func (n *node) cut() {
	n.mu.Lock()
	defer n.mu.Unlock()
	for s := range n.sessions {
		go s.conn.Close() // closing TLS writes, and may block
	}
}
