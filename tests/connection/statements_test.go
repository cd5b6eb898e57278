package connection

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/data"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/relay"
)

var allowed = rig.JSON{"allowStatements": true}

type result struct {
	Statement, Error string
	Frame            *data.Frame
}

func run(t *testing.T, d *rig.DataSource, model string, statements ...string) []result {
	t.Helper()
	reply := d.Resource(rig.Admin, http.MethodPost, "statements", rig.JSON{"model": model, "statements": statements})
	require.Equal(t, http.StatusOK, reply.Status, "%s", reply.Body)
	var body struct{ Results []result }
	reply.Decode(&body)
	require.Len(t, body.Results, len(statements))
	for i, r := range body.Results {
		require.Equal(t, statements[i], r.Statement)
	}
	return body.Results
}

func at(millis int64) time.Time { return time.UnixMilli(millis).UTC() }

func TestOnlyAnAdminWritesAndOnlyWhenItIsOn(t *testing.T) {
	t.Parallel()
	device := rig.Prefix(t) + ".d"
	write := rig.JSON{"statements": []string{"insert into " + device + "(time, v) values (1, 1)"}}
	on, off := rig.Open(t, rig.V2, rig.JSON{"allowStatements": "true"}), rig.Open(t, rig.V2)
	for _, role := range []string{rig.Viewer, rig.Editor, "None", "admin"} {
		require.Equal(t, http.StatusForbidden, on.Resource(role, http.MethodPost, "statements", write).Status, role)
	}
	refusal := off.Resource(rig.Admin, http.MethodPost, "statements", write)
	require.Equal(t, http.StatusForbidden, refusal.Status)
	require.Contains(t, refusal.JSON()["message"], "allowStatements")
	require.Equal(t, http.StatusMethodNotAllowed, on.Resource(rig.Admin, http.MethodGet, "statements", write).Status)
	require.Empty(t, rig.V2.ReadTree(t, "select v from "+device).Rows)

	require.Equal(t, http.StatusOK, on.Resource(rig.Admin, http.MethodPost, "statements", write).Status)
	require.Len(t, rig.V2.ReadTree(t, "select v from "+device).Rows, 1)
}

func TestBadRequestsAreRefused(t *testing.T) {
	t.Parallel()
	d := rig.Open(t, rig.V012, allowed)
	for _, c := range []struct {
		body    any
		status  int
		message string
	}{
		{`{"statements": "show version"}`, http.StatusBadRequest, "not the JSON"},
		{rig.JSON{"script": "/*show version;*/"}, http.StatusBadRequest, "no statement outside comments"},
		{rig.JSON{"script": "show version", "statements": []string{"flush"}}, http.StatusBadRequest, "Send one of them"},
		{rig.JSON{"model": "graph"}, http.StatusBadRequest, "tree or table"},
		{rig.JSON{"model": "table"}, http.StatusBadRequest, "needs IoTDB 2.0"},
		{rig.JSON{"statements": []string{strings.Repeat("x", 8<<20)}}, http.StatusRequestEntityTooLarge, "8 MB"},
	} {
		reply := d.Resource(rig.Admin, http.MethodPost, "statements", c.body)
		require.Equal(t, c.status, reply.Status)
		require.Contains(t, reply.JSON()["message"], c.message)
	}
}

func TestAScriptHasOneSessionOfItsOwn(t *testing.T) {
	t.Parallel()
	tap, name := relay.Start(t, rig.V2Micro.Address), rig.TableName(t)
	rig.V2Micro.Table(t, "create table "+name+"(v int32 field)")
	d := rig.Open(t, rig.V2Micro, allowed, rig.JSON{"address": tap.Address, "database": nil, "maxConnections": 1})

	results := run(t, d, "table", "select v from "+name, "use t;", " -- nothing",
		"insert into "+name+"(time, v) values (5000, 7); -- one row", "select time, v from "+name+";")
	require.Contains(t, strings.ToLower(results[0].Error), "database")
	require.Equal(t, result{Statement: "use t;"}, results[1])
	require.Contains(t, results[2].Error, "empty")
	require.Empty(t, results[3].Error)
	require.Equal(t, rig.TableView{Columns: []string{"time", "v"}, Rows: [][]any{{at(5), int32(7)}}}, rig.Rows(results[4].Frame))
	require.Eventually(t, func() bool { open, _ := tap.Connections(); return open == 0 }, 10*time.Second, 10*time.Millisecond)

	panel := d.Query(rig.Millis(0, 10), rig.JSON{"model": "table", "format": "table", "sql": "select v from " + name})
	require.ErrorContains(t, panel.Error, "atabase", "the script's USE reached a panel")
}

func TestAResultAboveMaxValuesIsAnErrorAndTheScriptGoesOn(t *testing.T) {
	t.Parallel()
	rig.Each(t, []rig.Server{rig.V2, rig.V012}, func(t *testing.T, s rig.Server) {
		device, times := rig.Prefix(t)+".d", make([]int64, 20_000)
		for i := range times {
			times[i] = int64(i)
		}
		s.Insert(t, device, "v", times, times)
		results := run(t, rig.Open(t, s, allowed, rig.JSON{"maxValues": 100}), "tree", "select v from "+device, "select count(v) from "+device)
		require.Contains(t, results[0].Error, "maxValues")
		require.Nil(t, results[0].Frame)
		require.Equal(t, [][]any{{int64(20_000)}}, rig.Rows(results[1].Frame).Rows)
	})
}

func TestNothingInACommentOfAScriptRuns(t *testing.T) {
	t.Parallel()
	rig.Each(t, []rig.Server{rig.V2, rig.V012}, func(t *testing.T, s rig.Server) {
		device := rig.Prefix(t) + ".d"
		s.Insert(t, device, "v", []int64{1, 2}, []int64{10, 20})
		d := rig.Open(t, s, allowed)
		fill := strings.NewReplacer("READ", "select v from "+device, "DELETE", "delete from "+device+".v where time < 9")
		send := func(script string) (status int, message string, results []result) {
			reply := d.Resource(rig.Admin, http.MethodPost, "statements", rig.JSON{"script": fill.Replace(script)})
			var body struct {
				Message string
				Results []result
			}
			reply.Decode(&body)
			return reply.Status, body.Message, body.Results
		}

		for _, script := range []string{
			"/*DELETE;\nDELETE;\n*/\nREAD", "/** DELETE; DELETE; */ READ;", "--READ; DELETE;\nREAD", "READ;--READ; DELETE;",
			"READ\r\n  --; DELETE;", "READ /* ; DELETE; */",
		} {
			_, message, results := send(script)
			require.Len(t, results, 1, "%s: %s", script, message)
			require.Equal(t, fill.Replace("READ"), results[0].Statement)
			require.Equal(t, [][]any{{at(1), int64(10)}, {at(2), int64(20)}}, rig.Rows(results[0].Frame).Rows, script)
		}
		for _, script := range []string{
			"READ /*; DELETE; */", "READ --x; DELETE", "DELETE; READ --x; READ", "DELETE; /*READ", "DELETE; select 'a",
			"/* READ; /* old */ DELETE; */", "# READ; DELETE;", "select 'a;\n-- don't; DELETE;", "DELETE --1",
		} {
			status, message, _ := send(script)
			require.Equal(t, http.StatusBadRequest, status, script)
			require.Contains(t, message, "Nothing was run.", script)
			require.Len(t, s.ReadTree(t, "select v from "+device).Rows, 2, script)
		}

		// Outside a comment, the same statement does delete.
		_, _, results := send("--READ;\nDELETE;")
		require.Equal(t, []result{{Statement: fill.Replace("DELETE")}}, results)
		require.Empty(t, s.ReadTree(t, "select v from "+device).Rows)
	})
}

func TestSelectLastInAScriptShowsNoCorruptBytes(t *testing.T) {
	t.Parallel()
	device := rig.Prefix(t) + ".d"
	results := run(t, rig.Open(t, rig.V2, allowed, rig.JSON{"maxConnections": 1}), "tree", "create timeseries "+device+".b blob",
		"insert into "+device+"(time, b) values (1, X'cafe')", "select last b from "+device, "select last b from "+device)
	for _, r := range results[2:] {
		require.Empty(t, r.Error)
		require.Equal(t, []any{"0xcafe"}, rig.Rows(r.Frame).Column("Value"))
	}
}
