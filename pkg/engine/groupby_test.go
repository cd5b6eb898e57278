package engine

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/offline"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/scripted"
)

func TestAGroupByVariableSplitsOnlyQueriesThatAggregateOrCombine(t *testing.T) {
	const stored = `{"model": "table", "table": "plant", "columns": ["v"], "splitBy": [], "groupByKeys": ["SITE", "v", "colour"]}`
	for fields, want := range map[string][]string{
		`{"read": "aggregate"}`:                                                {"site"},
		`{"read": "latest", "combine": "sum"}`:                                 {"site"},
		`{"read": "raw"}`:                                                      {},
		`{"read": "aggregate", "queryType": "annotation"}`:                     {},
		`{"read": "aggregate", "model": "tree"}`:                               {},
		`{"read": "aggregate", "groupByKeys": ["colour"], "splitBy": ["own"]}`: {"own"},
	} {
		q := offline.Query(t, stored, fields)
		require.NoError(t, applyGroupBy(t.Context(), offline.Reader(t, scripted.Plant), &q), fields)
		assert.Equal(t, want, q.Builder.SplitBy, fields)
	}
}
