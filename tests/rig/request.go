package rig

import (
	"cmp"
	"context"
	"encoding/json"
	"maps"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
)

// JSON is a stored query, a data source's settings, or any other JSON object.
type JSON = map[string]any

// Request is what Grafana sends around a panel's or a rule's queries.
type Request struct {
	From, To time.Time
	// MaxDataPoints defaults to 1000 in a panel and 43200 in a rule.
	MaxDataPoints int64
	// Interval defaults to one second.
	Interval time.Duration
	// Alert sends the request as the alert scheduler does.
	Alert bool
	// Expression sends it as a panel does whose queries feed an expression.
	Expression bool
	// SkipCache sends X-Cache-Skip as a forwarded HTTP header. Rules send it bare.
	SkipCache bool
	// Headers are added last. Grafana puts "http_" before those that it forwards from the browser.
	Headers map[string]string
	// Context defaults to the test's.
	Context context.Context
}

// Millis is a panel's request for a range in epoch milliseconds.
func Millis(from, to int64) Request {
	return Request{From: time.UnixMilli(from), To: time.UnixMilli(to)}
}

// AsAlert is the same request from the alert scheduler.
func (r Request) AsAlert() Request {
	r.Alert = true
	return r
}

// AsExpression is the same request from a panel with an expression.
func (r Request) AsExpression() Request {
	r.Expression = true
	return r
}

// Build makes the request that Grafana would send. Queries without a refId get A, B and so on.
func (r Request) Build(source backend.PluginContext, queries ...JSON) (*backend.QueryDataRequest, error) {
	points, interval := cmp.Or(r.MaxDataPoints, 1000), cmp.Or(r.Interval, time.Second)
	if r.Alert {
		points = cmp.Or(r.MaxDataPoints, 43200)
		source.User = &backend.User{Login: "grafana_scheduler", Role: Admin}
	}
	request := &backend.QueryDataRequest{PluginContext: source, Headers: r.headers()}
	for i, query := range queries {
		stored := JSON{
			"refId":         refID(i),
			"datasource":    JSON{"type": source.PluginID, "uid": source.DataSourceInstanceSettings.UID},
			"intervalMs":    interval.Milliseconds(),
			"maxDataPoints": points,
		}
		maps.Copy(stored, query)
		text, err := json.Marshal(stored)
		if err != nil {
			return nil, err
		}
		id, _ := stored["refId"].(string)
		queryType, _ := stored["queryType"].(string)
		request.Queries = append(request.Queries, backend.DataQuery{
			RefID:         id,
			QueryType:     queryType,
			MaxDataPoints: points,
			Interval:      interval,
			TimeRange:     backend.TimeRange{From: r.From, To: r.To},
			JSON:          text,
		})
	}
	return request, nil
}

func (r Request) headers() map[string]string {
	headers := map[string]string{}
	if r.Alert {
		headers["FromAlert"] = "true"
		headers["X-Cache-Skip"] = "true"
		headers["X-Grafana-Org-Id"] = "1"
	}
	if r.Expression {
		headers["http_X-Grafana-From-Expr"] = "true"
	}
	if r.SkipCache {
		headers["http_X-Cache-Skip"] = "true"
	}
	maps.Copy(headers, r.Headers)
	return headers
}

// refID counts as Grafana does: A to Z, then AA.
func refID(i int) string {
	letter := string(rune('A' + i%26))
	if i < 26 {
		return letter
	}
	return refID(i/26-1) + letter
}
