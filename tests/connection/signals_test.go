package connection

import (
	"testing"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

func TestAFaultyEntryOfSignalsFailsSaveAndTest(t *testing.T) {
	t.Parallel()
	for cause, entry := range map[string]any{
		"It needs a match":                 rig.JSON{"between": "next"},
		"or else database.table.field":     rig.JSON{"match": "trucks.odometer"},
		"previous, linear or next":         rig.JSON{"match": "root.a.b", "between": "step"},
		"or forever":                       rig.JSON{"match": "root.a.b", "holdFor": "long"},
		"Rollover must be a number above":  rig.JSON{"match": "root.a.b", "rollover": -1},
		"Restart below must be a number":   rig.JSON{"match": "root.a.b", "restartBelow": 90},
		`the unknown field "hold_for"`:     rig.JSON{"match": "root.a.b", "hold_for": "1h"},
		"such as root.site.*.kwh or datab": "root.a.b",
	} {
		health := rig.Open(t, rig.V2, rig.JSON{"signals": []any{rig.JSON{"match": " Fleet.*.* ", "holdFor": "Forever"}, entry}}).Health()
		require.Equal(t, backend.HealthStatusError, health.Status, cause)
		require.Contains(t, health.Message, "Entry 2 of the data source's signals")
		require.Contains(t, health.Message, cause)
		require.NotContains(t, health.Message, "Entry 1")
	}
}

func TestAnEntryOfSignalsGivesItsUnitInBothModels(t *testing.T) {
	t.Parallel()
	device, table := rig.Prefix(t), rig.TableName(t)
	rig.V2.Insert(t, device, "v", []int64{1000}, []float64{1})
	rig.V2.InsertRows(t, table, map[string]string{"site": "a"}, []int64{1000}, rig.JSON{"v": []float64{1}})
	source := rig.Open(t, rig.V2, rig.JSON{"signals": []rig.JSON{
		{"match": device + ".{v,w}", "unit": "kwatt"}, {"match": rig.TableDatabase + "." + table + ".V", "unit": "kwatt"},
	}})
	for _, q := range []rig.JSON{{"series": device + ".v"}, {"model": "table", "table": table, "columns": "v"}} {
		q["read"], q["aggregates"], q["per"] = "aggregate", "integral", "1h"
		require.Equal(t, "kwatth", rig.One(t, source.Query(rig.Millis(0, 5000), q)).Frame.Fields[1].Config.Unit)
	}
}
