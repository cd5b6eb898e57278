package provisioning

import (
	"testing"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
	"github.com/native-iotdb/native-iotdb-datasource/workbench/alert"
	"github.com/native-iotdb/native-iotdb-datasource/workbench/expr"
)

// DemoEnd is a moment up to which the demo on the test server is complete, whether or not it is still being fed.
func DemoEnd(t testing.TB) time.Time {
	t.Helper()
	last := rig.V2.ReadTree(t, "select max_time(temp) from root.plant.boiler")
	if len(last.Rows) == 0 || last.Rows[0][0] == nil {
		t.Fatalf("The test server has no demo data. Load it with `npm run demo -- %s --once`.", rig.V2.Address)
	}
	return time.UnixMilli(last.Rows[0][0].(int64)).Add(-time.Minute)
}

// Settings are the data source as Grafana would store it.
func (d DataSource) Settings() rig.Settings {
	return rig.Settings{JSONData: d.JSONData, Secure: d.SecureJSONData, URL: d.URL, User: d.User, Database: d.Database}
}

// Evaluate runs a rule's queries on the data source as the scheduler does, and then its expressions.
func (r Rule) Evaluate(t testing.TB, source *rig.DataSource, now time.Time) []alert.Instance {
	t.Helper()
	rule, models := alert.Rule{UID: r.UID, Condition: r.Condition}, map[string]rig.JSON{}
	for _, q := range r.Data {
		query := alert.Query{RefID: q.RefID, QueryType: q.QueryType, DataSourceUID: q.DataSourceUID, Model: q.Model}
		query.RelativeTimeRange.From, query.RelativeTimeRange.To = q.RelativeTimeRange.From, q.RelativeTimeRange.To
		rule.Data, models[q.RefID] = append(rule.Data, query), q.Model
	}
	instances := alert.Evaluate(rule, now, func(node expr.Node) backend.DataResponse {
		response := source.Query(rig.Request{From: node.TimeRange.From, To: node.TimeRange.To, Alert: true}, models[node.RefID])
		rig.Instances(t, response)
		return response
	})
	for _, instance := range instances {
		require.Empty(t, instance.Error)
	}
	return instances
}
