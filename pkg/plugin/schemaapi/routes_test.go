package schemaapi

import (
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/settings"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/offline"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/scripted"
)

// apiOn returns the API of a scripted server, whose default database is t.
func apiOn(t *testing.T, script func(scripted.Request) scripted.Reply) (API, *scripted.Server) {
	client, server := offline.Client(t, scripted.Release{}, script)
	return API{Client: client, Settings: settings.Settings{Timeout: time.Minute, Database: "t", Zone: time.UTC}}, server
}

func post(t *testing.T, api API, route, body string) (string, error) {
	var request Request
	require.NoError(t, json.Unmarshal([]byte(body), &request))
	reply, err := Routes["POST "+route](api, t.Context(), request)
	encoded, _ := json.Marshal(reply)
	return string(encoded), err
}

func TestTheEditorsGetWhatTheyAskFor(t *testing.T) {
	api, _ := apiOn(t, scripted.Factory().Or(scripted.Plant))
	for _, c := range []struct{ route, body, want string }{
		{"/tree/search", `{"text": "bearing", "thorough": true}`, `{"partial": false, "items": [{
			"name": "temp", "path": "root.plant.pump2.temp", "sql": "root.plant.pump2.temp", "kind": "series", "type": "DOUBLE",
			"alias": "heat", "unit": "m", "unitId": "lengthm", "description": "Main bearing", "constants": ["area"]}]}`},
		{"/tree/search", `{"text": "nowhere"}`, `{"items": [], "partial": false}`},
		{"/tree/match", `{"patterns": ["root.plant.$pump.*"], "variables": {"pump": ["pump2", "pump10"]}}`,
			`{"count": 3, "partial": false, "types": ["DOUBLE", "TEXT"]}`},
		{"/tree/label-keys", `{}`, `{"items": ["device", "measurement", "area"], "partial": false}`},
		{"/tree/label-values", `{"key": "device", "filters": [{"key": "area", "value": "south"}]}`,
			`{"items": ["root.plant.pump10"], "partial": false}`},
		{"/tree/label-values", `{"key": "area", "from": 0, "to": 5000}`, `{"items": ["north"], "partial": false}`},
		{"/table/columns", `{"table": "plant"}`, `{"partial": false, "items": [{"name": "time", "type": "TIMESTAMP", "category": "time"},
			{"name": "site", "type": "STRING", "category": "tag"}, {"name": "v", "type": "DOUBLE", "category": "field"}]}`},
	} {
		reply, err := post(t, api, c.route, c.body)
		require.NoError(t, err, c.body)
		assert.JSONEq(t, c.want, reply, c.body)
	}
}

func TestPagesOfChildrenFollowEachOtherWithoutAGap(t *testing.T) {
	var wide scripted.Tree
	for i := range 3100 {
		wide.Series = append(wide.Series, scripted.Series{Path: fmt.Sprint("root.a.d.v", 3099-i)})
	}
	api, _ := apiOn(t, wide.Or(scripted.Plant))
	ask := func(offset *int) page[treeNode] {
		reply, err := Routes["POST /tree/children"](api, t.Context(), Request{Path: "root.a.d", Offset: offset, Limit: 2000})
		require.NoError(t, err)
		return reply.(page[treeNode])
	}
	sample := ask(nil)
	require.True(t, sample.Partial)
	seen := 0
	for next := sample.Next; next != nil; {
		one := ask(next)
		for _, node := range one.Items {
			require.Equal(t, fmt.Sprint("v", seen), node.Name)
			seen++
		}
		next = one.Next
	}
	assert.Equal(t, 3100, seen)
	assert.Empty(t, ask(new(math.MaxInt)).Items)
}

func TestCompletionBelowAPatternOffersEachNameOnce(t *testing.T) {
	api, _ := apiOn(t, scripted.Factory().Or(scripted.Plant))
	reply, err := post(t, api, "/tree/children", `{"path": "root.*.*"}`)
	require.NoError(t, err)
	assert.Equal(t, 1, strings.Count(reply, `"name":"temp"`))
}

// tablesScript has the table meters, three that are related to it, one that is not, and some fillers.
func tablesScript(fillers int) func(scripted.Request) scripted.Reply {
	tags := map[string][]string{
		"meters": {"site", "line"}, "alarms": {"line", "code"}, "states": {"line"}, "prices": {}, "trucks": {"truck"},
	}
	names := [][]string{{"alarms"}, {"meters"}, {"prices"}, {"states"}, {"trucks"}}
	for i := range fillers {
		name := fmt.Sprint("z", i)
		names, tags[name] = append(names, []string{name}), []string{"other"}
	}
	return func(request scripted.Request) scripted.Reply {
		if strings.HasPrefix(request.SQL, "SHOW TABLES") {
			return scripted.Texts([]string{"TableName"}, names...)
		}
		if _, rest, found := strings.Cut(request.SQL, `DESCRIBE "t"."`); found {
			name, _, _ := strings.Cut(rest, `"`)
			rows := [][]string{{"v", "DOUBLE", "FIELD"}}
			for _, tag := range tags[name] {
				rows = append(rows, []string{tag, "STRING", "TAG"})
			}
			return scripted.Texts([]string{"ColumnName", "DataType", "Category"}, rows...)
		}
		return scripted.Plant(request)
	}
}

func TestRelatedTablesShareATagOrHaveNone(t *testing.T) {
	api, _ := apiOn(t, tablesScript(0))
	reply, err := post(t, api, "/table/related", `{"table": "meters"}`)
	require.NoError(t, err)
	assert.JSONEq(t, fmt.Sprintf(`{"partial": false, "items": [{"name": "prices", "tags": [], %s},
		{"name": "states", "tags": ["line"], %[1]s}, {"name": "alarms", "tags": ["line"], %[1]s}]}`,
		`"fields": [{"name": "v", "type": "DOUBLE", "category": "field"}]`), reply)
}

func TestOfManyTablesThoseOfSimilarNamesAreCompared(t *testing.T) {
	api, server := apiOn(t, tablesScript(5000))
	reply, err := post(t, api, "/table/related", `{"table": "z4990"}`)
	require.NoError(t, err)
	assert.Contains(t, reply, `"partial":true`)
	assert.Contains(t, reply, `"name":"z4991"`)
	assert.Len(t, server.Requests("DESCRIBE"), 1+mostComparedTables)
}

func TestNoRouteShowsTheServersOwnDatabases(t *testing.T) {
	api, server := apiOn(t, scripted.Factory().Or(scripted.Plant))
	for route := range Routes {
		name, ofTree := strings.CutPrefix(route, "POST /tree/")
		if !ofTree {
			continue
		}
		for _, path := range []string{"root", "root.**", "root.*.*", "root.__system.users", "root.__*"} {
			reply, err := post(t, api, "/tree/"+name, fmt.Sprintf(
				`{"path": %q, "patterns": ["%[1]s.*"], "paths": ["root.__system.users.digest"], "text": "user", "key": "device"}`, path))
			require.NoError(t, err, route)
			assert.NotRegexp(t, "__|digest|secret", reply, "%s on %s", route, path)
		}
	}
	assert.Empty(t, server.Requests("SELECT LAST"))
}

func TestAFaultyRequestIsRefusedBeforeAnyRowIsRead(t *testing.T) {
	api, server := apiOn(t, scripted.Plant)
	for _, c := range []struct{ route, body, want string }{
		{"/tree/latest", `{"paths": ["root.a"]}`, "one series"},
		{"/table/columns", `{"table": " "}`, "Choose a table"},
		{"/table/values", `{"table": "plant"}`, "Choose a column"},
		{"/table/values", `{"table": "plant", "column": "site", "where": "true) or (true"}`, "closes nothing"},
		{"/table/values", `{"table": "plant", "column": "site", "where": "jexl(v) > 1"}`, "jexl"},
		{"/table/values", `{"table": "plant", "column": "site", "filters": [{"key": "v", "value": "1 or true"}]}`, "needs a number"},
	} {
		_, err := post(t, api, c.route, c.body)
		assert.ErrorContains(t, err, c.want, c.body)
	}
	assert.Empty(t, server.Requests("SELECT"))
}
