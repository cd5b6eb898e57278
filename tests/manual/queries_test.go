package manual

import (
	"encoding/json"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/provisioning"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

func TestStoredQueriesReturnData(t *testing.T) {
	t.Parallel()
	end, source, ran := provisioning.DemoEnd(t), rig.Open(t, rig.V2), 0
	for _, e := range examples(t, "json") {
		var query rig.JSON
		require.NoError(t, json.Unmarshal([]byte(e.text), &query), e.place)
		if query["series"] == nil && query["table"] == nil {
			continue
		}
		query["variables"] = variables
		response := source.Query(rig.Request{From: end.Add(-6 * time.Hour), To: end}, query)
		require.NoError(t, response.Error, e.place)
		require.Positive(t, response.Frames[0].Rows(), e.place)
		ran++
	}
	require.Positive(t, ran)
}
