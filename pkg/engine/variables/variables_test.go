package variables

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/offline"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/scripted"
)

func TestLookups(t *testing.T) {
	for fields, want := range map[string][]string{
		`{"lookup": {"kind": "measurements", "path": "root.plant.*"}}`:                         {"v"},
		`{"lookup": {"kind": "devices", "path": "root.plant.*", "contains": "SH"}}`:            {"root.plant.short"},
		`{"lookup": {"kind": "columns"}, "model": "table", "table": "plant"}`:                  {"v"},
		`{"lookup": {"kind": "tagValues", "tag": "site"}, "model": "table", "table": "plant"}`: {"long", "short"},
	} {
		result, err := Run(t.Context(), offline.Reader(t, scripted.Plant), offline.Query(t, fields))
		require.NoError(t, err)
		assert.Equal(t, want, result[0].Fields[0].Values.Strings, fields)
	}
	_, err := Run(t.Context(), offline.Reader(t, scripted.Plant), offline.Query(t, `{"lookup": {"kind": "tables"}}`))
	assert.ErrorContains(t, err, "The tree model has no look-up")
}
