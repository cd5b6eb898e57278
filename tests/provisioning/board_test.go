package provisioning

import (
	"encoding/json"
	"fmt"
	"maps"
	"testing"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/grafana/grafana-plugin-sdk-go/backend/gtime"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

// board is the part of a dashboard that decides what is asked of the backend.
type board struct {
	UID         string
	Panels      []panel
	Templating  struct{ List []variable }
	Annotations struct {
		List []struct {
			Name       string
			DataSource reference
			Target     rig.JSON
		}
	}
}

type reference struct{ Type, UID string }

type panel struct {
	ID                              int
	Type, Title, Interval, TimeFrom string
	GridPos                         struct{ X, Y, W, H int }
	DataSource                      reference
	Targets                         []rig.JSON
	Panels                          []panel
	FieldConfig                     struct {
		Overrides []struct{ Matcher struct{ Options string } }
	}
}

type variable struct {
	Type, Name, AllValue string
	DataSource           reference
	Query                any
}

func (b board) allPanels() (all []panel) {
	for _, p := range b.Panels {
		all = append(append(all, p), p.Panels...)
	}
	return all
}

// answer is what one query of a dashboard gave, and the range in epoch milliseconds that it was asked for.
type answer struct {
	backend.DataResponse
	from, to int64
}

// checks has one entry for each query of a dashboard: "variable <name>", "annotation <name>" or "<panel type> <title>".
// A panel's further queries add their refId.
type checks map[string]func(*testing.T, answer)

// openDashboard runs a dashboard's queries as its page does, over the six hours up to end.
// A variable that is not in chosen is set to All. The ad hoc filters reach all queries but those of variables.
func openDashboard(t *testing.T, name string, end time.Time, chosen map[string][]string, want checks, filters ...rig.JSON) {
	var b board
	require.NoError(t, json.Unmarshal(files(t, "dashboards/*.json")[name], &b))
	settings := provisioned(t)
	source, variables, unused := rig.OpenWith(t, settings.Settings()), map[string][]string{}, maps.Clone(want)

	run := func(key string, to reference, request rig.Request, query rig.JSON) backend.DataResponse {
		require.Equal(t, rig.PluginID, to.Type, key)
		require.Contains(t, []string{settings.UID, "${datasource}"}, to.UID, key)
		require.Contains(t, unused, key, "every query needs a check of its own")
		delete(unused, key)
		query["variables"], query["timezone"] = variables, "UTC"
		if query["queryType"] != "variable" {
			query["adHocFilters"] = filters
		}
		response := source.Query(request, query)
		t.Run(key, func(t *testing.T) {
			require.NoError(t, response.Error)
			require.NotContains(t, fmt.Sprint(rig.Notices(response)), "is ignored")
			want[key](t, answer{response, request.From.UnixMilli(), request.To.UnixMilli()})
		})
		return response
	}
	whole := rig.Request{From: end.Add(-6 * time.Hour), To: end, MaxDataPoints: 800, Interval: 30 * time.Second}
	for _, v := range b.Templating.List {
		if v.Type != "query" {
			continue
		}
		options := rig.Table(t, run("variable "+v.Name, v.DataSource, whole, v.Query.(rig.JSON))).Column("__value")
		variables[v.Name] = selection(v, options, chosen[v.Name])
	}
	for _, a := range b.Annotations.List {
		run("annotation "+a.Name, a.DataSource, whole, a.Target)
	}
	for _, p := range b.allPanels() {
		for i, query := range p.Targets {
			key := p.Type + " " + p.Title
			if i > 0 {
				key += " " + query["refId"].(string)
			}
			response := run(key, p.DataSource, p.request(t, whole), query)
			p.requireOverridesMatch(t, response)
		}
	}
	require.Empty(t, unused, "checks of queries that the dashboard does not have")
}

func selection(v variable, options []any, chosen []string) []string {
	if chosen != nil {
		return chosen
	}
	if v.AllValue != "" {
		return []string{v.AllValue}
	}
	for _, option := range options {
		chosen = append(chosen, option.(string))
	}
	return chosen
}

func (p panel) request(t *testing.T, request rig.Request) rig.Request {
	duration := func(text string) time.Duration {
		d, err := gtime.ParseDuration(text)
		require.NoError(t, err, p.Title)
		return d
	}
	if p.TimeFrom != "" {
		length := duration(p.TimeFrom)
		request.From, request.Interval = request.To.Add(-length), gtime.RoundInterval(length/800)
	}
	if p.Interval != "" {
		request.Interval = duration(p.Interval)
	}
	return request
}

// requireOverridesMatch catches a renamed column, which Grafana would show unstyled without a word.
func (p panel) requireOverridesMatch(t *testing.T, response backend.DataResponse) {
	for _, override := range p.FieldConfig.Overrides {
		if table := rig.Table(t, response); len(table.Rows) > 0 {
			require.Contains(t, table.Columns, override.Matcher.Options, "an override of %s", p.Title)
		}
	}
}
