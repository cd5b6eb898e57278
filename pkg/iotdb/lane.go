package iotdb

import "context"

// Lane is a kind of query that has a queue of its own, so that it never waits behind the other kind.
type Lane int

// The lanes, and their number.
const (
	// Panels holds every query that is not an alert rule's.
	Panels Lane = iota
	Rules
	Lanes
)

// share is one query's part of the pool. The zero value is a panel's, and has no bound of its own.
type share struct {
	lane  Lane
	slots chan struct{}
}

type shareKey struct{}

// WithShare returns a context whose reads wait in a lane, and together take at most half of the queries' connections.
// A connection cannot be taken back, so this also holds while no other query waits.
func (c *Client) WithShare(ctx context.Context, lane Lane) context.Context {
	return context.WithValue(ctx, shareKey{}, share{lane, make(chan struct{}, max(1, cap(c.pool.querySlots)/2))})
}

func shareOf(ctx context.Context) share {
	own, _ := ctx.Value(shareKey{}).(share)
	return own
}

// LaneOf returns the lane that WithShare has given a context.
func LaneOf(ctx context.Context) Lane { return shareOf(ctx).lane }
