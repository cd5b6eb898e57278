package iotdb_test

import (
	"context"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/scripted"
)

var (
	oneNode    = []string{"a:6667"}
	twoNodes   = []string{"a:6667", "b:6667"}
	threeNodes = []string{"a:6667", "b:6667", "c:6667"}
)

func (c *fakeCluster) requireRightResult() {
	c.t.Helper()
	times, err := c.read()
	require.NoError(c.t, err)
	require.Equal(c.t, timesInRange, times)
}

// connectToAll makes a client that has heard from every node.
func (c *fakeCluster) connectToAll(timeout time.Duration, addresses ...string) {
	c.connect(timeout, addresses...)
	for _, node := range c.client.Nodes(c.t.Context()) {
		require.NoError(c.t, node.Err)
	}
}

func TestOverloadMarksNoNodeDown(t *testing.T) {
	withCluster(t, twoNodes, func(t *testing.T, c *fakeCluster) {
		for _, server := range c.network {
			server.SetLoginDelay(150 * time.Millisecond)
		}
		c.answerAfter(4 * time.Second)
		c.connect(10*time.Second, twoNodes...)

		var readers sync.WaitGroup
		errs := make([]error, 100)
		for i := range errs {
			readers.Go(func() { _, errs[i] = c.read() })
			time.Sleep(100 * time.Millisecond)
		}
		readers.Wait()
		require.Empty(t, c.markedDown())
		require.NoError(t, errs[0])
		// 14 connections finish at most 70 such queries in 20 seconds.
		timeouts := 0
		for _, err := range errs {
			if err != nil {
				require.Equal(t, iotdb.Timeout, iotdb.KindOf(err), err)
				timeouts++
			}
		}
		require.GreaterOrEqual(t, timeouts, 30)

		c.answerAfter(2500 * time.Millisecond)
		before := c.sent()
		c.requireRightResult()
		require.Equal(t, before+1, c.sent())
	})
}

func TestACallersDeadlineMarksNoNodeDown(t *testing.T) {
	callers := map[string]func(context.Context, *fakeCluster) error{
		"a read": func(ctx context.Context, c *fakeCluster) error {
			_, err := c.run(ctx, rangedRead)
			return err
		},
		"a script": func(ctx context.Context, c *fakeCluster) error {
			_, err := c.client.Script(ctx, iotdb.Statement{SQL: ""})
			return err
		},
		"a health check": func(ctx context.Context, c *fakeCluster) error { return c.client.Nodes(ctx)[0].Err },
	}
	for name, call := range callers {
		t.Run(name, func(t *testing.T) {
			withCluster(t, twoNodes, func(t *testing.T, c *fakeCluster) {
				c.connectToAll(time.Minute, twoNodes...)
				for _, server := range c.network {
					server.SetLoginDelay(time.Second)
				}
				ctx, cancel := context.WithTimeout(t.Context(), 900*time.Millisecond)
				defer cancel()
				require.Equal(t, iotdb.Timeout, iotdb.KindOf(call(ctx, c)))
				require.Empty(t, c.markedDown())
			})
		})
	}
}

func TestANodeThatHangsIsFoundEvenIfEveryDeadlineIsShort(t *testing.T) {
	withCluster(t, twoNodes, func(t *testing.T, c *fakeCluster) {
		c.connectToAll(2*time.Second, twoNodes...)
		c.network["a:6667"].Freeze()
		c.requireRightResult()
		require.Empty(t, c.markedDown())
		time.Sleep(6 * time.Second)
		require.Equal(t, []string{"a:6667"}, c.markedDown())
	})
}

func TestANodeThatReturnsGetsSessionsAgain(t *testing.T) {
	withCluster(t, twoNodes, func(t *testing.T, c *fakeCluster) {
		returning := c.network["a:6667"]
		returning.Stop()
		c.answerAfter(time.Second)
		c.connect(time.Minute, twoNodes...)
		readSideBySide := func() {
			var readers sync.WaitGroup
			errs := make([]error, 4)
			for i := range errs {
				readers.Go(func() { _, errs[i] = c.read() })
			}
			readers.Wait()
			require.Equal(t, make([]error, 4), errs)
		}
		readSideBySide()
		require.Equal(t, []string{"a:6667"}, c.markedDown())

		returning.Restart()
		time.Sleep(5 * time.Second)
		readSideBySide()
		require.Len(t, returning.Requests(rangedSQL), 2)
	})
}

func TestAReadLeavesANodeThatHangs(t *testing.T) {
	withCluster(t, twoNodes, func(t *testing.T, c *fakeCluster) {
		c.connectToAll(time.Minute, twoNodes...)
		c.requireRightResult()
		require.Len(t, c.network["a:6667"].Requests(rangedSQL), 1)
		c.network["a:6667"].Freeze()
		c.requireRightResult()
		require.Len(t, c.network["b:6667"].Requests(rangedSQL), 1)
	})
}

func TestAReadThatWaitsForADeadNodeIsSentAgain(t *testing.T) {
	withCluster(t, twoNodes, func(t *testing.T, c *fakeCluster) {
		c.connect(time.Minute, twoNodes...)
		c.requireRightResult()
		time.Sleep(5 * time.Second)

		c.script(inTurn(scripted.Reply{Delay: time.Hour}, points(timesInRange, 0)))
		time.AfterFunc(time.Second, c.network["b:6667"].Stop)
		c.requireRightResult()
		require.Equal(t, 1+2, c.sent())
	})
}
