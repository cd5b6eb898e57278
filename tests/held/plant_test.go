package held

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

const (
	second = 1000
	minute = 60 * second
	hour   = 60 * minute
	// start is a midnight in UTC.
	start = 1_704_067_200_000
)

var firstHour = rig.Millis(start, start+hour)

// plant is some machines on one server, in one data model.
type plant struct {
	*rig.DataSource
	t      *testing.T
	server rig.Server
	// root is the tree's prefix, or the table.
	root    string
	isTable bool
}

func eachPlant(t *testing.T, test func(t *testing.T, p *plant), except ...rig.Server) {
	t.Parallel()
	for name, server := range map[string]rig.Server{
		"tree": rig.V2, "tree-µs": rig.V2Micro, "tree-0.12": rig.V012, "tree-1.0": rig.V1, "table": rig.V2, "table-ns": rig.V2Nano,
	} {
		if slices.Contains(except, server) {
			continue
		}
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, newPlant(t, server, strings.HasPrefix(name, "table")))
		})
	}
}

func newPlant(t *testing.T, server rig.Server, isTable bool) *plant {
	p := &plant{DataSource: rig.Open(t, server), t: t, server: server, root: rig.Prefix(t), isTable: isTable}
	if isTable {
		p.root = rig.TableName(t)
	}
	return p
}

// siteOf puts m1 and m2 into the site a, and all other machines into b.
func siteOf(machine string) string {
	if machine == "m1" || machine == "m2" {
		return "a"
	}
	return "b"
}

func (p *plant) path(machine string) string { return p.root + "." + siteOf(machine) + "." + machine }

func (p *plant) insert(machine, signal string, millis []int64, values any) {
	times := p.server.Times(millis...)
	if p.isTable {
		tags := map[string]string{"site": siteOf(machine), "machine": machine}
		p.server.InsertRows(p.t, p.root, tags, times, rig.JSON{signal: values})
	} else {
		p.server.Insert(p.t, p.path(machine), signal, times, values)
	}
}

// write takes the values by their minute from start.
func write[T any](p *plant, machine, signal string, byMinute map[int64]T) {
	var times []int64
	var values []T
	for _, at := range slices.Sorted(maps.Keys(byMinute)) {
		times, values = append(times, start+at*minute), append(values, byMinute[at])
	}
	p.insert(machine, signal, times, values)
}

// query selects signals, separated by spaces, of one machine or of * for all. Later fields replace earlier ones.
func (p *plant) query(machine, signals string, fields ...rig.JSON) rig.JSON {
	q := rig.JSON{"timezone": "UTC"}
	if p.isTable {
		q["model"], q["table"], q["columns"] = "table", p.root, strings.Fields(signals)
		if machine != "*" {
			q["filters"] = []rig.JSON{condition("machine = " + machine)}
		}
	} else {
		var series []string
		for signal := range strings.FieldsSeq(signals) {
			series = append(series, p.root+".*."+machine+"."+signal)
		}
		q["series"] = series
	}
	for _, more := range fields {
		maps.Copy(q, more)
	}
	return q
}

// all makes combine take every machine.
func (p *plant) all() rig.JSON {
	if p.isTable {
		return rig.JSON{"splitBy": []string{}}
	}
	return nil
}

// ownerOf returns the machine of a series, or else its site, or else "all".
func ownerOf(labels map[string]string) string {
	nodes := append(strings.Split(labels["device"], "."), labels["site"], labels["machine"])
	for _, node := range slices.Backward(nodes) {
		if node == "a" || node == "b" || strings.HasPrefix(node, "m") {
			return node
		}
	}
	return "all"
}

// condition reads "key operator value...".
func condition(text string) rig.JSON {
	words := strings.Fields(text)
	return rig.JSON{"key": words[0], "operator": words[1], "values": words[2:]}
}

func while(conditions ...string) rig.JSON {
	var all []rig.JSON
	for _, text := range conditions {
		all = append(all, condition(text))
	}
	return rig.JSON{"while": all}
}

func overRange(aggregates ...string) rig.JSON { return every("range", aggregates...) }

func every(interval string, aggregates ...string) rig.JSON {
	return rig.JSON{"read": "aggregate", "aggregates": aggregates, "interval": interval}
}

// formulas takes a name and an expression for each.
func formulas(pairs ...string) rig.JSON {
	var all []rig.JSON
	for pair := range slices.Chunk(pairs, 2) {
		all = append(all, rig.JSON{"name": pair[0], "expression": pair[1]})
	}
	return rig.JSON{"formulas": all}
}

// byMinute gives a series' points by their minute from start.
func byMinute(s rig.SeriesView) map[int64]any {
	points := map[int64]any{}
	for i, at := range s.Times {
		points[(at-start)/minute] = s.Raw[i]
	}
	return points
}
