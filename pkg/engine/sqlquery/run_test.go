package sqlquery

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/offline"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/scripted"
)

var twoSites = scripted.Reply{Columns: []scripted.Column{
	{Name: "time", Type: "TIMESTAMP", Values: []any{int64(1), int64(2)}},
	{Name: "site", Type: "STRING", Values: []any{"short", "long"}},
	{Name: "v", Type: "DOUBLE", Values: []any{5.0, 7.0}},
}}

func run(t *testing.T, fields string) ([]*frames.Frame, error) {
	q := offline.Query(t, `{"model": "table", "sql": "select time, site, v from plant"}`, fields)
	return Run(t.Context(), offline.Reader(t, offline.PlantWith(twoSites)), q)
}

func TestRowsBecomeFilteredSeriesOrATable(t *testing.T) {
	result, err := run(t, `{"sql": "select time, site as place, v from plant", "adHocFilters": [{"key": "place", "value": "long"}]}`)
	require.NoError(t, err)
	require.Len(t, result, 1)
	assert.Equal(t, []float64{7}, result[0].Fields[1].Values.Float64s)
	assert.Contains(t, result[0].Meta.Notices[0].Text, "ignores the dashboard's time range")

	result, err = run(t, `{"format": "table"}`)
	require.NoError(t, err)
	assert.Equal(t, []string{"short", "long"}, result[0].Fields[1].Values.Strings)
}

func TestAWriteIsRefused(t *testing.T) {
	_, err := run(t, `{"sql": "delete from plant"}`)
	assert.ErrorContains(t, err, "read-only")
}
