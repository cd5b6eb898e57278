package variables

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/offline"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/scripted"
)

func listed(t *testing.T, script func(scripted.Request) scripted.Reply, fields ...string) ([]string, error) {
	result, err := Run(t.Context(), offline.Reader(t, script), offline.Query(t, fields...))
	if err != nil {
		return nil, err
	}
	return result[0].Fields[0].Values.Strings, nil
}

func TestAListOfTheTreeIsSortedAndNarrowed(t *testing.T) {
	const north = `, "filters": [{"key": "area", "value": "north"}]`
	for fields, want := range map[string]string{
		`"lookup": {"kind": "nodes"}`:                                                                                        "lab plant",
		`"lookup": {"kind": "nodes", "path": "root.plant"}`:                                                                  "line pump2 pump10",
		`"lookup": {"kind": "nodes", "path": "root.$both"}`:                                                                  "line oven pump2 pump10",
		`"lookup": {"kind": "nodes", "path": "root.$none"}`:                                                                  "",
		`"lookup": {"kind": "nodes", "inRange": true}`:                                                                       "plant",
		`"lookup": {"kind": "nodes", "path": "root.plant", "contains": "$__searchFilter"}`:                                   "pump10",
		`"lookup": {"kind": "nodes", "path": "root.plant"}` + north:                                                          "pump2",
		`"lookup": {"kind": "devices"}`:                                                                                      "root.lab.oven root.plant.line.belt root.plant.pump2 root.plant.pump10",
		`"lookup": {"kind": "devices"}` + north:                                                                              "root.plant.pump2",
		`"lookup": {"kind": "devices", "path": "root.plant.*"}, "filters": [{"key": "floor", "value": "1"}]`:                 "",
		`"lookup": {"kind": "devices", "path": "root.lab.*"}, "filters": [{"key": "floor", "operator": "!=", "value": "1"}]`: "root.lab.oven",
		`"lookup": {"kind": "measurements"}`:                                                                                 "speed state temp",
		`"lookup": {"kind": "measurements", "path": "root.__system.*"}`:                                                      "",
		`"lookup": {"kind": "tagValues", "tag": "area"}`:                                                                     "north south",
		`"lookup": {"kind": "tagValues", "tag": "area", "inRange": true}`:                                                    "north",
		`"lookup": {"kind": "tagValues", "tag": "secret"}`:                                                                   "",
	} {
		const variables = `{"variables": {"both": ["plant", "lab"], "none": [], "__searchFilter": ["P1"]}}`
		values, err := listed(t, scripted.Factory().Or(scripted.Plant), variables, "{"+fields+"}")
		require.NoError(t, err, fields)
		assert.Equal(t, want, strings.Join(values, " "), fields)
	}
}

func TestAFilterOnAMeasurementKeepsTheDevicesWithSuchAPoint(t *testing.T) {
	var asked string
	values, err := listed(t, scripted.Factory().Or(func(request scripted.Request) scripted.Reply {
		asked = strings.ReplaceAll(request.SQL, "`", "")
		return scripted.Reply{Columns: []scripted.Column{
			{Name: "Device", Type: "TEXT", Values: []any{"root.plant.pump2", "root.plant.pump10", "root.lab.oven"}},
			{Name: "count(temp)", Type: "INT64", Values: []any{int64(0), int64(3), nil}},
		}}
	}), `{"lookup": {"kind": "devices"},
		"filters": [{"key": "temp", "operator": ">", "value": 80}, {"key": "temp", "operator": "<", "value": 90}]}`)
	require.NoError(t, err)
	assert.Equal(t, []string{"root.plant.pump10"}, values)
	assert.Contains(t, asked, "time >= 0 AND time <= 10000 AND (temp > 80) AND (temp < 90)")
}

func TestANodeThatLooksLikeAWildcardIsOfferedInBackticks(t *testing.T) {
	values, err := listed(t, func(scripted.Request) scripted.Reply {
		return scripted.Texts([]string{"Timeseries", "DataType"}, []string{"root.a.d.`v*`", "DOUBLE"}, []string{"root.a.d.`v-1`", "DOUBLE"})
	}, `{"lookup": {"kind": "measurements", "path": "root.a.d"}}`)
	require.NoError(t, err)
	assert.Equal(t, []string{"`v*`", "v-1"}, values)
}

func TestAFaultyListOfATableSaysWhatIsMissing(t *testing.T) {
	for fields, want := range map[string]string{
		`{"lookup": {"kind": "nodes"}}`:                                                                "no look-up",
		`{"lookup": {"kind": "tagValues", "tag": "city"}}`:                                             `no column "city"`,
		`{"lookup": {"kind": "tagValues", "tag": "site"}, "filters": [{"key": "city", "value": "a"}]}`: `no column "city"`,
		`{"lookup": {"kind": "tagValues", "tag": "site"}, "expr": "true) or (true"}`:                   "closes nothing",
	} {
		_, err := listed(t, scripted.Plant, `{"model": "table", "table": "plant"}`, fields)
		assert.ErrorContains(t, err, want, fields)
	}
}
