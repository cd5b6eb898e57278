package official

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/offline"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/scripted"
)

const storedTree = `{"expression": ["v"], "prefixPath": ["root.plant.long"], "condition": "v > 1 or v < 0"}`

func TestAStoredTreeQueryKeepsItsRangeAndItsNames(t *testing.T) {
	reply := scripted.Reply{Times: []int64{5}, Columns: []scripted.Column{
		{Name: "root.plant.long.v", Type: "BOOLEAN", Values: []any{true}},
	}}
	result, err := Run(t.Context(), offline.Reader(t, offline.PlantWith(reply)), offline.Query(t, storedTree))
	require.NoError(t, err)
	assert.Equal(t, "select v from root.plant.long where (time >= 0 AND time <= 10000) and (v > 1 or v < 0)",
		result[0].Meta.ExecutedQueryString)
	assert.Equal(t, "root.plant.long.v", result[0].Fields[1].Name)
	assert.Equal(t, []float64{1}, result[0].Fields[1].Values.Float64s)
}

func TestASimpleQueryConvertsToTheBuilderAndAnyOtherToSQL(t *testing.T) {
	current := iotdb.Traits{TreeDialect: sqltext.Tree, BoundedLast: true}
	converted, err := Convert([]byte(`{"expression": ["v * 2"], "prefixPath": ["root.a"]}`), current, nil)
	require.NoError(t, err)
	assert.Equal(t, "sql", converted["editor"])

	converted, err = Convert([]byte(`{"refId": "B", "expression": ["max_value(v)"], "prefixPath": ["root.a"]}`), current, nil)
	require.NoError(t, err)
	assert.Subset(t, converted, map[string]any{"refId": "B", "editor": "builder", "aggregates": []string{"max"}})
}

func TestATableVariableNamesItsDatabase(t *testing.T) {
	variable, err := parseVariable("table:${db:raw}:select a from b")
	require.NoError(t, err)
	assert.Equal(t, Variable{Model: iotdb.Table, Database: "${db:raw}", SQL: "select a from b"}, variable)
}

func TestALegendTakesAColumnInAnyLetterCase(t *testing.T) {
	assert.Equal(t, "u1 u2", legend("{{UnitId}} {{lineId}}", map[string]string{"unitid": "u1", "line_id": "u2"}))
}
