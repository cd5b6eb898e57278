package sqlquery

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/scripted"
)

func adHoc(key, operator, value string) string {
	return fmt.Sprintf(`{"adHocFilters": [{"key": %q, "operator": %q, "value": %q}]}`, key, operator, value)
}

func notices(result []*frames.Frame) string { return fmt.Sprint(result[0].Meta.Notices) }

func doubles(name string, values ...any) scripted.Column {
	return scripted.Column{Name: name, Type: "DOUBLE", Values: values}
}

func texts(name string, values ...any) scripted.Column {
	return scripted.Column{Name: name, Type: "TEXT", Values: values}
}

func stamps(name string, values ...int64) scripted.Column {
	c := scripted.Column{Name: name, Type: "TIMESTAMP"}
	for _, value := range values {
		c.Values = append(c.Values, value)
	}
	return c
}

// values joins the values of all series of a result.
func values(result []*frames.Frame) string {
	var all []string
	for _, frame := range result {
		if n := len(frame.Fields); n > 0 {
			all = append(all, frame.Fields[n-1].Values.As(column.Text).Strings...)
		}
	}
	return strings.Join(all, " ")
}

func TestAFilterKeepsTheSameSeriesInEachLayoutOfATreeResult(t *testing.T) {
	// Pump 2 is in the north and reads 2. Pump 10 is in the south and reads 10. The oven has no area and reads 1.
	for sql, reply := range map[string]scripted.Reply{
		"select temp from root.*.*": {Times: []int64{1}, Columns: []scripted.Column{
			doubles("root.lab.oven.temp", 1.0), doubles("root.plant.pump10.temp", 10.0), doubles("root.plant.pump2.temp", 2.0),
		}},
		"select max_value(temp) from root.*.* align by device": {Columns: []scripted.Column{
			texts("Device", "root.lab.oven", "root.plant.pump10", "root.plant.pump2"), doubles("max_value(temp)", 1.0, 10.0, 2.0),
		}},
		"select last temp from root.*.*": {Times: []int64{1, 1, 1}, Columns: []scripted.Column{
			texts("Timeseries", "root.lab.oven.temp", "root.plant.pump10.temp", "root.plant.pump2.temp"),
			texts("Value", "1.0", "10.0", "2.0"), texts("DataType", "DOUBLE", "DOUBLE", "DOUBLE"),
		}},
	} {
		for filter, want := range map[string]string{
			adHoc("device", "=", "root.plant.pump2"): "2",
			adHoc("Device", "=", "root.plant.pump2"): "2",
			adHoc("device", "=~", "pump"):            "10 2",
			adHoc("area", "=", "south"):              "10",
			adHoc("area", "!=", "south"):             "1 2",
			adHoc("area", "=", "west"):               "",
			adHoc("measurement", "=", "temp"):        "1 10 2",
			adHoc("measurement", "!=", "temp"):       "",
			adHoc("colour", "=", "red"):              "1 10 2",
		} {
			result, err := answer(t, reply, sql, filter)
			require.NoError(t, err, "%s with %s", sql, filter)
			assert.Equal(t, want, values(result), "%s with %s", sql, filter)
			assert.Equal(t, strings.Contains(filter, "colour"), strings.Contains(notices(result), "is ignored"), "%s with %s", sql, filter)
		}
	}
}

func TestAFilterNarrowsThePathsBeforeAggregatesAndLimits(t *testing.T) {
	for _, c := range []struct{ sql, filter, want string }{
		{"select temp from root.plant.* limit 1", adHoc("area", "=", "north"), "select temp from root.plant.pump2 limit 1"},
		{
			"select avg(temp) from root.*.* group by level = 1", adHoc("device", "!~", "10"),
			"select avg(temp) from root.lab.oven, root.plant.pump2 group by level = 1",
		},
		{"select temp from root.plant.* where temp > 5", adHoc("area", "=", "south"), "select temp from root.plant.pump10 where temp > 5"},
		{"select * from root.plant.pump2 limit 1", adHoc("measurement", "=", "state"), "select state from root.plant.pump2 limit 1"},
		{"select temp from root.plant.* limit 1", adHoc("device", "=~", "plant"), "select temp from root.plant.* limit 1"},
	} {
		result, err := answer(t, scripted.Reply{}, c.sql, c.filter)
		require.NoError(t, err, c.sql)
		assert.Equal(t, c.want, executed(result))
	}
}

func TestAFilterThatNoSeriesPassesGivesNoData(t *testing.T) {
	reply := scripted.Reply{Columns: []scripted.Column{doubles("avg(root.plant.*.temp)", 6.0)}}
	result, err := answer(t, reply, "select avg(temp) from root.plant.* group by level = 1", adHoc("area", "=", "west"))
	require.NoError(t, err)
	assert.Empty(t, values(result))
}

func TestAFilterThatWouldSplitACombinedValueIsAnError(t *testing.T) {
	reply := scripted.Reply{Times: []int64{1}, Columns: []scripted.Column{doubles("root.plant.pump2.temp + root.plant.pump10.temp", 12.0)}}
	_, err := answer(t, reply, "select pump2.temp + pump10.temp from root.plant", adHoc("device", "=", "root.plant.pump2"))
	assert.ErrorContains(t, err, "combines")
}

func TestAFilterOnATableGoesIntoItsConditionWhereNoOrEscapesIt(t *testing.T) {
	for sql, want := range map[string]string{
		"select avg(v) from plant":                           `select avg(v) from plant where ("site" = 'o''b')`,
		"select v from plant limit 1":                        `select v from plant where ("site" = 'o''b') limit 1`,
		"select v from plant where v < 1 or v > 2":           `select v from plant where (v < 1 or v > 2) and ("site" = 'o''b')`,
		"select v from (select v from plant)":                `select v from (select v from plant where ("site" = 'o''b'))`,
		"select v from plant where v < 1 or $__adHocFilters": `select v from plant where v < 1 or ("site" = 'o''b')`,
	} {
		result, err := answer(t, scripted.Reply{}, sql, `{"model": "table"}`, adHoc("site", "=", "o'b"))
		require.NoError(t, err, sql)
		doubled := strings.NewReplacer(`(("site" = 'o''b'))`, `("site" = 'o''b')`, " )", ")")
		assert.Equal(t, want, doubled.Replace(strings.ToLower(executed(result))))
	}
}

func TestAFilterOnAnAliasIsRefusedBehindALimit(t *testing.T) {
	_, err := answer(t, twoSites, "select time, site as place, v from plant limit 2", `{"model": "table"}`, adHoc("place", "=", "long"))
	assert.ErrorContains(t, err, "limit")
}
