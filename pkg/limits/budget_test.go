package limits

import (
	"context"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
)

// large is a number of values that needs a slot.
const large = 1_000_000

// builder is a query that has asked for room for a large result.
type builder struct {
	*Reader
	answer chan error
}

func inLane(t *testing.T, lane iotdb.Lane) context.Context {
	client := iotdb.New(iotdb.Config{Addresses: []string{"unused:6667"}})
	defer client.Close()
	return client.WithShare(t.Context(), lane)
}

// start returns when each of n queries has its slot or waits for it.
func start(ctx context.Context, budget *Budget, n int) (all []builder) {
	for range n {
		b := builder{budget.Reader(ctx, nil, iotdb.Traits{}), make(chan error, 1)}
		go func() { b.answer <- b.Reserve(ctx, large) }()
		synctest.Wait()
		all = append(all, b)
	}
	return all
}

func running(all []builder) (n int) {
	synctest.Wait()
	for _, b := range all {
		n += len(b.answer)
	}
	return n
}

func TestAFourthLargePanelWaitsAndSmallOnesDoNot(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		budget := NewBudget(large)
		panels := start(t.Context(), budget, 4)
		require.Equal(t, 3, running(panels))
		require.NoError(t, readerOf(t, budget).Reserve(t.Context(), 100))
		panels[0].Close()
		require.NoError(t, <-panels[3].answer)
	})
}

func TestAFloodInOneLaneLeavesASlotForTheOther(t *testing.T) {
	for flooded, other := range map[iotdb.Lane]iotdb.Lane{iotdb.Panels: iotdb.Rules, iotdb.Rules: iotdb.Panels} {
		synctest.Test(t, func(t *testing.T) {
			budget := NewBudget(large)
			flood, others := start(inLane(t, flooded), budget, 40), start(inLane(t, other), budget, 2)
			require.Equal(t, 3, running(flood))
			require.Equal(t, 1, running(others))

			others[0].Close()
			require.Equal(t, 2, running(others))
			require.Equal(t, 3, running(flood))
		})
	}
}

func TestARuleTakesTheNextSlotBeforePanelsThatCameEarlier(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		budget := NewBudget(large)
		panels, rules := start(t.Context(), budget, 10), start(inLane(t, iotdb.Rules), budget, 10)
		panels[0].Close()
		require.Equal(t, 2, running(rules))
		panels[1].Close()
		require.Equal(t, 3, running(rules))
		require.Equal(t, 3, running(panels))

		// The last slot stays with the panels.
		panels[2].Close()
		require.Equal(t, 4, running(panels))
		require.Equal(t, 3, running(rules))
	})
}

func TestTheOldestRequestGetsTheNextSlot(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		budget := NewBudget(large)
		busy := start(t.Context(), budget, 3)
		older, _ := budget.StartRequest(t.Context(), 1)
		newer, _ := budget.StartRequest(t.Context(), 1)
		askedFirst, askedLast := start(newer, budget, 1), start(older, budget, 1)
		busy[0].Close()
		require.Equal(t, 1, running(askedLast))
		require.Zero(t, running(askedFirst))
	})
}

func TestUnsentResultsHoldBackOnlyTheirOwnLane(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		budget := NewBudget(large)
		sent := budget.Sending(iotdb.Panels, 65<<20)
		panels := start(t.Context(), budget, 1)
		require.Zero(t, running(panels))
		require.Equal(t, 1, running(start(inLane(t, iotdb.Rules), budget, 1)))
		sent()
		sent()
		require.Equal(t, 1, running(panels))

		budget.Sending(iotdb.Panels, 65<<20)
		require.Zero(t, running(start(t.Context(), budget, 1)), "a second call of sent gives nothing back")
	})
}

func TestAQueryThatGivesUpSaysThatItWaitedAndLeavesTheQueue(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		budget := NewBudget(large)
		busy := start(t.Context(), budget, 3)
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		impatient, next := start(ctx, budget, 1)[0], start(t.Context(), budget, 1)
		err := <-impatient.answer
		require.ErrorIs(t, err, context.DeadlineExceeded)
		require.ErrorIs(t, err, ErrStillWaiting)

		impatient.Close()
		require.Zero(t, running(next))
		busy[0].Close()
		require.Equal(t, 1, running(next))
	})
}

func TestWorkThatGrowsLargeWithoutASlotStartsAgainWithOne(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		budget := NewBudget(large)
		busy, reader, attempts := start(t.Context(), budget, 3), readerOf(t, budget), 0
		time.AfterFunc(time.Second, busy[0].Close)
		require.NoError(t, reader.Attempt(t.Context(), func() error {
			attempts++
			return reader.Result(t.Context()).Add(large, 0)
		}))
		require.Equal(t, 2, attempts)
	})
}

func TestALargeTableOfEmptyCellsWaitsForASlot(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		budget, began := NewBudget(large), time.Now()
		time.AfterFunc(time.Second, start(t.Context(), budget, 3)[0].Close)
		require.NoError(t, readerOf(t, budget).ReserveEmptyCells(t.Context(), 1000))
		require.Zero(t, time.Since(began))
		require.NoError(t, readerOf(t, budget).ReserveEmptyCells(t.Context(), large))
		require.Equal(t, time.Second, time.Since(began))
	})
}
