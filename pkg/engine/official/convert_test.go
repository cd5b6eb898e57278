package official

import (
	"encoding/json"
	"errors"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/sqlquery"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/offline"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/scripted"
)

func converted(stored string) (string, error) {
	describe := func(string, string) (catalog.Table, error) {
		return catalog.Table{Columns: []catalog.Column{
			{Name: "time", Category: catalog.Time}, {Name: "site", Type: column.String, Category: catalog.Tag},
			{Name: "v", Type: column.Double, Category: catalog.Field}, {Name: "note", Type: column.Text, Category: catalog.Field},
		}}, nil
	}
	fields, err := Convert([]byte(stored), iotdb.Traits{TreeDialect: sqltext.Tree, BoundedLast: true}, describe)
	encoded, _ := json.Marshal(fields)
	return string(encoded), err
}

func assertConverts(t *testing.T, stored, want string) {
	got, err := converted(stored)
	require.NoError(t, err, stored)
	var gotFields, wantFields map[string]any
	require.NoError(t, errors.Join(json.Unmarshal([]byte(got), &gotFields), json.Unmarshal([]byte(want), &wantFields)))
	assert.Subset(t, gotFields, wantFields, stored)
}

func storedTable(sql string, instant bool) string {
	return fmt.Sprintf(`{"sqlType": "SQL: Table Model", "database": "t", "sql": %q, "instant": %t}`, sql, instant)
}

func TestATreeQueryGoesToTheBuilderOnlyIfThatGivesTheSameValues(t *testing.T) {
	for expressions, want := range map[string]string{
		`"v", "w"`:           `{"editor": "builder", "read": "raw", "series": ["root.a.v", "root.a.w"]}`,
		`"last v"`:           `{"editor": "builder", "read": "latest", "format": "table"}`,
		`"FIRST_VALUE(v)"`:   `{"editor": "builder", "read": "aggregate", "aggregates": ["first"], "interval": "range"}`,
		`"avg(v)", "sum(v)"`: `{"editor": "sql"}`,
		`"extreme(v)"`:       `{"editor": "sql"}`,
		`"v as speed"`:       `{"editor": "sql"}`,
		`"v * 2"`:            `{"editor": "sql"}`,
		`"$m"`:               `{"editor": "sql", "rawSql": "select ${m:auto} from root.a where $__timeFilter"}`,
	} {
		assertConverts(t, `{"prefixPath": ["root.a"], "expression": [`+expressions+`]}`, want)
	}
}

func TestAConditionOnOneDeviceAndAnOrderByTimeGoToTheBuilder(t *testing.T) {
	for fields, want := range map[string]string{
		`"condition": "v > $low or w = 0"`:                 `{"editor": "builder", "expr": "v > ${low:auto} or w = 0"}`,
		`"control": "ORDER BY time DESC"`:                  `{"editor": "builder", "order": "desc"}`,
		`"control": "order by time limit 5"`:               `{"editor": "sql"}`,
		`"condition": "v > 1 limit 5"`:                     `{"editor": "sql"}`,
		`"condition": "$more"`:                             `{"editor": "sql"}`,
		`"condition": "root.b.v > 1"`:                      `{"editor": "sql"}`,
		`"condition": "v > 1", "prefixPath": ["root.a.*"]`: `{"editor": "sql"}`,
	} {
		assertConverts(t, `{"prefixPath": ["root.a"], "expression": ["v"], `+fields+`}`, want)
	}
}

func TestATableQueryGoesToTheBuilderOnlyIfThatGivesTheSameValues(t *testing.T) {
	assertConverts(t, storedTable("select time, site, v from plant where time >= $__from and time <= $__to and v > 1", false),
		`{"editor": "builder", "read": "raw", "database": "t", "table": "plant", "columns": ["v"], "splitBy": ["site"], "expr": "v > 1"}`)
	assertConverts(t, storedTable("select time, v from other.plant", true),
		`{"editor": "builder", "read": "latest", "database": "other", "splitBy": []}`)
	for _, sql := range []string{
		"select time, v from plant",
		"select time, v from plant where $__timeFilter and v > 1 or v < 0",
		"select time, v from plant where $__timeFilter and $more",
		"select time, v from plant where $__timeFilter and v > 1 limit 5",
		"select distinct time, v from plant where $__timeFilter",
		"select time, note, v from plant where $__timeFilter",
		"select time, v as speed from plant where $__timeFilter",
		"select site, v from plant where $__timeFilter",
	} {
		assertConverts(t, storedTable(sql, false), `{"editor": "sql", "model": "table"}`)
	}
	_, err := converted(storedTable("select time, v * 2 from plant", true))
	assert.ErrorContains(t, err, "cannot be converted")
}

func TestAConvertedTreeQuerySendsTheSameStatement(t *testing.T) {
	const variables = `{"variables": {"pumps": ["pump-1", "007"], "ms": ["v", "w"], "low": "-1", "more": "limit 5"}}`
	for _, stored := range []string{
		`{"expression": ["$ms * 2"], "prefixPath": ["root.a.$pumps"], "condition": "v > $low or v = 0"}`,
		`{"expression": ["v"], "prefixPath": ["root.line-1"], "condition": "v > 1", "control": "$more"}`,
		`{"expression": ["avg(v)"], "prefixPath": ["root.a"], "control": "group by ([$__from, $__to), 1s)"}`,
		`{"sqlType": "SQL: Drop-down List", "paths": ["a", "flow-$ms"], "condition": "time > 5"}`,
		`{"sqlType": "SQL: Drop-down List", "paths": ["$pumps", "flow-rate"], "aggregateFun": "sum", "groupBy": {"samplingInterval": "2s"}}`,
	} {
		want, err := runStored(t, query.Panel, scripted.Reply{}, stored, variables)
		require.NoError(t, err, stored)
		fields, err := converted(stored)
		require.NoError(t, err, stored)
		q := offline.Query(t, fields, variables)
		require.Equal(t, query.KindSQL, q.Kind, "no key of the official plugin is left")
		got, err := sqlquery.Run(t.Context(), offline.Reader(t, scripted.Tree{}.Or(scripted.Plant)), q)
		require.NoError(t, err, fields)
		assert.Equal(t, want[0].Meta.ExecutedQueryString, got[0].Meta.ExecutedQueryString)
	}
}
