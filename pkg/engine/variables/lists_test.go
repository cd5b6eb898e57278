package variables

import (
	"fmt"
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

func TestAListInRangeCountsOnlyTheSeriesThatCanAddAnEntry(t *testing.T) {
	// Ten devices have a, b and c. All of them are active, but for d0's a and b, and all of d1.
	var tree scripted.Tree
	for device := range 10 {
		for _, name := range []string{"a", "b", "c"} {
			series := scripted.Series{Path: fmt.Sprintf("root.p.d%d.%s", device, name), At: 5}
			if device == 1 || (device == 0 && name != "c") {
				series.At = 99_000
			}
			tree.Series = append(tree.Series, series)
		}
	}
	for _, c := range []struct {
		lookup, want string
		counted      int
	}{
		{`"kind": "nodes", "path": "root.p"`, "d0 d2 d3 d4 d5 d6 d7 d8 d9", 10 + 2 + 2},
		{`"kind": "nodes", "path": "root.p.d0"`, "c", 3},
		{`"kind": "devices", "path": "root.p.*"`, "root.p.d0 root.p.d2", 10 + 2 + 2},
		{`"kind": "measurements", "path": "root.p.*"`, "a b c", 3 + 9 + 9},
	} {
		counted := 0
		values, err := listed(t, func(request scripted.Request) scripted.Reply {
			counted += strings.Count(request.SQL, "count(")
			return tree.Or(scripted.Plant)(request)
		}, `{"lookup": {"inRange": true, `+c.lookup+`}}`)
		require.NoError(t, err)
		if strings.Contains(c.lookup, "devices") {
			require.Len(t, values, 9)
			values = values[:2]
		}
		assert.Equal(t, c.want, strings.Join(values, " "), c.lookup)
		assert.Equal(t, c.counted, counted, c.lookup)
	}
}
