// Package variables_test checks the lists that variables pick from the schema.
package variables_test

import (
	"maps"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

// list runs a look-up over the range 1000 to 2000.
func list(t *testing.T, d *rig.DataSource, lookup rig.JSON, more ...rig.JSON) []string {
	t.Helper()
	q := rig.JSON{"queryType": "variable", "lookup": lookup}
	for _, fields := range more {
		maps.Copy(q, fields)
	}
	response := d.Query(rig.Millis(1000, 2000), q)
	require.NoError(t, response.Error)
	field := response.Frames[0].Fields[0]
	values := []string{}
	for i := range field.Len() {
		values = append(values, field.At(i).(string))
	}
	return values
}

func TestTreeLookups(t *testing.T) {
	rig.Each(t, []rig.Server{rig.V2, rig.V2Nano, rig.V012}, func(t *testing.T, s rig.Server) {
		p, d := rig.Prefix(t), rig.Open(t, s)
		s.Tree(t,
			"create timeseries "+p+".north.p10.flow with datatype=DOUBLE, encoding=PLAIN tags(area=wet)",
			"create timeseries "+p+".north.p2.temp with datatype=DOUBLE, encoding=PLAIN tags(area=dry)",
		)
		s.Insert(t, p+".north.p10", "flow", s.Times(2000), []float64{1})
		s.Insert(t, p+".north.p2", "temp", s.Times(999, 2001), []float64{1, 2})
		s.Insert(t, p+".south.p3", "temp", s.Times(5), []float64{1})
		sites := func(names ...string) rig.JSON {
			return rig.JSON{"variables": rig.JSON{"site": append([]string{}, names...)}}
		}
		dry := rig.JSON{"filters": []rig.JSON{{"key": "area", "operator": "=", "value": "dry"}}}

		require.Equal(t, []string{"north", "south"}, list(t, d, rig.JSON{"kind": "nodes", "path": p}))
		require.Equal(t, []string{"north"}, list(t, d, rig.JSON{"kind": "nodes", "path": p, "inRange": true}))
		require.Contains(t, list(t, d, rig.JSON{"kind": "nodes"}), "t")

		chained := rig.JSON{"kind": "nodes", "path": p + ".$site"}
		require.Equal(t, []string{"p2", "p3", "p10"}, list(t, d, chained, sites("north", "south")))
		require.Equal(t, []string{"p2"}, list(t, d, chained, sites("*"), dry))
		require.Empty(t, list(t, d, chained, sites()))

		devices := rig.JSON{"kind": "devices", "path": p + ".**"}
		require.Equal(t, []string{p + ".north.p2", p + ".north.p10", p + ".south.p3"}, list(t, d, devices))
		devices["inRange"] = true
		require.Equal(t, []string{p + ".north.p10"}, list(t, d, devices))

		require.Equal(t, []string{"flow", "temp"}, list(t, d, rig.JSON{"kind": "measurements", "path": p + ".*.*"}))
		require.Equal(t, []string{"dry", "wet"}, list(t, d, rig.JSON{"kind": "tagValues", "path": p + ".**", "tag": "area"}))
		require.Empty(t, list(t, d, rig.JSON{"kind": "nodes", "path": p + ".absent"}))
	})
}

func TestEveryNodeNameLeadsBackToItsNode(t *testing.T) {
	t.Parallel()
	s, p := rig.V2, rig.Prefix(t)
	d := rig.Open(t, s)
	measurements := map[string]string{"`a.b`": "dot", "`007`": "digits", "`*`": "star", "`p-*`": "dash", "```q```": "quoted"}
	for node, measurement := range measurements {
		s.Tree(t, "insert into "+p+"."+node+"(time, "+measurement+") values (1, 1)")
	}
	var found []string
	for _, name := range list(t, d, rig.JSON{"kind": "nodes", "path": p}) {
		below := list(t, d, rig.JSON{"kind": "measurements", "path": p + ".$v"}, rig.JSON{"variables": rig.JSON{"v": []string{name}}})
		require.Len(t, below, 1, name)
		found = append(found, below[0])
	}
	require.ElementsMatch(t, []string{"dot", "digits", "star", "dash", "quoted"}, found)
}

func TestTableLookups(t *testing.T) {
	t.Parallel()
	s, table := rig.V2, rig.TableName(t)
	d := rig.Open(t, s)
	for truck, at := range map[string]struct {
		depot string
		time  int64
	}{"T-10": {"north", 1000}, "T-9": {"north", 3000}, "T-1": {"o'hare", 2000}} {
		s.InsertRows(t, table, map[string]string{"depot": at.depot, "truck": truck}, []int64{at.time}, rig.JSON{"speed": []float64{1}})
	}
	in := rig.JSON{"model": "table", "table": table, "variables": rig.JSON{"depot": []string{"o'hare", "absent"}}}
	trucks := rig.JSON{"kind": "tagValues", "tag": "truck"}

	require.Contains(t, list(t, d, rig.JSON{"kind": "databases"}, in), rig.TableDatabase)
	require.Contains(t, list(t, d, rig.JSON{"kind": "tables"}, in), table)
	require.Equal(t, []string{"speed"}, list(t, d, rig.JSON{"kind": "columns"}, in))
	require.Equal(t, []string{"T-1", "T-9", "T-10"}, list(t, d, trucks, in))
	require.Equal(t, []string{"T-1"}, list(t, d, trucks, in, rig.JSON{"where": "depot in ($depot)"}))
	require.Equal(t, []string{"T-9", "T-10"},
		list(t, d, trucks, in, rig.JSON{"filters": []rig.JSON{{"key": "depot", "operator": "!=|", "values": []string{"$depot"}}}}))
	require.Equal(t, []string{"T-1", "T-10"}, list(t, d, rig.JSON{"kind": "tagValues", "tag": "truck", "inRange": true}, in))
	require.Equal(t, []string{"T-1"}, list(t, d, trucks, in, rig.JSON{"where": "truck = 'T-1' or speed > 5"}))
	require.Empty(t, list(t, d, rig.JSON{"kind": "tagValues"}, in))
}

func TestABadLookupNamesItsFault(t *testing.T) {
	t.Parallel()
	for message, c := range map[string]struct {
		server rig.Server
		query  rig.JSON
	}{
		`no look-up "tables"`:   {rig.V2, rig.JSON{"lookup": rig.JSON{"kind": "tables"}}},
		"an object with a kind": {rig.V2, rig.JSON{"lookup": "nodes"}},
		"2.0":                   {rig.V012, rig.JSON{"model": "table", "lookup": rig.JSON{"kind": "databases"}}},
	} {
		require.ErrorContains(t, rig.Open(t, c.server).Query(rig.Millis(0, 1), c.query).Error, message)
	}
}

func TestAFilterOnValuesKeepsTheDevicesWithSuchAPoint(t *testing.T) {
	rig.Each(t, []rig.Server{rig.V2, rig.V2Nano, rig.V012, rig.V1}, func(t *testing.T, s rig.Server) {
		p, d := rig.Prefix(t), rig.Open(t, s)
		s.Insert(t, p+".early", "v", s.Times(999, 1500), []float64{9, 1})
		s.Insert(t, p+".high", "v", s.Times(1000, 2000), []float64{1, 30})
		s.Insert(t, p+".other", "w", s.Times(1500), []float64{9})
		s.Insert(t, p+".whole", "v", s.Times(1500), []int32{6})
		above, below := rig.JSON{"key": "v", "operator": ">", "value": "5.5"}, rig.JSON{"key": "v", "operator": "<", "value": "10"}

		devices := rig.JSON{"kind": "devices", "path": p + ".*"}
		require.Equal(t, []string{p + ".high", p + ".whole"}, list(t, d, devices, rig.JSON{"filters": []rig.JSON{above}}))
		nodes := rig.JSON{"kind": "nodes", "path": p}
		require.Equal(t, []string{"whole"}, list(t, d, nodes, rig.JSON{"filters": []rig.JSON{above, below}}))
	})
}

func TestTheSearchFilter(t *testing.T) {
	p, table, d := rig.Prefix(t), rig.TableName(t), rig.Open(t, rig.V2)
	for _, name := range []string{"fan1", "fan2", "pump"} {
		rig.V2.Insert(t, p+"."+name, "v", []int64{1000}, []float64{1})
		rig.V2.InsertRows(t, table, map[string]string{"site": name}, []int64{1000}, rig.JSON{"v": []float64{1}})
	}
	typed := func(text string) rig.JSON { return rig.JSON{"variables": rig.JSON{"__searchFilter": []string{text}}} }
	require.Equal(t, []string{p + ".fan2"}, list(t, d, rig.JSON{"kind": "devices", "path": p + ".*", "contains": "$__searchFilter"}, typed(".FAN2")))
	inPath := rig.JSON{"kind": "devices", "path": p + ".$__searchFilter"}
	require.Len(t, list(t, d, inPath, typed("fa")), 2)
	require.Len(t, list(t, d, inPath, typed("")), 3)

	q := typed("pu")
	q["model"], q["format"], q["sql"] = "table", "table", "select distinct site from "+table+" where site like '$__searchFilter'"
	require.Equal(t, []any{"pump"}, rig.Table(t, d.Query(rig.Millis(0, 1), q)).Column("site"))
}
