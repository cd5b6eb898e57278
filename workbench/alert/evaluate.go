package alert

import (
	"fmt"
	"strconv"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/grafana/grafana-plugin-sdk-go/data"

	"github.com/native-iotdb/native-iotdb-datasource/workbench/expr"
)

// The states of an instance.
const (
	Normal   = "Normal"
	Alerting = "Alerting"
	NoData   = "NoData"
	Error    = "Error"
)

// Instance is the outcome of a rule for one set of labels.
type Instance struct {
	State  string      `json:"state"`
	Labels data.Labels `json:"labels"`
	// Values has each node's number for these labels, by refId. They are text because JSON has no NaN.
	Values map[string]string `json:"values"`
	Error  string            `json:"error,omitempty"`
}

// Evaluate runs a rule as of now. query sends one query to its data source, with the rule's Headers.
func Evaluate(rule Rule, now time.Time, query func(expr.Node) backend.DataResponse) []Instance {
	nodes := make([]expr.Node, len(rule.Data))
	for i, q := range rule.Data {
		nodes[i] = q.node(now)
	}
	results := expr.Run(nodes, query)
	condition, known := results[rule.Condition]
	if !known {
		return failed("The condition %q is none of the rule's queries or expressions.", rule.Condition)
	}
	if condition.Err != nil {
		return failed("%v", condition.Err)
	}
	// One query without data makes the whole rule No Data, even if the condition does not use it.
	for _, node := range nodes {
		if result := results[node.RefID]; !node.IsExpression() && result.Err == nil && len(result.Values) == 0 {
			return []Instance{{State: NoData, Labels: data.Labels{"datasource_uid": node.DataSourceUID, "ref_id": node.RefID}}}
		}
	}
	if len(condition.Values) == 0 {
		return []Instance{{State: NoData}}
	}
	return instances(condition.Values, results)
}

func instances(condition []expr.Value, results map[string]expr.Result) []Instance {
	all, seen := make([]Instance, len(condition)), map[data.Fingerprint]bool{}
	for i, v := range condition {
		if v.Series {
			return failed("The condition is a time series. Only reduced data can be alerted on.")
		}
		if seen[v.Labels.Fingerprint()] {
			return failed("Labels do not tell the results apart: several have {%s}.", v.Labels)
		}
		seen[v.Labels.Fingerprint()] = true
		all[i] = Instance{State: state(v.Points[0]), Labels: v.Labels, Values: valuesFor(v.Labels, results)}
	}
	return all
}

// state counts NaN as Alerting, since it is not zero.
func state(condition *float64) string {
	switch {
	case condition == nil:
		return NoData
	case *condition == 0:
		return Normal
	}
	return Alerting
}

func valuesFor(labels data.Labels, results map[string]expr.Result) map[string]string {
	values := map[string]string{}
	for refID, result := range results {
		// Of the values whose labels are a subset, the one with the most is the instance's own.
		most := -1
		for _, v := range result.Values {
			if !v.Series && v.Points[0] != nil && labels.Contains(v.Labels) && len(v.Labels) > most {
				most = len(v.Labels)
				values[refID] = strconv.FormatFloat(*v.Points[0], 'f', -1, 64)
			}
		}
	}
	return values
}

func failed(format string, args ...any) []Instance {
	return []Instance{{State: Error, Error: fmt.Sprintf(format, args...)}}
}
