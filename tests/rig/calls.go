package rig

import (
	"cmp"
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/stretchr/testify/require"
)

// Query runs one query. The query's own error is in the response; a failure of the whole call fails the test.
func (d *DataSource) Query(r Request, query JSON) backend.DataResponse {
	d.t.Helper()
	return d.Queries(r, query)[0]
}

// Queries runs several queries in one request, and answers in their order.
func (d *DataSource) Queries(r Request, queries ...JSON) []backend.DataResponse {
	d.t.Helper()
	responses, err := d.TryQueries(r, queries...)
	d.requireAnswer(err)
	return responses
}

// TryQueries is Queries for a call that may fail as a whole, as a cancelled one does. Any goroutine may call it.
func (d *DataSource) TryQueries(r Request, queries ...JSON) ([]backend.DataResponse, error) {
	request, err := r.Build(d.Context, queries...)
	if err != nil {
		return nil, err
	}
	answer, err := d.Plugin.QueryData(cmp.Or(r.Context, d.t.Context()), request)
	if err != nil {
		return nil, err
	}
	responses := make([]backend.DataResponse, len(queries))
	for i, query := range request.Queries {
		response, ok := answer.Responses[query.RefID]
		if !ok {
			return nil, fmt.Errorf("the plugin left query %s unanswered", query.RefID)
		}
		responses[i] = response
	}
	return responses, nil
}

// Health is the config page's "Save & test".
func (d *DataSource) Health() *backend.CheckHealthResult {
	d.t.Helper()
	result, err := d.Plugin.CheckHealth(d.t.Context(), &backend.CheckHealthRequest{PluginContext: d.as(Admin)})
	d.requireAnswer(err)
	return result
}

// Metrics is the process's metrics, in Prometheus' text format.
func (d *DataSource) Metrics() string {
	d.t.Helper()
	result, err := d.Plugin.CollectMetrics(d.t.Context(), &backend.CollectMetricsRequest{PluginContext: d.Context})
	d.requireAnswer(err)
	return string(result.PrometheusMetrics)
}

// Reply is the answer to a resource call.
type Reply struct {
	Status int
	Body   []byte
	t      testing.TB
}

// Resource calls a route such as "statements" as a user of that role. Body is nil, raw text or bytes, or a value to send as JSON.
func (d *DataSource) Resource(role, method, url string, body any) Reply {
	d.t.Helper()
	path, _, _ := strings.Cut(url, "?")
	answer, err := d.Plugin.Resource(d.t.Context(), &backend.CallResourceRequest{
		PluginContext: d.as(role),
		Method:        method,
		Path:          path,
		URL:           url,
		Headers:       map[string][]string{"Content-Type": {"application/json"}},
		Body:          d.encode(body),
	})
	d.requireAnswer(err)
	return Reply{Status: answer.Status, Body: answer.Body, t: d.t}
}

// Decode reads the body as JSON into target, whatever the status.
func (r Reply) Decode(target any) {
	r.t.Helper()
	require.NoError(r.t, json.Unmarshal(r.Body, target), "status %d: %.500s", r.Status, r.Body)
}

// JSON is the body as an object.
func (r Reply) JSON() (object JSON) {
	r.t.Helper()
	r.Decode(&object)
	return object
}

func (d *DataSource) encode(body any) []byte {
	d.t.Helper()
	switch body := body.(type) {
	case nil:
		return nil
	case string:
		return []byte(body)
	case []byte:
		return body
	}
	text, err := json.Marshal(body)
	require.NoError(d.t, err)
	return text
}

// as is the context of a user of that role. No role is no user, as on a publicly shared dashboard.
func (d *DataSource) as(role string) backend.PluginContext {
	source := d.Context
	source.User = nil
	if role != "" {
		source.User = &backend.User{Login: strings.ToLower(role), Role: role}
	}
	return source
}

func (d *DataSource) requireAnswer(err error) {
	d.t.Helper()
	if err != nil {
		log := d.Plugin.Log()
		d.t.Fatalf("The call to the plugin failed: %v\nThe end of its log:\n%s", err, log[max(0, len(log)-4000):])
	}
}
