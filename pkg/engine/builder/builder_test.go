package builder

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/offline"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/scripted"
)

func run(t *testing.T, fields string) ([]*frames.Frame, error) {
	points := scripted.Reply{Times: []int64{1000, 4000, 6000, 2000}, Columns: []scripted.Column{
		{Name: "Device", Type: "TEXT", Values: []any{"root.plant.long", "root.plant.long", "root.plant.long", "root.plant.short"}},
		{Name: "v", Type: "DOUBLE", Values: []any{10.0, 13.0, 17.0, 5.0}},
	}}
	q := offline.Query(t, `{"series": "root.plant.*.v"}`, fields)
	return Builder{}.Run(t.Context(), offline.Reader(t, offline.PlantWith(points)), q)
}

func TestStreamedPointsAreAggregatedForEachDeviceOrLevel(t *testing.T) {
	result, err := run(t, `{"read": "aggregate", "aggregates": "increase", "interval": "range"}`)
	require.NoError(t, err)
	assert.Equal(t, []float64{7}, result[0].Fields[0].Values.Float64s)
	assert.Equal(t, []float64{0}, result[1].Fields[0].Values.Float64s)

	result, err = run(t, `{"read": "aggregate", "aggregates": "timeOn", "interval": "range", "level": 1}`)
	require.NoError(t, err)
	assert.Equal(t, "root.plant.*", result[0].Fields[0].Labels["device"])
	assert.Equal(t, []float64{9 + 8}, result[0].Fields[0].Values.Float64s)
}

func TestAFaultyOptionIsNamed(t *testing.T) {
	for fields, want := range map[string]string{
		`{"read": "aggregate", "interval": "0"}`:                   "longer than zero",
		`{"read": "aggregate", "interval": "1d", "offset": "1mo"}`: "An offset in months",
		`{"read": "aggregate", "fillFor": "-1h"}`:                  "Fill for cannot be negative",
		`{"read": "aggregate", "restartBelow": 2}`:                 "Restart below",
	} {
		_, err := run(t, fields)
		assert.ErrorContains(t, err, want)
	}
}
