package resolve

import (
	"testing"

	"github.com/grafana/grafana-plugin-sdk-go/data"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/filter"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/offline"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/scripted"
)

func resolveOne(t *testing.T, fields string) (*Batch, *frames.Log) {
	reader, log := offline.Reader(t, scripted.Plant), &frames.Log{}
	q := offline.Query(t, `{"series": "root.plant.*.v", "table": "plant", "columns": "*"}`, fields)
	batches, err := New(catalog.New(reader.Client, reader.Traits), reader.Traits, q, log).Batches(t.Context(), Layout{Pool: true})
	require.NoError(t, err)
	require.Len(t, batches, 1)
	return batches[0], log
}

func TestTreeFiltersPickDevicesOrPoints(t *testing.T) {
	b, log := resolveOne(t, `{
		"filters": [{"key": "device", "operator": "=~", "value": "long"}, {"key": "v", "operator": ">", "value": 1}],
		"adHocFilters": [{"key": "absent", "value": "x"}]}`)
	assert.Equal(t, []string{"root.plant.long"}, b.Devices)
	assert.Equal(t, "(`v` > 1)", filter.Join(b.Conditions))
	assert.Contains(t, log.Notices()[0].Text, `"absent" is ignored`)
}

func TestALevelGivesDevicesOneSeries(t *testing.T) {
	b, _ := resolveOne(t, `{"level": 1}`)
	long, short := b.Series(source.SeriesID{Device: b.Devices[0]}), b.Series(source.SeriesID{Device: b.Devices[1]})
	assert.Equal(t, long.Key(), short.Key())
	assert.Equal(t, data.Labels{"device": "root.plant.*"}, long.Labels)
}

func TestATablesConditionsAreOnDevicesOrOnRows(t *testing.T) {
	b, _ := resolveOne(t, `{"model": "table", "filters": [{"key": "site", "value": "long"}]}`)
	assert.False(t, b.PicksPoints())

	b, _ = resolveOne(t, `{"model": "table", "where": "v > 1", "filters": [{"key": "site", "value": "long"}]}`)
	assert.True(t, b.PicksPoints())
	assert.Equal(t, `("site" = 'long')`, filter.Join(b.OnDevices))
}
