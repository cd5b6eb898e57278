package sqlquery

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/offline"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/scripted"
)

// answer runs a query on scripted.Factory and the table of scripted.Plant. Each select that is typed in lower case
// gets the reply, which tells it from the plugin's own statements.
func answer(t *testing.T, reply scripted.Reply, sql string, fields ...string) ([]*frames.Frame, error) {
	return answerFor(t, query.Panel, replying(reply), sql, fields...)
}

func replying(reply scripted.Reply) func(scripted.Request) scripted.Reply {
	return scripted.Factory().Or(func(request scripted.Request) scripted.Reply {
		if strings.HasPrefix(request.SQL, "select") {
			return reply
		}
		return scripted.Plant(request)
	})
}

func answerFor(
	t *testing.T, purpose query.Purpose, script func(scripted.Request) scripted.Reply, sql string, fields ...string,
) ([]*frames.Frame, error) {
	q := offline.Query(t, append([]string{fmt.Sprintf(`{"rawSql": %q}`, sql)}, fields...)...)
	q.Purpose = purpose
	return Run(t.Context(), offline.Reader(t, script), q)
}

func executed(result []*frames.Frame) string {
	return strings.Join(strings.Fields(result[0].Meta.ExecutedQueryString), " ")
}

func TestOtherDatabasesTakeThePlaceOfAWildcardThatReachesHiddenSeries(t *testing.T) {
	for sql, want := range map[string]string{
		"select count(*) from root.*.* limit 1":                 "select count(*) from root.lab.*, root.plant.* limit 1",
		"select ** from root":                                   "select ** from root.lab, root.plant",
		"select last digest from root.**":                       "select last digest from root.lab, root.lab.**, root.plant, root.plant.**",
		"select digest from root.__system.users, root.lab.oven": "select digest from root.lab.oven",
		"select * from root.*.* where temp > 1 align by device": "select * from root.lab.*, root.plant.* where temp > 1 align by device",
		// These reach nothing that is hidden.
		"select temp from root.**":             "select temp from root.**",
		"select cpu from root.__system.metric": "select cpu from root.__system.metric",
	} {
		result, err := answer(t, scripted.Reply{}, sql)
		require.NoError(t, err, sql)
		assert.Equal(t, want, executed(result))
	}
}

func TestSQLThatCannotLeaveHiddenSeriesOutIsRefused(t *testing.T) {
	for _, sql := range []string{
		"select digest from root.__system.users",
		"SELECT digest FROM ROOT.`__system`.users",
		"select __system.users.digest from root",
		"select *.users.digest from root",
		"select * from root.**.users.**, root.**.**",
		"select digest from root.*.* where digest like 'a%'",
		"select temp from root.lab.oven where root.__system.users.digest like 'a%'",
		"explain analyze select digest from root.__system.users",
		"show timeseries root.__audit.**",
		"count timeseries root.__system.**",
		"show child nodes root.*",
	} {
		_, err := answer(t, scripted.Reply{}, sql)
		assert.ErrorIs(t, err, catalog.ErrHidden, sql)
	}
}

func TestOnAServerWithoutHiddenDatabasesNoStatementChanges(t *testing.T) {
	plain := scripted.Tree{Series: scripted.Factory().Series[3:]}.Or(scripted.Plant)
	for _, sql := range []string{"select ** from root", "select *.*.temp from root", "show timeseries limit 2", "select v from root.__system.a"} {
		result, err := answerFor(t, query.Panel, plain, sql)
		require.NoError(t, err, sql)
		assert.Equal(t, sql, executed(result))
	}
}

func TestShowAndCountGiveWhatAServerWithoutHiddenDatabasesWould(t *testing.T) {
	for sql, want := range map[string]string{
		"show devices":                           "root.lab.oven root.plant.line.belt root.plant.pump10 root.plant.pump2",
		"show devices limit 2":                   "root.lab.oven root.plant.line.belt",
		"show devices root.** limit 2 offset 1":  "root.plant.line.belt root.plant.pump10",
		"show child paths root":                  "root.lab root.plant",
		"show timeseries root.__system.metric.*": "root.__system.metric.cpu",
		"count timeseries":                       "5",
		"count timeseries root.*.*.*":            "4",
		"count timeseries root.plant.**":         "4",
		"show devices root.{lab,plant}.*":        "root.lab.oven root.plant.pump10 root.plant.pump2",
	} {
		result, err := answer(t, scripted.Reply{}, sql, `{"format": "table"}`)
		require.NoError(t, err, sql)
		assert.Equal(t, want, strings.Join(result[0].Fields[0].Values.As(column.Text).Strings, " "), sql)
	}
}

func TestTheTableModelHidesItsAuditLog(t *testing.T) {
	script := func(scripted.Request) scripted.Reply {
		return scripted.Texts([]string{"Database"}, []string{"__audit"}, []string{"fleet"})
	}
	result, err := answerFor(t, query.Panel, script, "show databases", `{"model": "table"}`)
	require.NoError(t, err)
	assert.Equal(t, []string{"fleet"}, result[0].Fields[0].Values.Strings)

	for sql, database := range map[string]string{"select * from __audit.log": "fleet", "show tables": "__audit"} {
		_, err = answerFor(t, query.Panel, script, sql, `{"model": "table", "database": "`+database+`"}`)
		assert.ErrorIs(t, err, catalog.ErrHidden, sql)
	}
}
