package iotdb

import (
	"sync"
	"time"
)

// health knows which nodes are up, and when the cluster last lost one. It does no I/O: the
// connector tells it what each login and probe found.
type health struct {
	log Logger

	mu    sync.Mutex
	nodes map[*node]*nodeState
}

type nodeState struct {
	status nodeStatus
	// lastReplyAt is zero for an address that has never answered a login or a probe.
	lastReplyAt time.Time
	// downSince and outage describe the latest outage, and outlast it.
	downSince time.Time
	outage    outage
}

// nodeStatus is in the order in which nodes are chosen for a new session.
type nodeStatus int

const (
	nodeUp nodeStatus = iota
	// nodeSuspect did not answer before a caller's deadline, which proves nothing. A probe decides.
	nodeSuspect
	nodeDown
)

// outage says what it means for the cluster that an address is down.
type outage int

const (
	// outageHarmless cannot affect a query on another node.
	outageHarmless outage = iota
	// outageUnexplained is that of an address that has never answered. It may be a typing error, or a
	// node that died just before the client started.
	outageUnexplained
	// outageFailure is the loss of a node, which the other nodes need time to adjust to.
	outageFailure
)

func newHealth(nodes []*node, log Logger) *health {
	h := &health{log: log, nodes: map[*node]*nodeState{}}
	for _, n := range nodes {
		h.nodes[n] = &nodeState{}
	}
	return h
}

// markUp records a reply from the node.
func (h *health) markUp(n *node) {
	h.mu.Lock()
	state := h.nodes[n]
	wasDown := state.status == nodeDown
	state.status = nodeUp
	state.lastReplyAt = time.Now()
	if state.outage == outageUnexplained {
		// The address does belong to a node, and that node was down.
		state.outage = outageFailure
	}
	h.mu.Unlock()

	if wasDown {
		h.log.Info("IoTDB node is back", "node", n.address)
	}
}

// markSuspect records a call that was cut short before the node answered.
func (h *health) markSuspect(n *node) {
	h.mu.Lock()
	defer h.mu.Unlock()
	state := h.nodes[n]
	state.status = max(state.status, nodeSuspect)
}

// markDown records that the node failed, or stayed silent for the client's own limit.
func (h *health) markDown(n *node, cause *Error) {
	n.invalidateSessions()

	h.mu.Lock()
	state := h.nodes[n]
	wasDown := state.status == nodeDown
	if !wasDown {
		state.status = nodeDown
		state.downSince = time.Now()
		state.outage = outageFailure
		if state.lastReplyAt.IsZero() {
			state.outage = outageUnexplained
		}
	}
	h.mu.Unlock()

	if !wasDown {
		h.log.Warn("IoTDB node is down", "node", n.address, "error", cause.Error())
	}
}

// explain decides the outages that are unexplained so far.
func (h *health) explain(as outage) {
	h.mu.Lock()
	defer h.mu.Unlock()
	for _, state := range h.nodes {
		if state.outage == outageUnexplained {
			state.outage = as
		}
	}
}

func (h *health) state(n *node) nodeState {
	h.mu.Lock()
	defer h.mu.Unlock()
	return *h.nodes[n]
}

func (h *health) isDown(n *node) bool { return h.state(n).status == nodeDown }

// needsProbe reports whether the node is down, in doubt, or has not been tried yet.
func (h *health) needsProbe(n *node) bool {
	state := h.state(n)
	return state.status != nodeUp || state.lastReplyAt.IsZero()
}

// answering counts the nodes that have answered, and have not gone down since.
func (h *health) answering() (count int) {
	h.mu.Lock()
	defer h.mu.Unlock()
	for _, state := range h.nodes {
		if state.status != nodeDown && !state.lastReplyAt.IsZero() {
			count++
		}
	}
	return count
}

// latest returns when the latest outage of a kind began, and where. The time is zero if there was none.
func (h *health) latest(kind outage) (downSince time.Time, address string) {
	h.mu.Lock()
	defer h.mu.Unlock()
	for n, state := range h.nodes {
		if state.outage == kind && state.downSince.After(downSince) {
			downSince, address = state.downSince, n.address
		}
	}
	return downSince, address
}

// nodeFailedSince reports whether the cluster has lost a node after start.
func (h *health) nodeFailedSince(start time.Time) bool {
	downSince, _ := h.latest(outageFailure)
	return downSince.After(start)
}

// nodeFailedRecently reports whether a cluster may still be adjusting to the loss of a node.
func (h *health) nodeFailedRecently() bool {
	return len(h.nodes) > 1 && h.nodeFailedSince(time.Now().Add(-clusterRetryWindow))
}
