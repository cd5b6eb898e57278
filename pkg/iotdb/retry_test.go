package iotdb_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/scripted"
)

var (
	noLeader  = scripted.Reply{Status: 906, Message: "There is no leader"}
	loggedOut = scripted.Reply{Status: 802, Message: "Log in failed"}
	noCause   = scripted.Reply{Status: 305, Message: "null"}
	dropped   = scripted.Reply{Drop: true}
)

func TestAReadIsSentAtMostTenTimes(t *testing.T) {
	mixes := map[string][]scripted.Reply{
		"one cause": {noLeader},
		"every cause": {
			dropped, noCause, replanned, loggedOut, noCause, replanned, loggedOut, noCause, noLeader, noLeader, noLeader,
		},
	}
	for name, replies := range mixes {
		t.Run(name, func(t *testing.T) {
			withCluster(t, threeNodes, func(t *testing.T, c *fakeCluster) {
				c.connectToAll(time.Hour, threeNodes...)
				c.network["c:6667"].Stop()
				c.client.Nodes(t.Context())
				c.script(inTurn(replies...))
				_, err := c.read()
				require.ErrorContains(t, err, "There is no leader")
				require.Equal(t, 10, c.sent())
			})
		})
	}
}

func TestAReadGetsThroughALeaderElection(t *testing.T) {
	for _, test := range []struct{ election, timeout time.Duration }{
		{time.Second, time.Minute},
		{20 * time.Second, time.Minute},
		{44 * time.Second, time.Minute},
		{9 * time.Second, 10 * time.Second},
	} {
		withCluster(t, threeNodes, func(t *testing.T, c *fakeCluster) {
			c.connect(test.timeout, threeNodes...)
			c.script(until(test.election, noLeader, points(timesInRange, 0)))
			c.requireRightResult()
		})
	}
}

func TestAReadLeavesANodeWhoseMetadataLeaseHasEnded(t *testing.T) {
	for _, status := range []int32{535, 536} {
		withCluster(t, threeNodes, func(t *testing.T, c *fakeCluster) {
			c.connect(time.Minute, threeNodes...)
			c.network["a:6667"].Script(func(scripted.Request) scripted.Reply {
				return scripted.Reply{Status: status, Message: "Metadata lease is fenced"}
			})
			c.requireRightResult()
			require.Len(t, c.network["a:6667"].Requests(rangedSQL), 1)
		})
	}
}

func TestASingleServerThatCannotServeGetsTwoSeconds(t *testing.T) {
	withCluster(t, oneNode, func(t *testing.T, c *fakeCluster) {
		c.connect(time.Minute, oneNode...)
		c.script(until(1900*time.Millisecond, noLeader, points(timesInRange, 0)))
		c.requireRightResult()
		c.script(until(2100*time.Millisecond, noLeader, points(timesInRange, 0)))
		_, err := c.read()
		require.ErrorContains(t, err, "cannot serve the query right now")
	})
}

func TestAStatementThatTheServerFailsOnIsNotRepeated(t *testing.T) {
	secondPage := points(make([]int64, 5000), 0)
	secondPage.GoodPages, secondPage.Drop = 1, true
	cases := map[string]struct {
		reply   scripted.Reply
		sent    int
		message string
	}{
		"an exception": {scripted.Reply{Throw: true, Message: "Internal error"}, 1, "IoTDB failed on the statement"},
		"a stack overflow in a status": {
			scripted.Reply{Status: 301, Message: "FragmentInstance 7.0 is failed. java.lang.StackOverflowError"},
			1, "Simplify the statement",
		},
		// One drop may be the network's, or that of a pooled connection that had died.
		"a dropped connection": {dropped, 2, "Simplify the statement"},
		"a drop at a page":     {secondPage, 2, "Simplify the statement"},
	}
	for name, test := range cases {
		for size, nodes := range map[string][]string{"one server": oneNode, "a cluster": threeNodes} {
			t.Run(name+" on "+size, func(t *testing.T) {
				withCluster(t, nodes, func(t *testing.T, c *fakeCluster) {
					c.connect(time.Minute, nodes...)
					c.script(inTurn(test.reply))
					_, err := c.read()
					require.Equal(t, test.sent, c.sent())
					require.ErrorContains(t, err, test.message)
					require.Empty(t, c.markedDown())

					c.answerAfter(0)
					c.requireRightResult()
				})
			})
		}
	}
}

func TestAReadSurvivesTwoNodesThatDieUnderIt(t *testing.T) {
	withCluster(t, threeNodes, func(t *testing.T, c *fakeCluster) {
		c.connectToAll(time.Minute, threeNodes...)
		c.script(inTurn(scripted.Reply{Delay: time.Hour}, scripted.Reply{Delay: time.Hour}, points(timesInRange, 0)))
		stopTheBusyNodes := func() {
			for _, server := range c.network {
				if len(server.Requests(rangedSQL)) > 0 {
					server.Stop()
				}
			}
		}
		time.AfterFunc(500*time.Millisecond, stopTheBusyNodes)
		time.AfterFunc(time.Second, stopTheBusyNodes)
		c.requireRightResult()
		require.Equal(t, 3, c.sent())
	})
}

func TestAReadSurvivesDeadPooledSessionsOnEveryNode(t *testing.T) {
	withCluster(t, threeNodes, func(t *testing.T, c *fakeCluster) {
		c.connect(time.Minute, threeNodes...)
		c.openSessions(6)
		for _, server := range c.network {
			server.Restart()
		}
		time.Sleep(time.Millisecond)
		c.requireRightResult()
		require.Empty(t, c.markedDown())
	})
}
