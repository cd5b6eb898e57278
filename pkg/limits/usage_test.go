package limits

import (
	"context"
	"errors"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestTheResultAndItsScratchEachHaveTheLimit(t *testing.T) {
	reader, ctx := readerOf(t, NewBudget(10)), t.Context()
	require.NoError(t, reader.Result(ctx).Add(6, 0))
	require.NoError(t, reader.Scratch(ctx).Add(10, 0))
	require.NoError(t, reader.Result(ctx).Add(4, 0))
	require.ErrorContains(t, reader.Result(ctx).Add(1, 0), "more than 10 values")
	require.ErrorContains(t, reader.Scratch(ctx).Add(1, 0), "more than 10 values")
}

func TestTextHasALimitOfItsOwn(t *testing.T) {
	usage := readerOf(t, NewBudget(10)).Result(t.Context())
	require.NoError(t, usage.Add(1, 256<<20))
	require.ErrorContains(t, usage.Add(0, 1), "more than 256 MB of text")
	require.NoError(t, usage.Add(0, -1))
}

func TestCountingTellsOfACanceledQuery(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	reader := readerOf(t, NewBudget(10))
	cancel()
	require.ErrorIs(t, reader.Scratch(ctx).Add(1, 0), context.Canceled)
	require.ErrorIs(t, reader.Reserve(ctx, 1), context.Canceled)
	require.ErrorIs(t, reader.ReserveEmptyCells(ctx, 1), context.Canceled)
}

func TestALowerLimitEndsWithItsWorkAndForgetsAFailure(t *testing.T) {
	reader := readerOf(t, NewBudget(10))
	err := reader.Within(5, func() error { return reader.Reserve(t.Context(), 6) })
	tooMany, _ := errors.AsType[*TooManyValues](err)
	require.Equal(t, &TooManyValues{Limit: 5}, tooMany)
	require.Error(t, reader.Within(50, func() error { return reader.Result(t.Context()).Add(11, 0) }))
	require.NoError(t, reader.Reserve(t.Context(), 10))
}

func TestEmptyCellsAreNoValuesButHaveALimit(t *testing.T) {
	// 64 MB and 64 bytes for each of maxValues, at 16 bytes a cell.
	const most = 4<<20 + 4*1000
	reader := readerOf(t, NewBudget(1000))
	require.NoError(t, reader.ReserveEmptyCells(t.Context(), most))
	require.ErrorContains(t, reader.ReserveEmptyCells(t.Context(), most+1), "more than 4198304 empty cells")
}

func TestTheLimitsOnSeriesAreExact(t *testing.T) {
	require.NoError(t, CheckSeries(20_000))
	require.ErrorContains(t, CheckSeries(20_001), "more than 20000 series")
	require.NoError(t, CheckMergedSeries(200_000))
	require.ErrorContains(t, CheckMergedSeries(200_001), "more than 200000 series")
}
