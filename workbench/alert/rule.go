package alert

import (
	"encoding/json"
	"maps"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/backend"

	"github.com/native-iotdb/native-iotdb-datasource/workbench/expr"
)

// Rule is an alert rule, in the form of a provisioning file.
type Rule struct {
	UID         string            `json:"uid"`
	Title       string            `json:"title"`
	Condition   string            `json:"condition"`
	Data        []Query           `json:"data"`
	Annotations map[string]string `json:"annotations,omitempty"`
}

// Query is one of a rule's queries or expressions. Its range is in seconds before the evaluation.
type Query struct {
	RefID             string `json:"refId"`
	QueryType         string `json:"queryType"`
	DataSourceUID     string `json:"datasourceUid"`
	RelativeTimeRange struct {
		From int64 `json:"from"`
		To   int64 `json:"to"`
	} `json:"relativeTimeRange"`
	Model map[string]any `json:"model"`
}

// Headers are those of the scheduler's requests. The first two lack the prefix of forwarded HTTP headers.
func (r Rule) Headers() map[string]string {
	return map[string]string{"FromAlert": "true", "X-Cache-Skip": "true", "X-Grafana-Org-Id": "1", "http_X-Rule-Uid": r.UID}
}

func (q Query) node(now time.Time) expr.Node {
	// These defaults hold whatever the rule's range.
	model := map[string]any{"refId": q.RefID, "intervalMs": 1000.0, "maxDataPoints": 43200.0}
	maps.Copy(model, q.Model)
	intervalMs, _ := model["intervalMs"].(float64)
	maxDataPoints, _ := model["maxDataPoints"].(float64)
	text, _ := json.Marshal(model) // It was decoded from JSON.
	ago := func(seconds int64) time.Time { return now.Add(-time.Duration(seconds) * time.Second) }
	return expr.Node{DataSourceUID: q.DataSourceUID, DataQuery: backend.DataQuery{
		RefID: q.RefID, QueryType: q.QueryType, JSON: text,
		Interval: time.Duration(intervalMs) * time.Millisecond, MaxDataPoints: int64(maxDataPoints),
		TimeRange: backend.TimeRange{From: ago(q.RelativeTimeRange.From), To: ago(q.RelativeTimeRange.To)},
	}}
}
