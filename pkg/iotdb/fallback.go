package iotdb

import (
	"sync"
	"time"
)

const (
	// refusalLife is how long a refusal is remembered. A server may be upgraded, and its data changes.
	refusalLife = 10 * time.Minute
	maxRefusals = 10_000
)

// Optimization names a statement that the plugin could do without.
type Optimization struct {
	// Form says what kind of statement it is, in words for the log.
	Form string
	// Subject says what it reads. A refusal that may depend on the data is remembered for that subject alone.
	Subject string
}

// refusals remembers the optimizations that this server has refused, and when.
type refusals struct {
	mu sync.Mutex
	at map[Optimization]time.Time
}

// WithFallback calls fast, and then plain if the server refuses that or fails on it. Both must give the same result.
// It goes by the status code, since a server's messages may be in any language. Once plain has worked where
// fast did not, later calls go straight to plain.
func (c *Client) WithFallback(optimization Optimization, fast, plain func() error) error {
	anySubject := Optimization{Form: optimization.Form}
	if c.refusals.has(optimization) || c.refusals.has(anySubject) {
		return plain()
	}
	refusal := fast()
	if !IsRefusal(refusal) && !IsExecutionFailure(refusal) {
		return refusal
	}
	if err := plain(); err != nil {
		return err
	}
	if KindOf(refusal) == Syntax {
		optimization = anySubject
	}
	c.refusals.add(optimization)
	c.config.Log.Warn("IoTDB refused a statement, so a slower one is used", "statement", optimization.Form, "error", refusal)
	return nil
}

func (r *refusals) has(optimization Optimization) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	at, found := r.at[optimization]
	return found && time.Since(at) < refusalLife
}

func (r *refusals) add(optimization Optimization) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.at == nil || len(r.at) >= maxRefusals {
		r.at = map[Optimization]time.Time{}
	}
	r.at[optimization] = time.Now()
}
