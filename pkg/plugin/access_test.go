package plugin

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/scripted"
)

const password = "s3cret-phrase"

// sourceOn returns a data source with more settings, which are JSON without its braces, and the server behind it.
func sourceOn(t *testing.T, more string, script func(scripted.Request) scripted.Reply) (*DataSource, *scripted.Server) {
	server := scripted.New(t, scripted.Release{})
	server.SetPassword(password)
	server.Script(script)
	instance, err := New(t.Context(), backend.DataSourceInstanceSettings{
		URL: server.Listen(), JSONData: []byte("{" + more + "}"), DecryptedSecureJSONData: map[string]string{"password": password},
	})
	require.NoError(t, err)
	d := instance.(*DataSource)
	t.Cleanup(d.Dispose)
	return d, server
}

func always(reply scripted.Reply) func(scripted.Request) scripted.Reply {
	return func(scripted.Request) scripted.Reply { return reply }
}

func postAs(t *testing.T, d *DataSource, user *backend.User, route, body string) (status int, reply string) {
	request := &backend.CallResourceRequest{
		PluginContext: backend.PluginContext{User: user}, Method: http.MethodPost, Path: route, URL: route, Body: []byte(body),
	}
	require.NoError(t, d.CallResource(backend.WithUser(t.Context(), user), request,
		backend.CallResourceResponseSenderFunc(func(response *backend.CallResourceResponse) error {
			status, reply = response.Status, string(response.Body)
			return nil
		})))
	return status, reply
}

func ask(t *testing.T, d *DataSource, headers map[string]string, sql string) backend.DataResponse {
	response, err := d.QueryData(t.Context(), &backend.QueryDataRequest{
		Format: backend.DataFrameFormat_JSON, Headers: headers,
		Queries: []backend.DataQuery{{RefID: "A", JSON: fmt.Appendf(nil, `{"rawSql": %q, "format": "table"}`, sql)}},
	})
	require.NoError(t, err)
	return response.Responses["A"]
}

func TestOnlyAnAdminRunsStatementsAndOnlyWhereTheyAreOn(t *testing.T) {
	for name, c := range map[string]struct {
		user    *backend.User
		allowed bool
		want    int
	}{
		"no user":                     {nil, true, http.StatusForbidden},
		"a viewer":                    {&backend.User{Login: "Admin", Role: "Viewer"}, true, http.StatusForbidden},
		"an editor":                   {&backend.User{Role: "Editor"}, true, http.StatusForbidden},
		"an admin where they are off": {&backend.User{Role: "Admin"}, false, http.StatusForbidden},
		"an admin":                    {&backend.User{Role: "Admin"}, true, http.StatusOK},
	} {
		d, server := sourceOn(t, fmt.Sprint(`"allowStatements": `, c.allowed), always(scripted.Reply{}))
		status, _ := postAs(t, d, c.user, "statements", `{"statements": ["delete from root.a.v"]}`)
		assert.Equal(t, c.want, status, name)
		assert.Equal(t, c.want == http.StatusOK, len(server.Requests("delete")) > 0, name)
	}
}

func TestAllowingStatementsLetsNoQueryWrite(t *testing.T) {
	d, server := sourceOn(t, `"allowStatements": true`, always(scripted.Reply{}))
	assert.ErrorContains(t, ask(t, d, nil, "delete from root.a.v").Error, "read-only")
	assert.Empty(t, server.Requests("delete"))
}

// console answers by a statement's first word.
func console(request scripted.Request) scripted.Reply {
	switch word, _, _ := strings.Cut(request.SQL, " "); word {
	case "faulty":
		return scripted.Reply{Status: 700, Message: "mismatched input"}
	case "breaking":
		return scripted.Reply{Drop: true}
	case "count":
		return scripted.Reply{Columns: []scripted.Column{{Name: "n", Type: "INT64", Values: []any{int64(1<<53 + 1), int64(0)}}}}
	}
	return scripted.Reply{}
}

func runAsAdmin(t *testing.T, more, body string) ([]statementResult, *scripted.Server) {
	d, server := sourceOn(t, `"allowStatements": true`+more, console)
	status, reply := postAs(t, d, &backend.User{Role: "Admin"}, "statements", body)
	require.Equal(t, http.StatusOK, status, reply)
	var decoded scriptReply
	require.NoError(t, json.Unmarshal([]byte(reply), &decoded))
	return decoded.Results, server
}

func TestAScriptGoesOnAfterAFailureAndRunsNothingInAComment(t *testing.T) {
	results, server := runAsAdmin(t, `, "database": "fleet"`,
		`{"model": "table", "script": "faulty one;\n-- drop table a;\ninsert '$__from;';"}`)
	require.Len(t, results, 2)
	assert.Contains(t, results[0].Error, "mismatched input")
	assert.Empty(t, results[1].Error)
	assert.Empty(t, server.Requests("drop"))
	sent := server.Requests("insert")
	require.Len(t, sent, 1)
	assert.Equal(t, []string{"insert '$__from;'", "table", "fleet"}, []string{sent[0].SQL, sent[0].Dialect, sent[0].Database})
}

func TestAfterALostConnectionNoStatementIsRepeatedOrRun(t *testing.T) {
	results, server := runAsAdmin(t, "", `{"statements": ["breaking insert", "later insert"]}`)
	assert.NotEmpty(t, results[0].Error)
	assert.NotEmpty(t, results[1].Error)
	assert.Len(t, server.Requests("insert"), 1)
}

func TestAllResultsOfAScriptCountAgainstMaxValues(t *testing.T) {
	results, _ := runAsAdmin(t, `, "maxValues": 4`, `{"statements": ["count a", "count b", "count c"], "integersAsText": true}`)
	first, _ := results[1].Frame.ConcreteAt(0, 0)
	assert.Equal(t, "9007199254740993", first)
	assert.Contains(t, results[2].Error, "maxValues")
}

func TestAFaultyScriptRunsNothing(t *testing.T) {
	d, server := sourceOn(t, `"allowStatements": true`, console)
	for body, want := range map[string]string{
		`{"script": "insert a;", "statements": ["insert b"]}`: "both",
		`{"script": "-- insert a;"}`:                          "no statement",
		`{"script": "insert a; insert 'b"}`:                   "Nothing was run",
		`{"model": "graph", "statements": ["insert a"]}`:      "tree or table",
		`{"statements": "insert a"}`:                          "JSON",
	} {
		status, reply := postAs(t, d, &backend.User{Role: "Admin"}, "statements", body)
		assert.Equal(t, http.StatusBadRequest, status, body)
		assert.Contains(t, reply, want, body)
	}
	assert.Empty(t, server.Requests("insert"))
}

func TestGrafanasHeadersMakeATableIntoNumbersForARule(t *testing.T) {
	d, _ := sourceOn(t, "", always(scripted.Reply{Times: []int64{1}, Columns: []scripted.Column{
		{Name: "root.a.d.v", Type: "BOOLEAN", Values: []any{true}},
	}}))
	for header, want := range map[[2]string]any{
		{"X-Other", "true"}:                  true,
		{"FromAlert", "false"}:               true,
		{"FromAlert", "true"}:                1.0,
		{"http_X-Grafana-From-Expr", "true"}: 1.0,
	} {
		response := ask(t, d, map[string]string{header[0]: header[1]}, "select v from root.a.d")
		require.NoError(t, response.Error)
		value, _ := response.Frames[0].ConcreteAt(1, 0)
		assert.Equal(t, want, value, header)
	}
}

func TestAFailureOfTheServerIsAnErrorFromDownstream(t *testing.T) {
	for want, reply := range map[backend.Status]scripted.Reply{
		backend.StatusBadRequest: {Status: 700, Message: "mismatched input"},
		backend.StatusForbidden:  {Status: 803, Message: "No permissions for this operation"},
	} {
		d, _ := sourceOn(t, "", always(reply))
		response := ask(t, d, map[string]string{"FromAlert": "true"}, "select v from root.a.d")
		assert.ErrorContains(t, response.Error, reply.Message)
		assert.Equal(t, want, response.Status)
		assert.Equal(t, backend.ErrorSourceDownstream, response.ErrorSource)
	}
}

func TestARefusedLoginShowsNoPasswordAndSignsNoViewerOut(t *testing.T) {
	d, server := sourceOn(t, "", scripted.Plant)
	server.SetPassword("another")
	response := ask(t, d, nil, "show devices")
	status, reply := postAs(t, d, nil, "tree/children", "")
	health, err := d.CheckHealth(t.Context(), nil)
	require.NoError(t, err)
	assert.Equal(t, backend.HealthStatusError, health.Status)
	assert.Equal(t, []int{http.StatusBadGateway, http.StatusBadGateway}, []int{int(response.Status), status}, "a 401 would sign the viewer out")
	assert.NotContains(t, fmt.Sprint(response.Error, reply, health.Message), password)
}

func TestAPasswordThatViewersCanReadFailsTheTestButNoQuery(t *testing.T) {
	d, _ := sourceOn(t, `"password": "`+password+`"`, scripted.Plant)
	health, err := d.CheckHealth(t.Context(), nil)
	require.NoError(t, err)
	assert.Equal(t, backend.HealthStatusError, health.Status)
	assert.Contains(t, health.Message, "secureJsonData")
	assert.NotContains(t, health.Message, password)
	assert.NoError(t, ask(t, d, nil, "SHOW TIMESERIES").Error)
}

func TestAViewerJoinsOnlyTheChannelOfAQueryThatCanBeLive(t *testing.T) {
	d, _ := sourceOn(t, "", scripted.Plant)
	const raw, sql = `{"series":["root.a.v"]}`, `{"rawSql":"select v from root.a"}`
	pathOf := func(text string) string { return fmt.Sprintf("tail/%x", sha256.Sum256([]byte(text))) }
	for name, c := range map[string]struct {
		path, query string
		want        backend.SubscribeStreamStatus
	}{
		"a builder query":           {pathOf(raw), raw, backend.SubscribeStreamStatusOK},
		"the path of another query": {pathOf(sql), raw, backend.SubscribeStreamStatusPermissionDenied},
		"SQL":                       {pathOf(sql), sql, backend.SubscribeStreamStatusPermissionDenied},
		"no tail":                   {"other", raw, backend.SubscribeStreamStatusNotFound},
	} {
		response, err := d.SubscribeStream(t.Context(), &backend.SubscribeStreamRequest{Path: c.path, Data: []byte(c.query)})
		require.NoError(t, err)
		assert.Equal(t, c.want, response.Status, name)
	}
	published, err := d.PublishStream(t.Context(), &backend.PublishStreamRequest{Path: pathOf(raw)})
	require.NoError(t, err)
	assert.Equal(t, backend.PublishStreamStatusPermissionDenied, published.Status)
}
