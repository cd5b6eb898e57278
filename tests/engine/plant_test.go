package engine

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/settings"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/signals"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/memory"
)

// plant is some machines in one data model, in memory or on a server.
type plant struct {
	name    string
	isTable bool
	// root is the tree's prefix, or the table.
	root string
	// write takes points whose times are epoch milliseconds.
	write writeFunc
	// writeTo writes to a table whose name is root and a suffix. In the tree model it is write.
	writeTo      func(suffix string) writeFunc
	setAttribute func(site, machine, signal, key, value string)
	flush        func()
	// nameOf, if set, gives the name by which conditions and formulas reach a signal.
	nameOf func(signal string) string
	query  queryFunc
	// withSignals opens a data source that has these signals.
	withSignals func([]rig.JSON) queryFunc
}

// writeFunc takes a machine such as m1.plc for a part of m1: a level deeper in the tree, and the tag part in a table.
type writeFunc func(site, machine, signal string, points column.Points)

type queryFunc func(rig.Request, rig.JSON) backend.DataResponse

// inMemory has the builder's own settings, and a present that stands still.
func inMemory(t *testing.T, points *memory.Plant, isTable bool, now int64, with builder.Builder) plant {
	p := plant{
		name: fmt.Sprintf("tree, speed-ups off %b, chunks of %d, cache %t", with.Off, with.ChunkRows, with.Cache != nil), root: memory.Prefix,
		write: points.Write, flush: func() {}, query: points.Open(t, now, engine.Options{Builder: with}).Query,
	}
	p.setAttribute, p.writeTo = points.SetAttribute, func(suffix string) writeFunc {
		if isTable && suffix != "" {
			return points.OtherTable(memory.Table + suffix).Write
		}
		return points.Write
	}
	p.withSignals = func(entries []rig.JSON) queryFunc {
		stored, _ := json.Marshal(rig.JSON{"address": "plant", "signals": entries})
		loaded, err := settings.Load(backend.DataSourceInstanceSettings{JSONData: stored})
		require.NoError(t, err)
		with.Rules = signals.New(loaded.Signals)
		return points.Open(t, now, engine.Options{Builder: with}).Query
	}
	if isTable {
		p.name, p.isTable, p.root = "table"+strings.TrimPrefix(p.name, "tree"), true, memory.Table
	}
	return p
}

// target is one data model of a real server.
type target struct {
	server  rig.Server
	isTable bool
}

func eachTarget(t *testing.T, targets []target, test func(t *testing.T, on target)) {
	for _, on := range targets {
		t.Run(on.String(), func(t *testing.T) {
			t.Parallel()
			test(t, on)
		})
	}
}

func (on target) String() string {
	if on.isTable {
		return "table-" + on.server.Name
	}
	return "tree-" + on.server.Name
}

// newPlant has no points yet.
func (on target) newPlant(t *testing.T, source *rig.DataSource) plant {
	s := on.server
	p := plant{name: on.String(), isTable: on.isTable, root: rig.Prefix(t), query: source.Query}
	p.withSignals = func(entries []rig.JSON) queryFunc { return rig.Open(t, s, rig.JSON{"signals": entries}).Query }
	p.flush = func() { s.Tree(t, "flush "+rig.TreeDatabase) }
	if on.isTable {
		p.root, p.flush = rig.TableName(t), func() { s.Table(t, "flush "+rig.TableDatabase) }
	}
	p.writeTo = func(suffix string) writeFunc {
		return func(site, machine, signal string, points column.Points) {
			v := points.Values
			values := map[column.Type]any{
				column.Double: v.Float64s, column.Float: v.Float32s, column.Int32: v.Int32s, column.Int64: v.Int64s,
				column.Boolean: v.Bools, column.Text: v.Strings,
			}[v.Type]
			if on.isTable {
				s.InsertRows(t, p.root+suffix, tagsOf(site, machine), s.Times(points.Times...), rig.JSON{signal: values})
			} else {
				s.Insert(t, p.root+"."+site+"."+machine, signal, s.Times(points.Times...), values)
			}
		}
	}
	p.setAttribute = func(site, machine, signal, key, value string) {
		if !on.isTable {
			s.Tree(t, fmt.Sprintf("alter timeseries %s.%s.%s.%s add attributes %s='%s'", p.root, site, machine, signal, key, value))
			return
		}
		s.Table(t, fmt.Sprintf("alter table %s add column if not exists %s string attribute", p.root, key),
			fmt.Sprintf("update %s set %s = '%s' where site = '%s' and machine = '%s'", p.root, key, value, site, machine))
	}
	p.write = p.writeTo("")
	return p
}

func tagsOf(site, machine string) map[string]string {
	if machine, part, hasPart := strings.Cut(machine, "."); hasPart {
		return map[string]string{"site": site, "machine": machine, "part": part}
	}
	return map[string]string{"site": site, "machine": machine}
}

// named returns the name by which conditions and formulas reach a signal.
func (p plant) named(signal string) string {
	if p.nameOf == nil || signal == "" {
		return signal
	}
	return p.nameOf(signal)
}

// selection is the part of a stored query that differs between the models.
type selection struct {
	signals []string
	// machine is empty for all.
	machine string
	// by is "site" or "all" to pool or combine the machines, and else empty.
	by string
}

// stored returns the whole query.
func (p plant) stored(s selection, fields rig.JSON) rig.JSON {
	q := rig.JSON{"timezone": "UTC"}
	maps.Copy(q, fields)
	if !p.isTable {
		var series []string
		for _, signal := range s.signals {
			series = append(series, p.root+".*."+cmp.Or(s.machine, "*")+"."+signal)
		}
		q["series"], q["level"] = series, map[string]any{"site": 3, "all": 2}[s.by]
		return q
	}
	q["model"], q["table"], q["columns"] = "table", p.root, s.signals
	q["splitBy"] = map[string][]string{"site": {"site"}, "all": {}}[s.by]
	if s.machine != "" {
		filters, _ := q["filters"].([]any)
		q["filters"] = append(slices.Clip(filters), rig.JSON{"key": "machine", "operator": "=", "value": s.machine})
	}
	return q
}

// ownerOf returns the machine of a series, or else its site, or else "all".
func ownerOf(labels map[string]string) string {
	const siteLevel = 3
	nodes := strings.Split(labels["device"], ".")
	for _, node := range slices.Backward(append(nodes[min(siteLevel, len(nodes)):], labels["site"], labels["machine"])) {
		if strings.Trim(node, "*") != "" {
			return node
		}
	}
	return "all"
}

// rowsOf returns a table's rows by the names of their columns. In both models, "machine" stands for the device.
func rowsOf(table rig.TableView) (names []string, rows []map[string]any) {
	nameOf := func(column string) string {
		return cmp.Or(map[string]string{"Device": "machine", "Time": "time"}[column], column)
	}
	for _, column := range table.Columns {
		if column != "site" && column != "part" {
			names = append(names, nameOf(column))
		}
	}
	for _, values := range table.Rows {
		row := map[string]any{}
		for i, value := range values {
			if row[nameOf(table.Columns[i])] = value; table.Columns[i] == "Device" {
				row["machine"] = ownerOf(map[string]string{"device": value.(string)})
			}
		}
		rows = append(rows, row)
	}
	return names, rows
}
