package iotdb_test

import (
	"fmt"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
)

// withAccounts gives test a function that logs in as a newly saved data source does.
func withAccounts(t *testing.T, test func(t *testing.T, c *fakeCluster, login func(user, password string) error)) {
	withCluster(t, oneNode, func(t *testing.T, c *fakeCluster) {
		accounts := new(iotdb.Accounts)
		c.network["a:6667"].SetLoginDelay(10 * time.Millisecond)
		test(t, c, func(user, password string) error {
			client := iotdb.New(iotdb.Config{
				Addresses: oneNode, Username: user, Password: password, Dial: c.network.Dial, Accounts: accounts,
			})
			defer client.Close()
			_, err := client.Traits(t.Context())
			return err
		})
	})
}

func TestDataSourcesThatLogInTogetherLeaveATryForTheNewPassword(t *testing.T) {
	withAccounts(t, func(t *testing.T, c *fakeCluster, login func(user, password string) error) {
		require.NoError(t, login("root", "root"))
		c.changePassword()
		var logins sync.WaitGroup
		for range 20 {
			logins.Go(func() { _ = login("root", "root") })
		}
		logins.Wait()
		require.Len(t, c.refusals(), 3)
		require.NoError(t, login("root", "changed"))
	})
}

func TestGuessesNeverLockTheAccount(t *testing.T) {
	withAccounts(t, func(t *testing.T, c *fakeCluster, login func(user, password string) error) {
		for guess := range 10 {
			require.Error(t, login("root", fmt.Sprint(guess)))
		}
		require.Len(t, c.refusals(), 4)
		require.ErrorContains(t, login("root", "root"), "could lock the account")
		require.ErrorContains(t, login("other", "guess"), "wrong user name or password")

		time.Sleep(10*time.Minute + time.Second)
		require.NoError(t, login("root", "root"))
	})
}

func TestGuessesDoNotShutOutAPasswordThatWorks(t *testing.T) {
	withAccounts(t, func(t *testing.T, _ *fakeCluster, login func(user, password string) error) {
		require.NoError(t, login("root", "root"))
		for guess := range 10 {
			require.Error(t, login("root", fmt.Sprint(guess)))
		}
		require.NoError(t, login("root", "root"))
	})
}
