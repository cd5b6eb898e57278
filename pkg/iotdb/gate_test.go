package iotdb_test

import (
	"context"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
)

func (c *fakeCluster) changePassword() {
	for _, server := range c.network {
		server.SetPassword("changed")
	}
}

// refusals returns the times of the refused logins on all servers, in order.
func (c *fakeCluster) refusals() (times []time.Time) {
	for _, server := range c.network {
		for _, login := range server.Logins() {
			if login.Refused {
				times = append(times, login.At)
			}
		}
	}
	slices.SortFunc(times, time.Time.Compare)
	return times
}

// openSessions fills the pool with n sessions.
func (c *fakeCluster) openSessions(n int) {
	c.answerAfter(time.Second)
	var readers sync.WaitGroup
	for range n {
		readers.Go(func() {
			_, err := c.read()
			assert.NoError(c.t, err)
		})
	}
	readers.Wait()
}

// loginOnce asks for a new session, and closes it.
func (c *fakeCluster) loginOnce() error {
	script, err := c.client.Script(c.t.Context(), iotdb.Statement{SQL: ""})
	if err == nil {
		script.Close()
	}
	return err
}

func TestSlowQueriesGoOnWithoutLoginsAfterThePasswordChanges(t *testing.T) {
	withCluster(t, threeNodes, func(t *testing.T, c *fakeCluster) {
		c.connect(time.Minute, threeNodes...)
		c.openSessions(6)
		c.changePassword()
		c.answerAfter(2500 * time.Millisecond)
		var readers sync.WaitGroup
		for range 6 {
			readers.Go(func() {
				for range 8 {
					times, err := c.read()
					assert.NoError(t, err)
					assert.Equal(t, timesInRange, times)
				}
			})
		}
		readers.Wait()
		require.Empty(t, c.refusals())
	})
}

func TestEveryKindOfLoginObeysTheBackOff(t *testing.T) {
	kinds := map[string]func(c *fakeCluster){
		"new sessions":  func(c *fakeCluster) { _ = c.loginOnce() },
		"health checks": func(c *fakeCluster) { c.client.Nodes(c.t.Context()) },
		"the query killer": func(c *fakeCluster) {
			ctx, cancel := context.WithCancel(c.t.Context())
			time.AfterFunc(100*time.Millisecond, cancel)
			_, err := c.run(ctx, rangedRead)
			require.ErrorIs(c.t, err, context.Canceled)
		},
		"probes of a node that returns": func(c *fakeCluster) {
			if node := c.network["c:6667"]; len(c.markedDown()) == 0 {
				node.Stop()
				c.client.Nodes(c.t.Context())
				node.Restart()
			}
		},
	}
	for name, act := range kinds {
		t.Run(name, func(t *testing.T) {
			withCluster(t, threeNodes, func(t *testing.T, c *fakeCluster) {
				c.connect(time.Minute, threeNodes...)
				c.openSessions(6)
				c.changePassword()
				require.Equal(t, iotdb.Login, iotdb.KindOf(c.loginOnce()))
				for range 100 {
					act(c)
					time.Sleep(time.Second)
				}

				refusals := c.refusals()
				require.Greater(t, len(refusals), 1, "the password is tried again")
				pause := 2 * time.Second
				for i := 1; i < len(refusals); i++ {
					require.GreaterOrEqual(t, refusals[i].Sub(refusals[i-1]), pause, "before refusal %d", i)
					pause = min(2*pause, 30*time.Second)
				}
			})
		})
	}
}

func TestAnOutageDoesNotRestartTheBackOff(t *testing.T) {
	withCluster(t, oneNode, func(t *testing.T, c *fakeCluster) {
		c.changePassword()
		c.connect(time.Minute, oneNode...)
		require.Equal(t, iotdb.Login, iotdb.KindOf(c.loginOnce()))

		time.Sleep(3 * time.Second)
		c.network["a:6667"].Stop()
		require.Equal(t, iotdb.Unreachable, iotdb.KindOf(c.loginOnce()))
		c.network["a:6667"].Restart()
		time.Sleep(time.Second)
		require.Equal(t, iotdb.Login, iotdb.KindOf(c.loginOnce()))

		// The second pause is 4 seconds long.
		time.Sleep(3 * time.Second)
		require.Equal(t, iotdb.Login, iotdb.KindOf(c.loginOnce()))
		require.Len(t, c.refusals(), 2)

		c.network["a:6667"].SetPassword("root")
		time.Sleep(2 * time.Second)
		c.requireRightResult()
	})
}

func TestLoginsThatAreRefusedTogetherStartOnePause(t *testing.T) {
	withCluster(t, threeNodes, func(t *testing.T, c *fakeCluster) {
		c.connectToAll(time.Minute, threeNodes...)
		c.changePassword()
		for _, server := range c.network {
			server.SetLoginDelay(10 * time.Millisecond)
		}
		c.client.Nodes(t.Context())
		require.Len(t, c.refusals(), 3)

		for _, server := range c.network {
			server.SetPassword("root")
		}
		require.Equal(t, iotdb.Login, iotdb.KindOf(c.loginOnce()))
		time.Sleep(2100 * time.Millisecond)
		c.requireRightResult()
	})
}

func TestCallersWhoWaitTogetherShareOneFailedLogin(t *testing.T) {
	withCluster(t, oneNode, func(t *testing.T, c *fakeCluster) {
		c.network["a:6667"].Freeze()
		c.connect(time.Minute, oneNode...)
		var readers sync.WaitGroup
		for range 10 {
			readers.Go(func() {
				_, err := c.read()
				assert.ErrorContains(t, err, "does not answer a login")
			})
		}
		readers.Wait()
		require.Len(t, c.network["a:6667"].Logins(), 1)
	})
}

func TestAWrongPasswordNeverLocksTheAccount(t *testing.T) {
	withCluster(t, oneNode, func(t *testing.T, c *fakeCluster) {
		c.connect(time.Minute, oneNode...)
		require.NoError(t, c.loginOnce())
		c.changePassword()
		c.network["a:6667"].SetLoginDelay(10 * time.Millisecond)
		for range 30 * 60 / 5 {
			var logins sync.WaitGroup
			for range 10 {
				logins.Go(func() { _ = c.loginOnce() })
			}
			logins.Wait()
			time.Sleep(5 * time.Second)
		}
		refusals := c.refusals()
		require.Greater(t, len(refusals), 8)
		for i := 4; i < len(refusals); i++ {
			require.Greater(t, refusals[i].Sub(refusals[i-4]), 10*time.Minute)
		}
	})
}

func TestAnExpiredPasswordAndALockedAccountAreNamed(t *testing.T) {
	for status, want := range map[int32]string{820: "has expired", 822: "has locked the account"} {
		withCluster(t, oneNode, func(t *testing.T, c *fakeCluster) {
			c.changePassword()
			c.network["a:6667"].SetRefusal(status)
			c.connect(time.Minute, oneNode...)
			require.ErrorContains(t, c.loginOnce(), want)
		})
	}
}
