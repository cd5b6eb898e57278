package official

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/offline"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/scripted"
)

const (
	tableQuery   = `{"sqlType": "SQL: Table Model", "sql": "select time, site, v from plant"}`
	inTenSeconds = "(time >= 0 AND time <= 10000)"
)

func runStored(t *testing.T, purpose query.Purpose, reply scripted.Reply, fields ...string) ([]*frames.Frame, error) {
	q := offline.Query(t, fields...)
	q.Purpose = purpose
	script := scripted.Tree{}.Or(offline.PlantWith(reply))
	return Run(t.Context(), offline.Reader(t, script), q)
}

// readings makes the rows of tableQuery from a time, a site and a value each.
func readings(rows ...[3]any) scripted.Reply {
	columns := []scripted.Column{{Name: "time", Type: "TIMESTAMP"}, {Name: "site", Type: "STRING"}, {Name: "v", Type: "DOUBLE"}}
	for _, row := range rows {
		row[0] = int64(row[0].(int))
		for i, cell := range row {
			columns[i].Values = append(columns[i].Values, cell)
		}
	}
	return scripted.Reply{Columns: columns}
}

// points prints each value of some wide frames with its labels and its time in milliseconds.
func points(result []*frames.Frame) (all []string) {
	for _, frame := range result {
		for i := 1; i < len(frame.Fields); i++ {
			field := frame.Fields[i]
			for row, at := range frame.Fields[0].Values.Int64s {
				if !field.Values.IsNull(row) {
					all = append(all, fmt.Sprintf("{%s} %d: %s", field.Labels, at/1e6, field.Values.Text(row)))
				}
			}
		}
	}
	return all
}

func TestEachStoredShapeOfTheTreeBecomesItsStatement(t *testing.T) {
	const custom = `{"expression": ["v", " "], "prefixPath": ["root.a"], "variables": {"pumps": ["pump-1", "007"], "ms": ["v", "w"]}}`
	const picked = `"sqlType": "SQL: Drop-down List", "paths": ["a", "d", "v"]`
	for fields, want := range map[string]string{
		`"condition": "and v > 1", "control": "limit 5"`:             "select v from root.a where RANGE and (v > 1) limit 5",
		`"condition": "v > 1 order by time desc"`:                    "select v from root.a where RANGE and (v > 1) order by time desc",
		`"condition": "v > 1 -- hot", "control": "or v < 0 limit 5"`: "select v from root.a where RANGE and (v > 1 or v < 0) limit 5",
		`"prefixPath": ["root.a, root.b", "root.a"]`:                 "select v from root.a, root.b where RANGE",
		`"prefixPath": ["root.$pumps"]`:                              "select v from root.`pump-1`, root.`007` where RANGE",
		`"expression": ["$ms * 2"]`:                                  "select v * 2, w * 2 from root.a where RANGE",
		`"expression": ["last v"]`:                                   "select last v from root.a where time <= 10000",
		`"control": "group by ([$__from, $__to), 1s)"`:               "select v from root.a where RANGE group by ([0, 10000), 1s)",
		picked + `, "control": "limit 1"`:                            "select v from root.a.d where RANGE",
		picked + `, "aggregateFun": "avg", "fillClauses": "(previous)", "groupBy": {"samplingInterval": "2s", "step": "1s"}`: "select avg(v) " +
			"from root.a.d where RANGE group by ([0, 10000), 2s, 1s) fill(previous)",
	} {
		result, err := runStored(t, query.Panel, scripted.Reply{}, custom, "{"+fields+"}")
		require.NoError(t, err, fields)
		assert.Equal(t, strings.Replace(want, "RANGE", inTenSeconds, 1), result[0].Meta.ExecutedQueryString)
	}
}

func TestAStoredQueryCanNeitherWriteNorLeaveItsRange(t *testing.T) {
	for fields, want := range map[string]string{
		`{"condition": "v > 1) or (v < 2"}`:                                                              "closes nothing",
		`{"condition": "$c", "variables": {"c": "v > 1) or (v < 2"}}`:                                    "closes nothing",
		`{"expression": ["v into root.b(v)"]}`:                                                           "read-only",
		`{"expression": ["jexl(v, 'expr'='x -> x')"]}`:                                                   "jexl",
		`{"sqlType": "SQL: Table Model", "sql": "delete from plant"}`:                                    "read-only",
		`{"sqlType": "SQL: Drop-down List", "paths": ["a", "v"], "groupBy": {"samplingInterval": "1s"}}`: "no function",
		`{"sqlType": "SQL: Other"}`:                                                                      "unknown",
	} {
		_, err := runStored(t, query.Panel, scripted.Reply{}, storedTree, fields)
		assert.ErrorContains(t, err, want, fields)
	}
}

func TestAnUnfinishedQueryIsNoData(t *testing.T) {
	for _, fields := range []string{
		`{"expression": [""], "prefixPath": ["root.a"]}`, `{"sqlType": "SQL: Drop-down List"}`, `{"sqlType": "SQL: Table Model", "sql": " "}`,
		`{"expression": ["v"], "prefixPath": ["root.$none"], "variables": {"none": []}}`,
	} {
		result, err := runStored(t, query.Panel, scripted.Reply{Status: 701}, fields)
		require.NoError(t, err, fields)
		assert.Equal(t, frames.NoData(), result, fields)
	}
}

func TestAPanelAndARuleGetEveryRowOfATableAsSeries(t *testing.T) {
	reply := readings([3]any{20, "b", 1.0}, [3]any{10, "a", 2.0}, [3]any{20, "a", nil}, [3]any{10, nil, 3.0}, [3]any{10, "", 4.0})
	for _, purpose := range []query.Purpose{query.Panel, query.Alert} {
		result, err := runStored(t, purpose, reply, tableQuery)
		require.NoError(t, err)
		assert.ElementsMatch(t, []string{"{site=b} 20: 1", "{site=a} 10: 2", "{} 10: 3", "{site=} 10: 4"}, points(result))
	}
}

func TestRowsOfOneSeriesAtTheSameTimeAreAllKept(t *testing.T) {
	reply := readings([3]any{10, "a", 1.0}, [3]any{20, "b", 2.0}, [3]any{10, "a", 3.0}, [3]any{10, "b", 4.0})
	result, err := runStored(t, query.Panel, reply, tableQuery)
	require.NoError(t, err)
	require.Len(t, result, 1)
	assert.Equal(t, []int64{10e6, 10e6, 20e6}, result[0].Fields[0].Values.Int64s)
	assert.Equal(t, []string{"{site=a} 10: 1", "{site=a} 10: 3", "{site=b} 10: 4", "{site=b} 20: 2"}, points(result))
}

func TestInstantGivesTheLastRowUpToTheEndOfTheRange(t *testing.T) {
	reply := readings([3]any{10_000, "a", 2.0}, [3]any{5, "a", 1.0}, [3]any{10_001, "a", 3.0}, [3]any{7, "b", 4.0}, [3]any{10_001, "c", 5.0})
	instant := []string{"{site=a} 10000: 2", "{site=b} 10000: 4"}
	all := []string{"{site=a} 5: 1", "{site=a} 10000: 2", "{site=a} 10001: 3", "{site=b} 7: 4", "{site=c} 10001: 5"}
	for name, c := range map[string]struct {
		purpose query.Purpose
		fields  string
		want    []string
	}{
		"in a panel":                     {query.Panel, `{"instant": true}`, instant},
		"in a rule":                      {query.Alert, `{"instant": true}`, instant},
		"after the range, in a panel":    {query.Panel, `{"instant": true, "range": true}`, slices.Concat(all, instant)},
		"not beside the range in a rule": {query.Alert, `{"instant": true, "range": true}`, all},
	} {
		result, err := runStored(t, c.purpose, reply, tableQuery, c.fields)
		require.NoError(t, err, name)
		assert.Equal(t, c.want, points(result), name)
	}
}

func TestAStoredVariableListsEveryRowOfItsFirstValueColumn(t *testing.T) {
	script := scripted.Factory().Or(offline.PlantWith(readings([3]any{1, "b", 1.0}, [3]any{2, nil, 1.0}, [3]any{3, "a", 1.0})))
	for text, want := range map[string][]string{
		"show child paths root":                                       {"lab", "plant"},
		"show child paths root.$site":                                 {"line", "pump10", "pump2"},
		"show devices root.*.oven":                                    {"root.lab.oven"},
		"table:t:select time, site, v from plant where site != 'a:b'": {"b", "a"},
	} {
		q := offline.Query(t, fmt.Sprintf(`{"officialVariable": %q, "variables": {"site": "plant"}}`, text))
		result, err := RunVariable(t.Context(), offline.Reader(t, script), q)
		require.NoError(t, err, text)
		assert.Equal(t, want, result[0].Fields[0].Values.Strings, text)
	}
}
