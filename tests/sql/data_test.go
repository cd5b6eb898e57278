package sql

import (
	"fmt"
	"maps"
	"strings"
	"testing"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/grafana/grafana-plugin-sdk-go/data"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

var (
	fiveSeconds = rig.Millis(0, 5000)
	treeServers = []rig.Server{rig.V2, rig.V2Micro, rig.V2Nano, rig.V012, rig.V1}
)

// fixture is a data source with a path and a table of its own, which § and ¶ stand for.
type fixture struct {
	*rig.DataSource
	t      *testing.T
	server rig.Server
	prefix string
	table  string
}

func open(t *testing.T, s rig.Server, jsonData ...rig.JSON) fixture {
	return fixture{DataSource: rig.Open(t, s, jsonData...), t: t, server: s, prefix: rig.Prefix(t), table: rig.TableName(t)}
}

func (f fixture) fill(text string) string {
	return strings.NewReplacer("§", f.prefix, "¶", f.table).Replace(text)
}

// plant writes two pumps that are sampled at different times. p1 also has a point after the range.
func (f fixture) plant() fixture {
	s := f.server
	s.Insert(f.t, f.fill("§.p1"), "temp", s.Times(1000, 2000, 9000), []float64{1, 2, 99})
	s.Insert(f.t, f.fill("§.p1"), "flow", s.Times(2000, 3000), []int64{20, 30})
	s.Insert(f.t, f.fill("§.p2"), "temp", s.Times(1500), []float64{7})
	return f
}

// fleet writes a table with two sites and a device whose site is null.
func (f fixture) fleet() fixture {
	s := f.server
	s.InsertRows(f.t, f.table, map[string]string{"site": "a", "line": "1"}, s.Times(1000, 2000, 9000),
		rig.JSON{"v": []float64{1, 2, 99}, "state": []string{"on", "off", "on"}})
	s.InsertRows(f.t, f.table, map[string]string{"site": "o'b", "line": "007"}, s.Times(1500), rig.JSON{"v": []float64{10}, "w": []int32{3}})
	s.InsertRows(f.t, f.table, map[string]string{"line": "1"}, s.Times(3000), rig.JSON{"v": []float64{5}})
	return f
}

// cells writes two devices with different timestamps, as §.a and §.b and, where there is a table model, as sites.
func (f fixture) cells() fixture {
	s := f.server
	for _, d := range []struct {
		site, cell string
		times      []int64
		v, w       []float64
	}{
		{"a", "101", s.Times(1000, 2000, 3000, 4000), []float64{1, 2, 4, 8}, []float64{10, 20, 40, 80}},
		{"b", "102", s.Times(1500, 2500), []float64{10, 20}, []float64{1, 2}},
	} {
		s.Insert(f.t, f.prefix+"."+d.site, "v", d.times, d.v)
		s.Insert(f.t, f.prefix+"."+d.site, "w", d.times, d.w)
		if s.Major >= 2 {
			s.InsertRows(f.t, f.table, map[string]string{"site": d.site, "cell": d.cell}, d.times, rig.JSON{"v": d.v})
		}
	}
	return f
}

func (f fixture) run(request rig.Request, model, sql string, more ...rig.JSON) backend.DataResponse {
	q := rig.JSON{"model": model, "sql": f.fill(sql)}
	for _, fields := range more {
		maps.Copy(q, fields)
	}
	return f.Query(request, q)
}

func (f fixture) tree(sql string, more ...rig.JSON) backend.DataResponse {
	return f.run(fiveSeconds, "tree", sql, more...)
}

func (f fixture) rows(sql string, more ...rig.JSON) backend.DataResponse {
	return f.run(fiveSeconds, "table", sql, more...)
}

// gives requires exactly these series, each written as "name{labels} time:value …".
func (f fixture) gives(response backend.DataResponse, want ...string) {
	f.t.Helper()
	var got []string
	for _, series := range rig.Series(f.t, response) {
		line := series.Name + "{" + data.Labels(series.Labels).String() + "}"
		for i, value := range series.Raw {
			if series.Times != nil {
				line += fmt.Sprintf(" %d:%v", series.Times[i], value)
			} else {
				line += fmt.Sprintf(" %v", value)
			}
		}
		got = append(got, strings.ReplaceAll(line, f.prefix, "§"))
	}
	require.ElementsMatch(f.t, want, got, rig.Executed(response))
}

var asTable = rig.JSON{"format": "table"}

func variables(values rig.JSON) rig.JSON { return rig.JSON{"variables": values} }

func filter(key, operator string, values ...string) rig.JSON {
	return rig.JSON{"adHocFilters": []rig.JSON{{"key": key, "operator": operator, "value": values[0], "values": values}}}
}
