package iotdb_test

import (
	"context"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/scripted"
)

// replanned is how a DataNode answers after it could not hand a tree query to a dead peer.
var replanned = points(allTimes, 2100*time.Millisecond)

var waysToDie = map[string]func(*scripted.Server){"killed": (*scripted.Server).Stop, "hung": (*scripted.Server).Freeze}

func TestASlowQueryIsSentOnceBesideAnAddressThatNeverAnswered(t *testing.T) {
	cases := map[string]struct {
		nodes    []string
		admin    bool
		replicas int32
		delay    time.Duration
	}{
		"one server":                        {oneNode, true, 1, 3 * time.Second},
		"one server, and no admin":          {oneNode, false, 1, 3 * time.Second},
		"a cluster whose nodes all answer":  {twoNodes, true, 2, 3 * time.Second},
		"a query that is silent for longer": {twoNodes, true, 2, 20 * time.Second},
	}
	for name, test := range cases {
		t.Run(name, func(t *testing.T) {
			withCluster(t, test.nodes, func(t *testing.T, c *fakeCluster) {
				c.scriptAs(test.admin, test.replicas, inTurn(points(timesInRange, test.delay)))
				c.connect(30*time.Second, append(test.nodes, "typo:6667")...)
				c.requireRightResult()
				require.Equal(t, 1, c.sent())
				c.requireRightResult()
				require.Equal(t, 2, c.sent())
			})
		})
	}
}

func TestAReplannedResultIsDiscardedAfterANodeDies(t *testing.T) {
	for name, die := range waysToDie {
		t.Run(name, func(t *testing.T) {
			withCluster(t, threeNodes, func(t *testing.T, c *fakeCluster) {
				c.connectToAll(time.Minute, threeNodes...)
				c.requireRightResult()
				die(c.network["c:6667"])
				c.script(until(20*time.Second, replanned, points(timesInRange, 0)))
				c.requireRightResult()
			})
		})
	}
}

func TestAReplannedResultIsDiscardedIfANodeDiedJustBeforeTheClientStarted(t *testing.T) {
	for name, die := range waysToDie {
		for user, admin := range map[string]bool{"an admin": true, "a reader": false} {
			t.Run(name+", as "+user, func(t *testing.T) {
				withCluster(t, threeNodes, func(t *testing.T, c *fakeCluster) {
					die(c.network["c:6667"])
					c.scriptAs(admin, 3, until(20*time.Second, replanned, points(timesInRange, 0)))
					c.connect(time.Minute, threeNodes...)
					c.requireRightResult()
				})
			})
		}
	}
}

func TestAReplannedResultIsDiscardedWhileLoginsAreRefused(t *testing.T) {
	withCluster(t, threeNodes, func(t *testing.T, c *fakeCluster) {
		c.connectToAll(time.Minute, threeNodes...)
		c.requireRightResult()
		c.changePassword()
		require.Error(t, c.client.Nodes(t.Context())[0].Err)

		c.network["c:6667"].Stop()
		c.script(until(20*time.Second, replanned, points(timesInRange, 0)))
		c.requireRightResult()
	})
}

func TestAResultIsNotTrustedIfTimeRunsOutWhileTheNodesAreChecked(t *testing.T) {
	withCluster(t, twoNodes, func(t *testing.T, c *fakeCluster) {
		c.connectToAll(3*time.Second, twoNodes...)
		c.network["b:6667"].Freeze()
		c.script(inTurn(replanned))
		times, err := c.read()
		require.ErrorIs(t, err, context.DeadlineExceeded)
		require.Empty(t, times)
	})
}

func TestAQueryThatIsAlwaysSlowWaitsForTheClusterToSettle(t *testing.T) {
	withCluster(t, twoNodes, func(t *testing.T, c *fakeCluster) {
		c.connectToAll(2*time.Minute, twoNodes...)
		c.network["b:6667"].Stop()
		c.answerAfter(3 * time.Second)
		c.requireRightResult()
		require.Equal(t, 4, c.sent(), "three results are discarded, and the next is asked for once it can be trusted")
	})
}

func TestASlowTableQueryIsTrustedAfterANodeDies(t *testing.T) {
	withCluster(t, twoNodes, func(t *testing.T, c *fakeCluster) {
		c.connectToAll(time.Minute, twoNodes...)
		c.network["b:6667"].Stop()
		c.answerAfter(2500 * time.Millisecond)
		times, err := c.run(t.Context(), iotdb.Statement{SQL: rangedSQL, Model: iotdb.Table})
		require.NoError(t, err)
		require.Equal(t, timesInRange, times)
		require.Equal(t, 1, c.sent())
	})
}
