package live_test

import (
	"context"
	"errors"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/native-iotdb/native-iotdb-datasource/workbench/live"
)

func TestOneRunServesAllUntilTheLastHasLeft(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		hub := live.Hub{Linger: 15 * time.Second}
		runs, ended := make(chan func([]byte), 9), make(chan bool, 9)
		source := func(ctx context.Context, publish func([]byte)) error {
			runs <- publish
			<-ctx.Done()
			ended <- true
			return ctx.Err()
		}
		first, firstLeaves := hub.Subscribe("c", source)
		second, secondLeaves := hub.Subscribe("c", source)
		(<-runs)([]byte("1"))
		assert.Equal(t, "1", string(<-first))
		assert.Equal(t, "1", string(<-second))

		firstLeaves()
		time.Sleep(time.Minute)
		secondLeaves()
		time.Sleep(14 * time.Second)
		assert.Empty(t, ended)
		time.Sleep(2 * time.Second)
		assert.Len(t, ended, 1)
		assert.Empty(t, runs)
	})
}

func TestAFailedRunIsRepeatedAndAFinishedOneIsNot(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var hub live.Hub
		outcomes := []error{errors.New("down"), errors.New("still down"), nil}
		packets, leave := hub.Subscribe("c", func(_ context.Context, publish func([]byte)) (err error) {
			publish([]byte("{}"))
			err, outcomes = outcomes[0], outcomes[1:]
			return err
		})
		time.Sleep(time.Hour)
		assert.Len(t, packets, 3)
		leave()
	})
}
