package frozen

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

type release struct {
	Settings []rig.Settings
	Queries  []struct {
		Stored rig.JSON
		// Values holds each series' values that are not null. Column and Cells are for an answer that is a table.
		Values [][]float64
		Column string
		Cells  []any
	}
}

func TestStoredSettingsAndQueriesStillOpen(t *testing.T) {
	tree, table := rig.Prefix(t), rig.TableName(t)
	for site, points := range map[string]struct {
		times  []int64
		values []float64
	}{"a": {[]int64{1000, 2000, 3000}, []float64{1, 2, 4}}, "b": {[]int64{1500, 9000}, []float64{10, 99}}} {
		rig.V2.Insert(t, tree+"."+site, "v", points.times, points.values)
		rig.V2.InsertRows(t, table, map[string]string{"site": site}, points.times, rig.JSON{"v": points.values})
	}
	files, _ := filepath.Glob("testdata/*.json")
	require.NotEmpty(t, files)
	for _, file := range files {
		text, err := os.ReadFile(file)
		require.NoError(t, err)
		var stored release
		node := strings.TrimPrefix(tree, rig.TreeDatabase+".")
		filled := strings.NewReplacer("@address", rig.V2.Address, "@tree", tree, "@node", node, "@table", table).Replace(string(text))
		require.NoError(t, json.Unmarshal([]byte(filled), &stored))

		for _, settings := range stored.Settings {
			source := rig.OpenWith(t, settings)
			health := source.Health()
			require.Contains(t, health.Message, "Connected to IoTDB", settings)
			// A password that viewers can read fails the test, and stops no query.
			require.Equal(t, settings.JSONData["password"] == nil, health.Status == backend.HealthStatusOk, settings)
			for _, q := range stored.Queries {
				response := source.Query(rig.Millis(0, 5000), q.Stored)
				if q.Column != "" {
					require.Equal(t, q.Cells, rig.Table(t, response).Column(q.Column), q.Stored)
					continue
				}
				require.NoError(t, response.Error, q.Stored)
				series := rig.Series(t, response)
				require.Len(t, series, len(q.Values), q.Stored)
				for i, want := range q.Values {
					require.InDeltaSlice(t, want, series[i].Known(), 1e-9, q.Stored)
				}
			}
		}
	}
}
