// The race detector allocates more than these limits allow.
//go:build !race

package engine_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/memory"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/offline"
)

func TestTheLatestValuesOfManyDevicesTakeLittleMemoryEach(t *testing.T) {
	source := fleet(10_000, numbers(1, second, one), "temp").Open(t, present, engine.Options{})
	q := offline.Query(t, `{"series": ["`+memory.Prefix+`.*.*.temp"], "read": "latest"}`)
	q.Range.To = present
	allocated := allocatedBy(func() {
		result, err := source.Engine.Run(t.Context(), q)
		require.NoError(t, err)
		require.Len(t, result, 10_000)
		for _, frame := range result {
			_, err = frame.Encode("A")
			require.NoError(t, err)
		}
	})
	require.Less(t, allocated, 200)
}
