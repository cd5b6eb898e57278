package engine

import (
	"context"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

func TestAReadEndsOnlyWithItsLastViewer(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		joins := 0
		shared := flights{joined: func() { joins++ }}
		var reads []context.Context
		work := func(ctx context.Context) ([]*frames.Frame, error) {
			reads = append(reads, ctx)
			select {
			case <-time.After(time.Second):
				return frames.NoData(), nil
			case <-ctx.Done():
				return nil, ctx.Err()
			}
		}
		view := func() (context.CancelFunc, chan error) {
			ctx, cancel := context.WithCancel(t.Context())
			ended := make(chan error, 1)
			go func() {
				_, err := shared.join(ctx, flightKey{}, work)
				ended <- err
			}()
			synctest.Wait()
			return cancel, ended
		}

		leave, first := view()
		_, second := view()
		leave()
		require.ErrorIs(t, <-first, context.Canceled)
		require.NoError(t, <-second)
		require.Len(t, reads, 1)

		leave, alone := view()
		require.Len(t, reads, 2, "a finished read is not reused")
		require.Equal(t, 1, joins)
		require.NoError(t, reads[1].Err())
		leave()
		<-alone
		require.ErrorIs(t, reads[1].Err(), context.Canceled)
	})
}

func TestQueriesThatDifferAreNotShared(t *testing.T) {
	base := query.Query{SQL: "select v from root.a", Zone: time.UTC}
	seen := map[flightKey]bool{identity(base): true}
	for _, change := range []func(*query.Query){
		func(q *query.Query) { q.Zone = time.FixedZone("+01:00", 3600) },
		func(q *query.Query) { q.Range.To++ },
		func(q *query.Query) { q.Purpose = query.Expression },
		func(q *query.Query) { q.Points = query.AllPoints },
		func(q *query.Query) { q.Builder.SplitBy = []string{} },
		func(q *query.Query) { q.Variables = map[string][]string{"a": {"b"}} },
	} {
		q := base
		change(&q)
		require.False(t, seen[identity(q)])
		seen[identity(q)] = true
	}
}
