package server

import (
	"cmp"
	"context"
	"encoding/json"
	"maps"
	"net/http"
	"slices"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/grafana/grafana-plugin-sdk-go/backend/gtime"

	"github.com/native-iotdb/native-iotdb-datasource/workbench/expr"
)

// forwarded are the only headers of a browser's query that reach a plugin.
var forwarded = []string{
	"X-Dashboard-Uid", "X-Dashboard-Title", "X-Panel-Id", "X-Panel-Title", "X-Panel-Plugin-Id",
	"X-Datasource-Uid", "X-Query-Group-Id", "X-Grafana-From-Expr",
}

// caller is on whose behalf queries are sent.
type caller struct {
	user    *backend.User
	headers map[string]string
}

func (s *Server) query(w http.ResponseWriter, r *http.Request) error {
	nodes, hide, err := bindQueries(r)
	if err != nil {
		return err
	}
	from := caller{userOf(r), map[string]string{}}
	for _, name := range forwarded {
		if value := r.Header.Get(name); value != "" {
			from.headers["http_"+name] = value
		}
	}
	answer := backend.NewQueryDataResponse()
	if slices.ContainsFunc(nodes, expr.Node.IsExpression) {
		for refID, result := range expr.Run(nodes, s.sender(r.Context(), from)) {
			if result.Err != nil {
				answer.Responses[refID] = backend.DataResponse{Error: result.Err}
			} else if !hide[refID] {
				answer.Responses[refID] = backend.DataResponse{Frames: expr.Frames(refID, result.Values)}
			}
		}
	} else if answer.Responses, err = s.send(r.Context(), from, nodes...); err != nil {
		return err
	}
	status := http.StatusOK
	for _, response := range answer.Responses {
		if response.Error != nil {
			status = http.StatusBadRequest
		}
	}
	return reply(w, status, answer)
}

func bindQueries(r *http.Request) (nodes []expr.Node, hide map[string]bool, err error) {
	var body struct {
		From, To string
		Queries  []json.RawMessage
	}
	if err := bind(r, &body); err != nil {
		return nil, nil, err
	}
	span := gtime.NewTimeRange(body.From, body.To)
	from, fromErr := span.ParseFrom()
	to, toErr := span.ParseTo()
	if cmp.Or(fromErr, toErr) != nil || len(body.Queries) == 0 {
		return nil, nil, refusal{http.StatusBadRequest, "A request needs from, to and at least one query."}
	}
	hide = map[string]bool{}
	for _, text := range body.Queries {
		q := struct {
			RefID, QueryType          string
			Hide                      bool
			IntervalMs, MaxDataPoints float64
			Datasource                struct{ UID string }
		}{RefID: "A", IntervalMs: 1000, MaxDataPoints: 100}
		if err := json.Unmarshal(text, &q); err != nil {
			return nil, nil, refusal{http.StatusBadRequest, "A query cannot be read: " + err.Error()}
		}
		if _, repeated := hide[q.RefID]; repeated {
			return nil, nil, refusal{http.StatusBadRequest, "Several queries have the refId " + q.RefID + "."}
		}
		hide[q.RefID] = q.Hide
		nodes = append(nodes, expr.Node{DataSourceUID: q.Datasource.UID, DataQuery: backend.DataQuery{
			RefID: q.RefID, QueryType: q.QueryType, JSON: text, TimeRange: backend.TimeRange{From: from, To: to},
			MaxDataPoints: int64(q.MaxDataPoints), Interval: time.Duration(q.IntervalMs) * time.Millisecond,
		}})
	}
	return nodes, hide, nil
}

// send makes one request of each data source that the nodes name.
func (s *Server) send(ctx context.Context, from caller, nodes ...expr.Node) (backend.Responses, error) {
	bySource := map[string][]backend.DataQuery{}
	for _, node := range nodes {
		bySource[node.DataSourceUID] = append(bySource[node.DataSourceUID], node.DataQuery)
	}
	responses := backend.Responses{}
	for uid, queries := range bySource {
		plugin, call, err := s.target(uid, from.user)
		if err != nil {
			return nil, err
		}
		answer, err := plugin.QueryData(ctx, &backend.QueryDataRequest{PluginContext: call, Headers: from.headers, Queries: queries})
		if err != nil {
			return nil, hidden(err, "An error occurred within the plugin")
		}
		maps.Copy(responses, answer.Responses)
	}
	return responses, nil
}

// sender is send as expressions and rules need it.
func (s *Server) sender(ctx context.Context, from caller) func(expr.Node) backend.DataResponse {
	return func(node expr.Node) backend.DataResponse {
		responses, err := s.send(ctx, from, node)
		if err != nil {
			return backend.DataResponse{Error: err}
		}
		return responses[node.RefID]
	}
}
