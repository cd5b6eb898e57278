package iotdb

import (
	"context"
	"sync"
	"time"
)

// Client reaches one server or cluster. It is safe for concurrent use.
type Client struct {
	config    *Config
	connector *connector
	pool      *pool
	killer    *killer
	refusals  refusals
	// watchedReads holds a *watchedRead for each read on a cluster.
	watchedReads sync.Map
	// explaining lets one read at a time ask the cluster about addresses that never answered.
	explaining chan struct{}

	stopMaintenance context.CancelFunc
	maintenance     sync.WaitGroup
}

// New makes a client. It connects when the first statement needs it.
func New(config Config) *Client {
	config = config.withDefaults()
	c := &Client{config: &config, connector: newConnector(&config), pool: newPool(config.MaxConnections)}
	c.killer = newKiller(c.connector)
	c.explaining = make(chan struct{}, 1)
	var ctx context.Context
	ctx, c.stopMaintenance = context.WithCancel(context.Background())
	c.maintenance.Go(func() { c.runMaintenance(ctx) })
	liveClients.Store(c, nil)
	return c
}

// Close ends the idle sessions now, and the others when their reads finish. A
// query that is between two statements still gets its next one, on a session
// that is not kept.
func (c *Client) Close() {
	liveClients.Delete(c)
	c.stopMaintenance()
	c.maintenance.Wait()
	c.pool.drain()
}

// Traits says what the server can do. Only the first call asks it.
func (c *Client) Traits(ctx context.Context) (Traits, error) {
	if known := c.connector.profile.Load(); known != nil {
		return known.Traits, nil
	}
	ctx, cancel := c.withTimeout(ctx)
	defer cancel()
	want := Statement{}.state()
	l, err := c.pool.acquire(ctx, want, true)
	if err != nil {
		return Traits{}, err
	}
	defer l.release()
	leave, err := c.connector.waitForLoginGate(ctx)
	if err != nil {
		return Traits{}, err
	}
	defer leave()
	// Of the callers that waited together, only the first has to connect.
	if c.connector.profile.Load() == nil {
		if l.session, err = c.connector.loginToAny(ctx, want); err != nil {
			return Traits{}, err
		}
	}
	return c.connector.profile.Load().Traits, nil
}

// Idle returns how many more reads of panels could start now without queueing.
func (c *Client) Idle() int {
	free := func(semaphore chan struct{}) int { return cap(semaphore) - len(semaphore) }
	return min(free(c.pool.laneSlots[Panels]), free(c.pool.querySlots), int(c.pool.slots.Stat().IdleResources()))
}

// NodeHealth is the outcome of a login on one node.
type NodeHealth struct {
	Address string
	// Err is nil for a node that is up.
	Err error
}

// Nodes logs in on every node, side by side. While logins are paused, it reports the refusal that paused them.
func (c *Client) Nodes(ctx context.Context) []NodeHealth {
	health := make([]NodeHealth, len(c.connector.nodes))
	var checks sync.WaitGroup
	for i, n := range c.connector.nodes {
		health[i].Address = n.address
		checks.Go(func() {
			if err := c.connector.checkLogin(ctx, n); err != nil {
				health[i].Err = err
			}
		})
	}
	checks.Wait()
	return health
}

func (c *Client) withTimeout(ctx context.Context) (context.Context, context.CancelFunc) {
	if _, ok := ctx.Deadline(); ok {
		return ctx, func() {}
	}
	return context.WithTimeout(ctx, c.config.Timeout)
}

func sleep(ctx context.Context, d time.Duration) bool {
	select {
	case <-time.After(d):
		return true
	case <-ctx.Done():
		return false
	}
}
