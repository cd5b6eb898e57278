package iotdb

import (
	"context"
	"testing"
	"testing/synctest"

	"github.com/stretchr/testify/require"
)

func TestOneQueryTakesAtMostHalfOfThePanelsConnections(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c := &Client{pool: newPool(16)}
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		leases := make(chan *lease, 60)
		startQuery := func() {
			share := c.WithShare(ctx)
			for range 20 {
				go func() {
					if l, err := c.pool.acquire(share, state{}, false); err == nil {
						leases <- l
					}
				}()
			}
			synctest.Wait()
		}
		startQuery()
		require.Len(t, leases, 7)
		(<-leases).release()
		synctest.Wait()
		require.Len(t, leases, 7)
		startQuery()
		require.Len(t, leases, 14)
	})
}
