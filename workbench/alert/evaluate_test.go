package alert_test

import (
	"encoding/json"
	"errors"
	"math"
	"testing"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/grafana/grafana-plugin-sdk-go/data"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/workbench/alert"
	"github.com/native-iotdb/native-iotdb-datasource/workbench/expr"
)

type model = map[string]any

func typed(kind data.FrameType, fields ...*data.Field) *data.Frame {
	return data.NewFrame("", fields...).SetMeta(&data.FrameMeta{Type: kind, TypeVersion: data.FrameTypeVersion{0, 1}})
}

func seconds(n int) *data.Field {
	times := make([]time.Time, n)
	for i := range times {
		times[i] = time.Unix(int64(i), 0)
	}
	return data.NewField("Time", nil, times)
}

func series(labels string, points ...*float64) *data.Frame {
	parsed, _ := data.LabelsFromString(labels)
	return typed(data.FrameTypeTimeSeriesMulti, seconds(len(points)), data.NewField("v", parsed, points))
}

func number(labels string, value float64) *data.Frame {
	parsed, _ := data.LabelsFromString(labels)
	return typed(data.FrameTypeNumericMulti, data.NewField("v", parsed, []float64{value}))
}

func calculate(expression string) model { return model{"type": "math", "expression": expression} }

func reduce(input, reducer, mode string) model {
	return model{"type": "reduce", "expression": input, "reducer": reducer, "settings": model{"mode": mode}}
}

func above(input string, limit float64) model {
	evaluator := model{"type": "gt", "params": []float64{limit}}
	return model{"type": "threshold", "expression": input, "conditions": []model{{"evaluator": evaluator}}}
}

// outcome evaluates a rule whose nodes are A, B, and so on. Each is frames, an error or an expression.
func outcome(nodes ...any) (described []string) {
	var rule alert.Rule
	answers := map[string]backend.DataResponse{}
	for i, node := range nodes {
		q := alert.Query{RefID: string(rune('A' + i)), DataSourceUID: "ds"}
		switch node := node.(type) {
		case data.Frames:
			answers[q.RefID] = backend.DataResponse{Frames: node}
		case error:
			answers[q.RefID] = backend.DataResponse{Error: node}
		case model:
			q.DataSourceUID, q.Model = expr.UID, node
		}
		rule.Data, rule.Condition = append(rule.Data, q), q.RefID
	}
	for _, i := range alert.Evaluate(rule, time.Now(), func(n expr.Node) backend.DataResponse { return answers[n.RefID] }) {
		described = append(described, i.State+" {"+i.Labels.String()+"} "+i.Values[rule.Condition]+i.Error)
	}
	return described
}

func TestOutcomes(t *testing.T) {
	gap := data.Frames{series("d=a", new(2.0), nil, new(4.0))}
	empty := typed(data.FrameTypeTimeSeriesMulti)
	for name, c := range map[string]struct {
		nodes []any
		want  []string
	}{
		"an instance for each series": {
			[]any{data.Frames{series("d=a", new(1.0), new(9.0)), series("d=b", new(9.0), new(1.0))}, reduce("A", "last", ""), above("B", 5)},
			[]string{"Alerting {d=a} 1", "Normal {d=b} 0"},
		},
		"a null reduces to NaN, which fires through a comparison": {
			[]any{gap, reduce("A", "mean", ""), calculate("$B > 100")}, []string{"Alerting {d=a} NaN"},
		},
		"NaN passes no threshold": {[]any{gap, reduce("A", "max", ""), above("B", 0)}, []string{"Normal {d=a} 0"}},
		"nulls dropped":           {[]any{gap, reduce("A", "mean", "dropNN")}, []string{"Alerting {d=a} 3"}},
		"nulls replaced":          {[]any{gap, reduce("A", "mean", "replaceNN")}, []string{"Alerting {d=a} 2"}},
		"a last null is No Data for its instance": {
			[]any{data.Frames{series("d=a", new(1.0), nil)}, reduce("A", "last", ""), above("B", 0)}, []string{"NoData {d=a} "},
		},
		"math pairs equal labels and subsets, and drops the rest": {
			[]any{
				data.Frames{number("d=a, phase=1", 230), number("d=b", 110), number("d=c", 1)},
				data.Frames{number("d=a", 2), number("d=b", 5), number("d=x", 1)},
				calculate("${A} * $B - abs(-10) / 2"),
			},
			[]string{"Alerting {d=a, phase=1} 455", "Alerting {d=b} 545"},
		},
		"a measurement label keeps series from pairing": {
			[]any{data.Frames{number("d=a, m=v", 1), number("d=b, m=v", 1)}, data.Frames{number("d=a, m=i", 1)}, calculate("$A * $B")},
			[]string{"NoData {} "},
		},
		"series meet only at the times that both have": {
			[]any{data.Frames{series("d=a", new(1.0), new(2.0), new(3.0))}, data.Frames{series("d=a", new(10.0), new(20.0))}, calculate("$A + $B"), reduce("C", "sum", "")},
			[]string{"Alerting {d=a} 33"},
		},
		"a frame without fields is No Data": {
			[]any{data.Frames{empty}, reduce("A", "last", "")}, []string{"NoData {datasource_uid=ds, ref_id=A} "},
		},
		"and hides the frames after it": {
			[]any{data.Frames{empty, series("d=a", new(1.0))}, reduce("A", "last", "")}, []string{"NoData {datasource_uid=ds, ref_id=A} "},
		},
		"an untyped table of text and one number": {
			[]any{data.Frames{data.NewFrame("", data.NewField("site", nil, []string{"a", "b"}), data.NewField("v", nil, []*float64{new(0.0), nil}))}},
			[]string{"Normal {site=a} 0", "Alerting {site=b} NaN"},
		},
	} {
		t.Run(name, func(t *testing.T) { assert.Equal(t, c.want, outcome(c.nodes...)) })
	}
}

func TestErrors(t *testing.T) {
	one := data.Frames{series("d=a", new(1.0))}
	text := typed(data.FrameTypeTimeSeriesMulti, seconds(1), data.NewField("v", nil, []string{"on"}))
	long := data.NewFrame("", seconds(1), data.NewField("site", nil, []string{"a"}), data.NewField("v", nil, []float64{1}))
	for want, nodes := range map[string][]any{
		"several have {d=a}":                {data.Frames{number("d=a", 1), number("d=a", math.Pi)}},
		"Only reduced data":                 {one, above("A", 0)},
		"cannot read the frames of query A": {data.Frames{one[0], text}, reduce("A", "last", "")},
		"must be a wide series":             {data.Frames{long}, reduce("A", "last", "")},
		"Query A failed: down":              {errors.New("down"), reduce("A", "last", ""), above("B", 0)},
		"depends on itself":                 {calculate("$B"), calculate("$A")},
		`no query or expression "Z"`:        {calculate("$Z + 1")},
	} {
		got := outcome(nodes...)
		require.Len(t, got, 1, want)
		assert.Contains(t, got[0], "Error {}", want)
		assert.Contains(t, got[0], want)
	}
}

func TestQueriesHaveTheSchedulersDefaults(t *testing.T) {
	var rule alert.Rule
	require.NoError(t, json.Unmarshal([]byte(`{"condition": "A", "data": [
		{"refId": "A", "relativeTimeRange": {"from": 86400, "to": 60}, "model": {"sql": "$__timeFilter"}}]}`), &rule))
	var sent expr.Node
	alert.Evaluate(rule, time.Unix(100000, 0), func(n expr.Node) backend.DataResponse {
		sent = n
		return backend.DataResponse{}
	})
	assert.Equal(t, backend.TimeRange{From: time.Unix(13600, 0), To: time.Unix(99940, 0)}, sent.TimeRange)
	assert.Equal(t, time.Second, sent.Interval)
	assert.EqualValues(t, 43200, sent.MaxDataPoints)
	assert.JSONEq(t, `{"refId": "A", "sql": "$__timeFilter", "intervalMs": 1000, "maxDataPoints": 43200}`, string(sent.JSON))
}

func TestAnInstanceShowsItsOwnValueBesideOneWithFewerLabels(t *testing.T) {
	rule := alert.Rule{Condition: "A", Data: []alert.Query{{RefID: "A", DataSourceUID: "ds"}}}
	instances := alert.Evaluate(rule, time.Now(), func(expr.Node) backend.DataResponse {
		return backend.DataResponse{Frames: data.Frames{number("site=a, unit=1", 1), number("site=a", 2)}}
	})
	require.Len(t, instances, 2)
	assert.Equal(t, []string{"1", "2"}, []string{instances[0].Values["A"], instances[1].Values["A"]})
}
