package aggregate

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

func TestStatesKeepEachChangeOrThreeOfEachBucket(t *testing.T) {
	times := []int64{0, 1, 2, 3, 4, 5, 6, 10, 11, 20, 21}
	values := column.Column{Type: column.Text, Strings: []string{"a", "a", "b", "c", "d", "e", "f", "f", "g", "h", "h"}}
	pointsOf := func(kept, wanted int) ([]int64, bool) {
		b := New(States|Changes|First|Last, column.Text, 3)
		b.MaxStates = kept
		b.Add([]int64{0, 10, 20, 30}, times, &values, Counter{})
		got, _, isComplete := b.StatePoints(wanted)
		return got, isComplete
	}
	all, isComplete := pointsOf(9, 9)
	require.True(t, isComplete)
	require.Equal(t, []int64{0, 2, 3, 4, 5, 6, 11, 20, 21}, all)
	thinned, isComplete := pointsOf(2, 2)
	require.True(t, isComplete)
	require.Equal(t, []int64{0, 2, 6, 11, 20, 21}, thinned)
	_, isComplete = pointsOf(2, 9)
	require.False(t, isComplete)
}
