package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/data"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

const (
	shiftReport = "provisioning/dashboards/shift.json"
	// browserConnections is how many requests a browser sends at once over HTTP/1.1.
	browserConnections = 6
	floorPageRows      = 100_000
)

// work is one go of the plugin at a case.
type work func(*stage) (answer, error)

// sweepRows has a row for each input, model, use and case, with a name such as long.tree.rule.avg.
func sweepRows(scale float64, factor int) (all []row, err error) {
	dashboard, err := os.ReadFile(shiftReport)
	if err != nil {
		return nil, err
	}
	for _, shape := range shapes(scale, factor) {
		for _, model := range []string{"tree", "table"} {
			in := shape.input(model == "table")
			add := func(use string, c sweepCase, plugin work, floor func() []floorWork) {
				all = append(all, row{
					name: strings.Join([]string{shape.name, model, use, strings.ReplaceAll(c.name, "/", "-")}, "."), factor: factor,
					repetitions: 3, data: in, contenders: in.beside(plugin, floor),
				})
			}
			for _, use := range []string{"panel", "rule", "annotation", "variable"} {
				for _, c := range append(everyUse(), oneUse()[use]...) {
					add(use, c, in.asked(use, c), in.floorOf(c))
				}
				if !shape.isRough {
					break // The other uses do nothing of their own about outages and glitches.
				}
			}
			for _, c := range lookups[model] {
				add("variable", c, in.asked("variable", c), in.floorOf(c))
			}
			for _, c := range routes[model] {
				add("editor", c, in.posted(c), in.floorOf(c))
			}
			if !in.table {
				add("dashboard", sweepCase{name: "shift"}, in.opened(dashboard), in.floorOfShiftReport)
			}
		}
	}
	return all, nil
}

// beside sets the plugin beside a floor that runs some statements, one after another.
func (in *input) beside(plugin work, statements func() []floorWork) func(*stage) ([]contender, error) {
	return func(s *stage) ([]contender, error) {
		session, err := s.session(in.table)
		if err != nil {
			return nil, err
		}
		floor := contender{name: floorName}
		var reads []func() (answer, error)
		for _, statement := range statements() {
			reads, floor.detail = append(reads, floorRead(session, statement, floorPageRows).run), floor.detail+statement.statement+";"
		}
		floor.run = func() (answer, error) { return together(1, reads) }
		return []contender{{run: func() (answer, error) { return plugin(s) }}, floor}, nil
	}
}

func (in *input) floorOf(c sweepCase) func() []floorWork {
	return func() (all []floorWork) {
		if c.signals == "" {
			return []floorWork{in.listing(c.name == "tree/search")}
		}
		for _, name := range strings.Fields(c.signals) {
			all = append(all, in.rawRead(name, in.span))
		}
		return all
	}
}

// floorOfShiftReport reads each of its signals once, and the output of a week earlier.
func (in *input) floorOfShiftReport() []floorWork {
	const week = 7 * secondsPerDay
	all := in.floorOf(sweepCase{signals: "temp tonnes rejects power setpoint state reason batch"})()
	return append(all, in.rawRead("tonnes", span{max(0, in.from-week), max(1, in.to-week)}))
}

// fields puts the input's words into a case.
func (in *input) fields(c sweepCase, interval string) (fields rig.JSON, err error) {
	condition := "$__timeFilter"
	if in.table {
		condition += "(time)"
	}
	words := strings.NewReplacer("PREFIX", in.prefix(), "TABLE", in.name(), "INTERVAL", interval,
		"LENGTH", fmt.Sprintf("%ds", in.to-in.from), "STATEMENT", in.statement("temp", condition))
	err = json.Unmarshal([]byte("{"+words.Replace(c.fields)+"}"), &fields)
	return fields, err
}

// panelRequest has the interval that Grafana would give a panel.
func (in *input) panelRequest() rig.Request {
	request := in.request()
	request.Interval = (request.To.Sub(request.From) / pixels).Round(30 * time.Second)
	return request
}

// asked sends a case as the frontend or the scheduler does for that use.
func (in *input) asked(use string, c sweepCase) work {
	request, interval := in.panelRequest(), in.interval
	if use == "rule" {
		request = rig.Request{From: request.From, To: request.To, Alert: true}
		// A rule takes one value for the range, unless the case is about a row of buckets.
		if !slices.Contains([]string{"sampled", "window", "fill", "cumulative"}, c.name) {
			interval = "range"
		}
	}
	fields, err := in.fields(c, interval)
	selected, _, _ := strings.Cut(c.signals, " ")
	query := in.query(selected, fields)
	if use == "annotation" || use == "variable" {
		query["queryType"] = use
	}
	if use == "annotation" && query["read"] == "episodes" {
		query["format"], query["annotation"] = "table", rig.JSON{"kind": "episodes"}
	}
	return func(s *stage) (answer, error) {
		if err != nil {
			return answer{}, err
		}
		return s.query(s.plain, request, query, checkHasValues)
	}
}

// posted calls a route, with all that any of them needs to know of the editor's state.
func (in *input) posted(c sweepCase) work {
	return func(s *stage) (answer, error) {
		fields, err := in.fields(c, in.interval)
		if err != nil {
			return answer{}, err
		}
		state := rig.JSON{
			"database": database, "table": in.name(), "from": millisAt(in.from), "to": millisAt(in.to) - 1, "maxDataPoints": pixels,
			"query": in.query("temp", rig.JSON{"read": "aggregate", "interval": in.interval}),
		}
		return s.post(c.name, merged(state, fields), checkListsSomething)
	}
}

// opened asks for a dashboard's variable, and then for its annotations and panels, on all of the input's lines.
func (in *input) opened(dashboard []byte) work {
	var board struct {
		Templating  struct{ List []struct{ Query rig.JSON } }
		Annotations struct{ List []struct{ Target rig.JSON } }
		Panels      []struct{ Targets []rig.JSON }
	}
	err := json.Unmarshal([]byte(strings.ReplaceAll(string(dashboard), "root.factory", in.prefix())), &board)
	var queries []rig.JSON
	for _, annotation := range board.Annotations.List {
		queries = append(queries, annotation.Target)
	}
	for _, panel := range board.Panels {
		queries = append(queries, panel.Targets...)
	}
	return func(s *stage) (answer, error) {
		if err != nil {
			return answer{}, err
		}
		ask := func(query rig.JSON) func() (answer, error) {
			query, check := merged(query, rig.JSON{"refId": "A", "variables": rig.JSON{"line": in.deviceNames()}}), checkHasValues
			if query["timeShift"] != nil && in.to <= 7*secondsPerDay {
				check = func(data.Frames) error { return nil } // The input has nothing so early.
			}
			return func() (answer, error) { return s.query(s.plain, in.panelRequest(), query, check) }
		}
		var calls []func() (answer, error)
		for _, query := range queries {
			calls = append(calls, ask(query))
		}
		panels := func() (answer, error) { return together(browserConnections, calls) }
		return together(1, []func() (answer, error){ask(board.Templating.List[0].Query), panels})
	}
}

// checkHasValues keeps a quick empty answer from passing for a fast one. Whether values are right is for the tests of the engine.
func checkHasValues(frames data.Frames) error {
	for _, frame := range frames {
		for _, field := range frame.Fields {
			for row := 0; row < field.Len() && !field.Type().Time(); row++ {
				if _, isKnown := field.ConcreteAt(row); isKnown {
					return nil
				}
			}
		}
	}
	return errors.New("no values")
}

func checkListsSomething(body []byte) error {
	if text := string(body); strings.Contains(text, `"items":[]`) || strings.Contains(text, `"count":0`) {
		return fmt.Errorf("nothing is listed: %s", text)
	}
	return nil
}
