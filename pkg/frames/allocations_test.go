// The race detector allocates more than these limits allow.
//go:build !race

package frames

import (
	"runtime"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

func TestATableAllocatesEachOfItsListsOnce(t *testing.T) {
	times := make([]int64, 500_000)
	for i := range times {
		times[i] = int64(i)
	}
	series := []Series{zerosAt(times)}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	table := inFormat(t, query.Table, series, Paging{})
	runtime.ReadMemStats(&after)
	require.Equal(t, len(times), table[0].Len())
	// A row takes a cell of 24 bytes, and 8 each for its device, its pick, two times and two values.
	require.Less(t, int(after.TotalAlloc-before.TotalAlloc), 80*len(times))
}
