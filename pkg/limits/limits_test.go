package limits

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
)

func readerOf(t *testing.T, budget *Budget) *Reader {
	return budget.Reader(t.Context(), nil, iotdb.Traits{})
}

func TestValuesCountUntilTheyAreReleased(t *testing.T) {
	usage := readerOf(t, NewBudget(10)).Result(t.Context())
	require.NoError(t, usage.Add(10, 0))
	require.ErrorContains(t, usage.Add(1, 0), "more than 10 values")
	usage.Release()
	require.NoError(t, usage.Add(10, 0))
}

func TestParallelMapKeepsTheOrderAndCatchesAPanic(t *testing.T) {
	divide := func(_ context.Context, n int) (int, error) { return 60 / n, nil }
	results, err := ParallelMap(t.Context(), []int{1, 2, 3, 4, 5, 6}, divide)
	require.NoError(t, err)
	require.Equal(t, []int{60, 30, 20, 15, 12, 10}, results)

	_, err = ParallelMap(t.Context(), []int{1, 0}, divide)
	require.ErrorContains(t, err, "divide by zero")
}
