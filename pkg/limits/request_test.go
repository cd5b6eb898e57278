package limits

import (
	"testing"

	"github.com/stretchr/testify/require"
)

const megabyte = 1 << 20

// With 2²⁰ values, finished results may take 128 MB.
func budgetOf128() *Budget { return NewBudget(1 << 20) }

func TestAResultThatDoesNotFitItsRequestIsLeftOutAlone(t *testing.T) {
	_, request := budgetOf128().StartRequest(t.Context(), 5)
	require.NoError(t, request.Finish(100*megabyte))
	require.ErrorContains(t, request.Finish(29*megabyte), "more than 128 MB together")
	require.NoError(t, request.Finish(28*megabyte))
	require.NoError(t, request.Finish(0))
	require.NoError(t, request.Finish(4*megabyte), "a small result has room of its own")
}

func TestARequestsFirstResultIsNeverTooLargeForIt(t *testing.T) {
	_, request := budgetOf128().StartRequest(t.Context(), 1)
	require.NoError(t, request.Finish(250*megabyte))
}

func TestARequestStaysWithinWhatGRPCCanSend(t *testing.T) {
	_, request := NewBudget(1<<40).StartRequest(t.Context(), 100)
	sent := 0
	for _, size := range []int{1000, 1000, 900, 100, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4} {
		if request.Finish(size*megabyte) == nil {
			sent += size
		}
	}
	require.Equal(t, 1932, sent)
}

func TestResultsThatWaitInOtherRequestsCountUntilThoseAreAnswered(t *testing.T) {
	budget := budgetOf128()
	_, other := budget.StartRequest(t.Context(), 2)
	require.NoError(t, other.Finish(100*megabyte))

	_, single := budget.StartRequest(t.Context(), 1)
	require.NoError(t, single.Finish(100*megabyte), "it is sent at once")
	single.Close()

	_, request := budget.StartRequest(t.Context(), 3)
	require.ErrorContains(t, request.Finish(100*megabyte), "Too many large queries")
	other.Close()
	require.NoError(t, request.Finish(100*megabyte))
}
