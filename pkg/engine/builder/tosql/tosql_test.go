package tosql

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/offline"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/scripted"
)

func convert(t *testing.T, fields string) (string, error) {
	reader := offline.Reader(t, scripted.Plant)
	q := offline.Query(t, `{"series": "root.plant.$m.v", "table": "plant", "columns": "v", "variables": {"m": "long"}}`, fields)
	sql, _, err := ToEditorSQL(t.Context(), reader.Client, reader.Traits, q)
	return strings.ReplaceAll(sql, "\n", " "), err
}

func TestTheSQLKeepsVariablesAndMacros(t *testing.T) {
	for fields, want := range map[string]string{
		`{"read": "latest"}`: "SELECT LAST v FROM root.plant.$m WHERE time <= $__timeTo",
		`{"read": "aggregate", "aggregates": "MAX", "interval": "1h", "fill": "zero"}`: "SELECT max_value(v) " +
			"FROM root.plant.$m WHERE $__timeFilter GROUP BY $__timeGroup(1h) FILL(0)",
		`{"model": "table", "filters": [{"key": "site", "value": "$m"}]}`: `SELECT time, "site", "v" FROM "plant" ` +
			`WHERE $__timeFilter AND "site" IN (${m:sqlstring}) AND $__adHocFilters`,
	} {
		sql, err := convert(t, fields)
		require.NoError(t, err)
		assert.Equal(t, want, sql)
	}
	_, err := convert(t, `{"read": "aggregate", "aggregates": "increase"}`)
	assert.ErrorContains(t, err, "increase cannot be written in SQL")
	_, err = convert(t, `{"read": "aggregate", "interval": "1h", "fill": "previous", "expr": "v > 1"}`)
	assert.ErrorContains(t, err, "from the device before")
}

// No server in the tests can give a time column another name.
func TestATimeColumnWithAnotherName(t *testing.T) {
	q := query.Query{Model: iotdb.Table, Format: query.TimeSeries}
	sql, err := statement{Query: q, From: []string{"m"}, Fields: []string{"v"}, Time: `"at"`}.SQL()
	require.NoError(t, err)
	assert.Equal(t, "SELECT \"at\", v\nFROM m\nWHERE $__timeFilter(\"at\") AND $__adHocFilters", sql)
}
