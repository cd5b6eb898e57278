package iotdb

import (
	"context"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"
)

// crowd is some statements that ask a pool for a connection, and keep it until they are told.
type crowd struct {
	client *Client
	ctx    context.Context
	leases chan *lease
}

func newCrowd(t *testing.T, client *Client) crowd {
	return crowd{client, t.Context(), make(chan *lease, 1000)}
}

// ask starts queries of some statements each, and returns when all have a connection or wait for one.
func (c crowd) ask(lane Lane, queries, statements int) crowd {
	for range queries {
		share := c.client.WithShare(c.ctx, lane)
		for range statements {
			go c.acquire(share, false)
		}
	}
	synctest.Wait()
	return c
}

func (c crowd) browse(statements int) crowd {
	for range statements {
		go c.acquire(c.ctx, true)
	}
	synctest.Wait()
	return c
}

func (c crowd) acquire(ctx context.Context, interactive bool) {
	if l, err := c.client.pool.acquire(ctx, state{}, interactive); err == nil {
		c.leases <- l
	}
}

func (c crowd) finishOne() {
	(<-c.leases).release()
	synctest.Wait()
}

func TestOneQueryTakesAtMostHalfOfTheQueriesConnections(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		panels := newCrowd(t, &Client{pool: newPool(16)}).ask(Panels, 1, 20)
		require.Len(t, panels.leases, 7)
		panels.finishOne()
		require.Len(t, panels.leases, 7)
		panels.ask(Panels, 1, 20)
		require.Len(t, panels.leases, 12)
	})
}

func TestAFloodInOneLaneLeavesConnectionsForTheOtherAndForBrowsing(t *testing.T) {
	for _, c := range []struct{ size, flood, reserve int }{{4, 2, 1}, {8, 6, 1}, {9, 5, 2}, {16, 12, 2}, {40, 30, 5}} {
		for flooded, other := range map[Lane]Lane{Panels: Rules, Rules: Panels} {
			synctest.Test(t, func(t *testing.T) {
				client := &Client{pool: newPool(c.size)}
				require.Len(t, newCrowd(t, client).ask(flooded, 40, 4).leases, c.flood, c.size)
				require.Len(t, newCrowd(t, client).ask(other, 40, 4).leases, c.reserve, c.size)
				require.Len(t, newCrowd(t, client).browse(40).leases, c.reserve, c.size)
				require.Equal(t, c.size, c.flood+2*c.reserve)
			})
		}
	}
}

func TestARuleTakesTheNextConnectionBeforePanelsThatCameEarlier(t *testing.T) {
	for size, atOnce := range map[int]int{1: 0, 2: 0, 3: 0, 4: 1, 16: 2} {
		synctest.Test(t, func(t *testing.T) {
			client := &Client{pool: newPool(size)}
			panels := newCrowd(t, client).ask(Panels, 40, 1)
			rules := newCrowd(t, client).ask(Rules, atOnce+1, 1)
			require.Len(t, rules.leases, atOnce, size)
			panels.finishOne()
			require.Len(t, rules.leases, atOnce+1, size)
		})
	}
}

func TestPanelsGetTheirTurnInAFloodOfRulesOnOneConnection(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		client := &Client{pool: newPool(1)}
		rules := newCrowd(t, client).ask(Rules, 40, 1)
		panels := newCrowd(t, client).ask(Panels, 1, 1)
		rules.finishOne()
		require.Len(t, panels.leases, 1)
	})
}

func TestAQueryThatGivesUpLeavesItsPlaces(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		client := &Client{pool: newPool(4)}
		running := newCrowd(t, client).ask(Panels, 2, 1).ask(Rules, 1, 1)
		ctx, cancel := context.WithTimeout(client.WithShare(t.Context(), Rules), time.Second)
		defer cancel()
		_, err := client.pool.acquire(ctx, state{}, false)
		require.ErrorContains(t, err, "timed out while it waited for a free connection")

		for range 3 {
			running.finishOne()
		}
		require.Equal(t, 2, client.Idle())
		require.Len(t, newCrowd(t, client).ask(Rules, 5, 1).leases, 2)
	})
}
