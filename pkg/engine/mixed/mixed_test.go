package mixed

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/offline"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/scripted"
)

func TestTwoDevicesMixOnlyIfBothHavePointsOfOneField(t *testing.T) {
	for want, counts := range map[bool][]any{true: {int64(3), int64(1)}, false: {int64(3), int64(0)}} {
		reply := scripted.Texts([]string{"site", "unit"}, []string{"north", "u1"}, []string{"north", "u2"})
		reply.Columns = append(reply.Columns, scripted.Column{Name: "count", Type: "INT64", Values: counts})
		client, _ := offline.Client(t, scripted.Release{}, offline.PlantWith(reply))
		require.NoError(t, client.Read(t.Context(), iotdb.Statement{SQL: "select"}, func(rows *iotdb.Rows) error {
			got, err := Detect(rows, 1, 1)
			assert.Equal(t, want, got)
			return err
		}))
	}
}
