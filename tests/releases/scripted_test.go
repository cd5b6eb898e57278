package releases

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/scripted"
)

var tenSeconds = rig.Millis(0, 9999)

func open(t *testing.T, version string, script func(scripted.Request) scripted.Reply) (*rig.DataSource, *scripted.Server) {
	server := scripted.New(t, scripted.Release{Version: version})
	server.Script(script)
	return rig.OpenWith(t, rig.Server{Address: server.Listen()}.Settings(rig.JSON{"database": "t"})), server
}

// when answers the statements that hold a text, and leaves the others to the next script.
func when(text string, reply scripted.Reply, next func(scripted.Request) scripted.Reply) func(scripted.Request) scripted.Reply {
	return func(request scripted.Request) scripted.Reply {
		if strings.Contains(request.SQL, text) {
			return reply
		}
		return next(request)
	}
}

func column(name, kind string, values ...any) scripted.Column {
	return scripted.Column{Name: name, Type: kind, Values: values}
}

func rows(columns ...scripted.Column) scripted.Reply { return scripted.Reply{Columns: columns} }

var twoPoints = scripted.Reply{Times: []int64{1000, 2000}, Columns: []scripted.Column{column("v", "DOUBLE", 3.0, 5.0)}}

func TestARefusedAggregateIsStreamedAndNotAskedForAgain(t *testing.T) {
	for _, status := range []int32{700, 701, 301, 305} {
		refusal := scripted.Reply{Status: status, Message: "不支持的语句"}
		script := when("sum(", refusal, when("ALIGN BY", refusal, when("SELECT", twoPoints, scripted.Plant)))
		source, server := open(t, "3.1.0", script)
		q := rig.JSON{"series": "root.plant.*.v", "read": "aggregate", "interval": "range"}
		for range 2 {
			found := rig.ByLabel(t, source.Query(tenSeconds, q), "device")
			assert.Equal(t, []float64{4}, found["root.plant.long"].Floats())
			assert.Equal(t, []float64{4}, found["root.plant.short"].Floats())
		}
		assert.Len(t, server.Requests("sum("), 2, "once for both devices and once for the first, with status %d", status)
		assert.Eventually(t, func() bool { return strings.Contains(source.Plugin.Log(), "a slower one is used") }, 5*time.Second, 10*time.Millisecond)
	}
}

func TestAUsersFaultyConditionIsNotRemembered(t *testing.T) {
	source, server := open(t, "2.0.12", when("nonsense", scripted.Reply{Status: 700}, scripted.Plant))
	q := rig.JSON{"series": "root.plant.*.v", "read": "aggregate", "interval": "range", "where": "nonsense"}
	require.ErrorContains(t, source.Query(tenSeconds, q).Error, "is not valid SQL")
	q["where"] = "v > 1"
	require.NoError(t, source.Query(tenSeconds, q).Error)
	assert.Contains(t, server.Requests("v > 1")[0].SQL, "sum(")
}

func TestARefusedPatternOrSearchIsWorkedOutByThePlugin(t *testing.T) {
	refusal := scripted.Reply{Status: 700}
	source, _ := open(t, "3.1.0", when("*ong*", refusal, when("CONTAINS", refusal, scripted.Plant)))
	for route, body := range map[string]rig.JSON{"tree/series": {"patterns": []string{"root.plant.*ong*.v"}}, "tree/search": {"text": "ong"}} {
		assert.Len(t, source.Resource(rig.Editor, "POST", route, body).JSON()["items"], 1, route)
	}
}

func TestViewsAreReadOneDeviceAtATime(t *testing.T) {
	views := scripted.Texts([]string{"Timeseries", "DataType", "ViewType"},
		[]string{"root.plant.long.v", "DOUBLE", "BASE"}, []string{"root.plant.short.v", "DOUBLE", "VIEW"})
	source, server := open(t, "2.0.11", when("SHOW TIMESERIES", views, when("SELECT", twoPoints, scripted.Plant)))
	assert.Len(t, rig.Series(t, source.Query(tenSeconds, rig.JSON{"series": "root.plant.*.v", "read": "raw"})), 2)
	assert.Empty(t, server.Requests("ALIGN BY DEVICE"))
	listed := source.Resource(rig.Editor, "POST", "tree/series", rig.JSON{"patterns": []string{"root.**"}})
	assert.Equal(t, 1, strings.Count(string(listed.Body), `"view":true`))
}

func TestLaterTableSQLGivesOneSeriesForEachDevice(t *testing.T) {
	first, second := column("", "TIMESTAMP", int64(1000), int64(2000)), column("", "TIMESTAMP", int64(2000), int64(3000))
	named := func(c scripted.Column, name string) scripted.Column { return column(name, c.Type, c.Values...) }
	site, v := column("site", "STRING", "long", "long"), column("v", "DOUBLE", 3.0, 5.0)
	windows := rows(named(first, "window_start"), named(second, "window_end"), site, named(v, "_col3"))
	const byWindow = "SELECT window_start, window_end, site, avg(v) FROM %s GROUP BY window_start, window_end, site"
	for sql, c := range map[string]struct {
		reply scripted.Reply
		name  string
	}{
		fmt.Sprintf(byWindow, "TUMBLE(DATA => plant, TIMECOL => 'time', SIZE => 1s)"): {windows, "v"},
		fmt.Sprintf(byWindow, "CUMULATE(DATA => plant, SIZE => 2s, STEP => 1s)"): {
			rows(column("window_start", "TIMESTAMP", int64(0), int64(0)), named(first, "window_end"), site, v), "v",
		},
		"SELECT time, site, min(v) OVER w FROM plant WINDOW w AS (PARTITION BY site ORDER BY time)": {
			rows(named(first, "time"), site, named(v, "_col2")), "min(v) OVER w",
		},
		"SELECT time, site, COLUMNS('^v.*') FROM plant": {rows(named(first, "time"), site, v), "v"},
		"FROM plant SELECT time, site, v":               {rows(named(first, "time"), site, v), "v"},
		"(SELECT date_bin(1s, time), site, avg(v) FROM plant GROUP BY 1, 2) UNION ALL (SELECT time, site, v FROM plant)": {
			rows(named(first, "_col0"), site, named(v, "_col2")), "v",
		},
	} {
		source, _ := open(t, "2.0.12", when(sql, c.reply, scripted.Plant))
		series := rig.One(t, source.Query(tenSeconds, rig.JSON{"model": "table", "sql": sql}))
		assert.Equal(t, c.name, series.Name, sql)
		assert.Equal(t, []int64{1000, 2000}, series.Times, sql)
		assert.Equal(t, "long", series.Labels["site"], sql)
	}
}

func TestAdHocFiltersFindTheTableInsideATableFunction(t *testing.T) {
	source, server := open(t, "2.0.12", scripted.Plant)
	source.Query(tenSeconds, rig.JSON{
		"model": "table", "sql": "SELECT * FROM HOP(SIZE => 2s, DATA => plant, SLIDE => 1s) WHERE $__adHocFilters",
		"adHocFilters": []rig.JSON{{"key": "site", "value": "long"}},
	})
	assert.Len(t, server.Requests(`DESCRIBE "t"."plant"`), 1)
	assert.Len(t, server.Requests(`"site" = 'long'`), 1)
}

func TestATimeColumnCanHaveAnyNameAndPlace(t *testing.T) {
	described := scripted.Texts([]string{"ColumnName", "DataType", "Category"},
		[]string{"due", "TIMESTAMP", "FIELD"}, []string{"at", "TIMESTAMP", "TIME"}, []string{"v", "DOUBLE", "FIELD"})
	all := rows(column("due", "TIMESTAMP", int64(7)), column("at", "TIMESTAMP", int64(1000)), column("v", "DOUBLE", 3.0))
	source, server := open(t, "2.0.8", when("DESCRIBE", described, when("SELECT *", all, scripted.Plant)))
	found := rig.ByLabel(t, source.Query(tenSeconds, rig.JSON{"model": "table", "sql": "SELECT * FROM plant"}), "measurement")
	assert.Equal(t, []int64{1000}, found["v"].Times)

	require.NoError(t, source.Query(tenSeconds, rig.JSON{
		"model": "table", "table": "plant", "columns": "v", "read": "raw",
		"filters": []rig.JSON{{"key": "v", "value": "$none"}}, "variables": rig.JSON{"none": []string{}},
	}).Error)
	assert.NotEmpty(t, server.Requests(`"at" >= 0`))
	assert.Empty(t, server.Requests("time"))
}

func TestLaterReadsRunAndWhatTheyHideDoesNot(t *testing.T) {
	source, _ := open(t, "2.0.12", scripted.Plant)
	for sql, refusal := range map[string]string{
		`tree CALL INFERENCE(_arima, "select v from root.a", generateTime=true)`: "",
		`tree CALL INFERENCE(m, "select v into root.b(v) from root.a")`:          "INTO",
		`tree CALL INFERENCE(m, 'select v -- into root.b(v) from root.a')`:       "comment",
		`tree CALL INFERENCE(m, "select jexl(v, 'expr'='x -> x') from root.a")`:  "jexl",
		`tree CALL INFERENCE(m, "delete from root.a.v")`:                         "read-only",
		`tree CALL other(m, "select v from root.a")`:                             "read-only",
		`table EXPLAIN (FORMAT JSON) SELECT v FROM plant`:                        "",
		`table EXPLAIN (FORMAT JSON) INSERT INTO plant SELECT * FROM plant`:      "read-only",
		`table FROM plant INSERT INTO other SELECT v`:                            "INTO",
	} {
		model, text, _ := strings.Cut(sql, " ")
		err := source.Query(tenSeconds, rig.JSON{"model": model, "sql": text}).Error
		if refusal == "" {
			assert.NoError(t, err, sql)
		} else {
			assert.ErrorContains(t, err, refusal, sql)
		}
	}
}

func TestAnObjectShowsItsSize(t *testing.T) {
	objects := rows(column("photo", "OBJECT", "\x00\x00\x00\x00\x00\x00\x06\x00files/1.bin", nil, "(Object) 3 B"))
	source, _ := open(t, "2.0.12", when("photo", objects, scripted.Plant))
	q := rig.JSON{"model": "table", "sql": "SELECT photo FROM plant", "format": "table"}
	assert.Equal(t, []any{"(Object) 1.50 KB", nil, "(Object) 3 B"}, rig.Table(t, source.Query(tenSeconds, q)).Column("photo"))
}

func TestTheHealthCheckNamesTheNodesThatTheAddressLacks(t *testing.T) {
	nodes := rows(column("RpcAddress", "TEXT", "a", "b"), column("RpcPort", "INT32", int32(6667), int32(6668)))
	for version, statement := range map[string]string{"1.3.3": "show datanodes", "2.0.8": "show available urls"} {
		source, _ := open(t, version, when(statement, nodes, scripted.Plant))
		assert.Contains(t, source.Health().Message, "add the others: a:6667, b:6668.")
	}
}

func TestTheEditorsGetTemplatesCommentsAndTTLs(t *testing.T) {
	devices := scripted.Texts([]string{"Device", "IsAligned", "Template", "TTL(ms)"},
		[]string{"root.plant.long", "true", "pump", "86400000"}, []string{"root.plant.short", "true", "null", "INF"})
	tables := scripted.Texts([]string{"TableName", "TTL(ms)", "Status", "Comment", "TableType"},
		[]string{"plant", "3600000", "USING", "All pumps", "VIEW FROM TREE"})
	columns := scripted.Texts([]string{"ColumnName", "DataType", "Category", "Status", "Comment"},
		[]string{"v", "DOUBLE", "FIELD", "USING", "Flow"})
	source, _ := open(t, "2.0.12", when("SHOW DEVICES", devices, when("TABLES DETAILS", tables, when("DETAILS", columns, scripted.Plant))))
	for route, want := range map[string]string{
		"tree/children": `"template":"pump","ttl":86400000},{"name":"short","path":"root.plant.short","sql":"root.plant.short","kind":"device"}`,
		"table/tables":  `"plant":{"comment":"All pumps","ttl":3600000,"view":true}`,
		"table/columns": `"comment":"Flow"`,
	} {
		assert.Contains(t, string(source.Resource(rig.Editor, "POST", route, rig.JSON{"path": "root.plant", "table": "plant"}).Body), want)
	}
}
