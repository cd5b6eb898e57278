package query

import (
	"encoding/json"
	"os"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/filter"
)

type object = map[string]any

func parse(t *testing.T, stored object) (Query, error) {
	encoded, err := json.Marshal(stored)
	require.NoError(t, err)
	return Parse(backend.DataQuery{JSON: encoded, TimeRange: backend.TimeRange{From: time.UnixMilli(0), To: time.UnixMilli(5000)}}, Context{})
}

func mustParse(t *testing.T, stored object) Query {
	q, err := parse(t, stored)
	require.NoError(t, err)
	return q
}

func TestTheModelIsAsDescribed(t *testing.T) {
	var model map[string]struct {
		Default any
		Choices []string
	}
	described, err := os.ReadFile("testdata/model.json")
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal(described, &model))

	for name, field := range model {
		_, err := parse(t, object{name: []any{[]any{}}})
		require.Error(t, err, "%s is not read", name)
		if field.Default != nil {
			require.Equal(t, mustParse(t, object{}), mustParse(t, object{name: field.Default}), name)
		}
		if name != "filters" && field.Choices != nil {
			for _, choice := range field.Choices {
				mustParse(t, object{name: choice})
			}
			_, err = parse(t, object{name: "?"})
			require.ErrorContains(t, err, "["+strings.Join(field.Choices, " ")+"]")
		}
	}
	for field := range reflect.TypeFor[Builder]().Fields() {
		name := strings.NewReplacer("Where", "Expr", "NoCarryIn", "CarryIn", "WhileExpressions", "While").Replace(field.Name)
		require.Contains(t, model, strings.ToLower(name[:1])+name[1:])
	}
	require.Equal(t, model["filters"].Choices, filter.Operators)
}

func TestLooseJSONMeansTheSame(t *testing.T) {
	require.Equal(t,
		mustParse(t, object{"series": []string{"root.a.b"}, "carryIn": true, "limit": 5, "level": []int{1, 2}, "read": "raw", "timezone": "UTC"}),
		mustParse(t, object{"series": " root.a.b ", "carryIn": "true", "limit": "5", "level": "1, 2", "read": "RAW", "timezone": "Utc", "where": nil, "x": 1}))
}

func TestQueryTextHasTwoKeysAndTheNewOneWins(t *testing.T) {
	for _, stored := range []object{
		{"sql": " a"}, {"rawSql": " a"}, {"rawSql": " a", "sql": "b"}, {"rawSql": "", "sql": " a"}, {"rawSql": " a", "target": "root.b"},
	} {
		q := mustParse(t, stored)
		require.Equal(t, []any{KindSQL, " a"}, []any{q.Kind, q.SQL}, stored)
	}
	for _, stored := range []object{
		{"where": "a"}, {"expr": "a"}, {"expr": "a", "where": "b"}, {"expr": " ", "where": "a"}, {"expr": "a", "lookup": object{}},
	} {
		require.Equal(t, "a", mustParse(t, stored).Builder.Where, stored)
	}
}

func TestOnlyTheActiveEditorIsRead(t *testing.T) {
	require.Equal(t, KindSQL, mustParse(t, object{"sql": "show version", "read": "nonsense"}).Kind)
	require.True(t, mustParse(t, object{"sql": "show version", "editor": "builder"}).Unfinished())
	require.NotNil(t, mustParse(t, object{"expression": []string{"v"}, "format": "Time series"}).Official)
}

func TestAFilterTakesTheValueOfItsOperator(t *testing.T) {
	q := mustParse(t, object{"filters": []object{
		{"key": "a", "operator": "=", "value": "x", "values": []string{"stale", "ones"}},
		{"key": "b", "operator": "=|", "value": "x", "values": []string{"x", "y"}},
		{"key": "unfinished"},
	}})
	require.Equal(t, []Filter{{Key: "a", Operator: "=", Values: []string{"x"}}, {Key: "b", Operator: "=|", Values: []string{"x", "y"}}}, q.Builder.Filters)
}
