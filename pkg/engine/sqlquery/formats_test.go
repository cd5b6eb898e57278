package sqlquery

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/data"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/scripted"
)

const onTable = `{"model": "table"}`

func TestMixedDevicesAreAWarningInAPanelAndAnErrorInARule(t *testing.T) {
	for name, c := range map[string]struct {
		times []int64
		sites []any
		mixed bool
	}{
		"two rows at one time":           {[]int64{1, 1}, nil, true},
		"two devices at different times": {[]int64{1, 2}, []any{"long", "short"}, true},
		"one device":                     {[]int64{1, 2}, []any{"long"}, false},
	} {
		rows := replying(scripted.Reply{Columns: []scripted.Column{stamps("time", c.times...), doubles("v", 5.0, 7.0)}})
		script := func(request scripted.Request) scripted.Reply {
			if strings.Contains(request.SQL, "GROUP BY") {
				counts := scripted.Column{Name: "count", Type: "INT64", Values: slices.Repeat([]any{int64(1)}, len(c.sites))}
				return scripted.Reply{Columns: []scripted.Column{texts("site", c.sites...), counts}}
			}
			return rows(request)
		}
		result, err := answerFor(t, query.Panel, script, "select time, v from plant", onTable)
		require.NoError(t, err, name)
		assert.Equal(t, "5 7", values(result), name)
		assert.Equal(t, c.mixed, strings.Contains(notices(result), "mixed"), name)
		_, err = answerFor(t, query.Alert, script, "select time, v from plant", onTable)
		assert.Equal(t, c.mixed, err != nil, name)
	}
}

func TestRowsThatNothingTellsApartAreATableAndNoRuleOrLog(t *testing.T) {
	script := replying(scripted.Reply{Columns: []scripted.Column{doubles("v", 5.0, 7.0)}})
	result, err := answerFor(t, query.Panel, script, "select v from plant", onTable)
	require.NoError(t, err)
	assert.Equal(t, data.FrameTypeTable, result[0].Meta.Type)
	_, err = answerFor(t, query.Alert, script, "select v from plant", onTable)
	assert.ErrorContains(t, err, "same labels")
	_, err = answerFor(t, query.Panel, script, "select v from plant", onTable, `{"format": "logs"}`)
	assert.ErrorContains(t, err, "need a time")
}

func TestARowWithoutATimeIsLeftOutWithAWarning(t *testing.T) {
	times := scripted.Column{Name: "time", Type: "TIMESTAMP", Values: []any{nil, int64(1)}}
	result, err := answer(t, scripted.Reply{Columns: []scripted.Column{times, doubles("v", 5.0, 7.0)}}, "select due as time, v from plant", onTable)
	require.NoError(t, err)
	assert.Equal(t, "7", values(result))
	assert.Contains(t, notices(result), "time is null")
}

func TestAGroupThatComesTwiceIsAnErrorInEveryFormat(t *testing.T) {
	for sql, columns := range map[string][]scripted.Column{
		"select site, sum(v) from plant group by site": {texts("site", "a", "b", "a"), doubles("_col1", 1.0, 2.0, 3.0)},
		"select date_bin(1s, time), site, sum(v) from plant group by 1, 2": {
			stamps("_col0", 0, 1000, 0), texts("site", "a", "a", "a"), doubles("_col2", 1.0, 2.0, 3.0),
		},
	} {
		for _, format := range []string{`{"format": "table"}`, `{"format": "timeseries"}`} {
			_, err := answer(t, scripted.Reply{Columns: columns}, sql, onTable, format)
			assert.ErrorContains(t, err, "several rows", sql)
		}
	}
}

func TestTheTimeOfAnExtremeIsATimeInAPanelAndANumberInARule(t *testing.T) {
	script := replying(scripted.Reply{Columns: []scripted.Column{{Name: "max_time(root.lab.oven.temp)", Type: "INT64", Values: []any{int64(7)}}}})
	for purpose, want := range map[query.Purpose]column.Column{
		query.Panel: {Type: column.Timestamp, Int64s: []int64{7e6}},
		query.Alert: {Type: column.Double, Float64s: []float64{7}},
	} {
		result, err := answerFor(t, purpose, script, "select max_time(temp) from root.lab.oven")
		require.NoError(t, err)
		assert.Equal(t, want, result[0].Fields[0].Values)
	}
}

func TestTheTimeMayBeSelectedInTheTreeModelButNotAlone(t *testing.T) {
	result, err := answer(t, scripted.Reply{}, "select time, temp from root.lab.oven where $__timeFilter")
	require.NoError(t, err)
	assert.Contains(t, executed(result), "select temp from")
	assert.Empty(t, result[0].Meta.Notices)
	_, err = answer(t, scripted.Reply{}, "select time from root.lab.oven")
	assert.ErrorContains(t, err, "measurement")
}

func TestStatesCannotBeMarkedInSQLThatTestsAValue(t *testing.T) {
	for sql, refused := range map[string]bool{
		"select state from root.plant.* where $__timeFilter":                   false,
		"select state from root.plant.* where $__timeFilter and state = 'jam'": true,
		"select time, v from plant where $__timeFilter and site = 'long'":      false,
		"select time, v from plant where $__timeFilter and v > 0":              true,
	} {
		model := onTable
		if strings.Contains(sql, "root.") {
			model = `{}`
		}
		_, err := answerFor(t, query.Annotation, replying(scripted.Reply{}), sql, model, `{"queryType": "annotation", "annotation": {"kind": "states"}}`)
		if refused {
			assert.ErrorContains(t, err, "Leave out", sql)
		} else {
			assert.NoError(t, err, sql)
		}
	}
}

func TestSelectLastGivesEachValueInItsDeclaredType(t *testing.T) {
	tree := scripted.Tree{Series: []scripted.Series{
		{Path: "root.a.d.day", Type: "DATE"}, {Path: "root.a.d.key", Type: "BLOB"}, {Path: "root.a.d.n", Type: "INT32"},
	}}
	script := tree.Or(func(request scripted.Request) scripted.Reply {
		if strings.HasSuffix(request.SQL, "time >= 2 AND time <= 2") {
			return scripted.Reply{Times: []int64{2}, Columns: []scripted.Column{{Name: "root.a.d.key", Type: "BLOB", Values: []any{"\xca\xfe"}}}}
		}
		// The server's cache knows only how values are stored.
		return scripted.Reply{Times: []int64{1, 2, 3}, Columns: []scripted.Column{
			texts("Timeseries", "root.a.d.day", "root.a.d.key", "root.a.d.n"),
			texts("Value", "20240302", "\uFFFD\uFFFD", "20240302"), texts("DataType", "INT32", "TEXT", "INT32"),
		}}
	})
	result, err := answerFor(t, query.Panel, script, "select last * from root.a.d")
	require.NoError(t, err)
	assert.Equal(t, fmt.Sprint(time.Date(2024, 3, 2, 0, 0, 0, 0, time.UTC).UnixNano(), " 0xcafe 20240302"), values(result))
}
