package memory

import (
	"cmp"
	"context"
	"slices"
	"testing"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/grafana/grafana-plugin-sdk-go/data"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/offline"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/scripted"
)

// Where the plant lies in each model.
const (
	Prefix = "root.t.plant"
	Table  = "plant"
)

// Plant holds the points of some machines. It may be read side by side, but not while it is written.
type Plant struct {
	// BlockRows is the most rows that Stream hands over at once. The default is 1,000.
	BlockRows int
	machines  []*machine
	// others holds the database's other tables, by their names.
	others map[string]*Plant
}

// machine is one device. A name such as m1.plc is a level deeper in the tree, and gives a table the tag part.
type machine struct {
	site, name string
	// attributes holds those of each signal. In a table, they are all the device's.
	attributes map[string]map[string]string
	// signals has its times in epoch milliseconds.
	signals map[string]column.Points
}

func (m *machine) path() string { return Prefix + "." + m.site + "." + m.name }

func (p *Plant) machine(site, name string) *machine {
	i := slices.IndexFunc(p.machines, func(m *machine) bool { return m.site == site && m.name == name })
	if i < 0 {
		i = len(p.machines)
		p.machines = append(p.machines, &machine{site, name, map[string]map[string]string{}, map[string]column.Points{}})
	}
	return p.machines[i]
}

// OtherTable returns the plant that another table holds. The tree model does not see it.
func (p *Plant) OtherTable(name string) *Plant {
	if p.others == nil {
		p.others = map[string]*Plant{}
	}
	p.others[name] = cmp.Or(p.others[name], &Plant{})
	return p.others[name]
}

// SetAttribute gives one to a series.
func (p *Plant) SetAttribute(site, name, signal, key, value string) {
	m := p.machine(site, name)
	if m.attributes[signal] == nil {
		m.attributes[signal] = map[string]string{}
	}
	m.attributes[signal][key] = value
}

// Write adds points, whose times are epoch milliseconds. A point replaces an earlier one at its time.
func (p *Plant) Write(site, name, signal string, points column.Points) {
	m := p.machine(site, name)
	all, earlier := column.Points{Values: column.Column{Type: points.Values.Type}}, m.signals[signal]
	all.Append(&earlier, 0, earlier.Len())
	all.Append(&points, 0, points.Len())
	all = inOrder(all)
	isLast := func(row int) bool { return row+1 == all.Len() || all.Times[row+1] != all.Times[row] }
	m.signals[signal] = all.Take(column.RowsWhere(all.Len(), isLast))
}

// inOrder keeps the order of the rows at one time.
func inOrder(points column.Points) column.Points {
	rows := column.AllRows(points.Len())
	slices.SortStableFunc(rows, func(a, b int) int { return cmp.Compare(points.Times[a], points.Times[b]) })
	return points.Take(rows)
}

// DataSource answers queries from a plant, through the whole engine.
type DataSource struct {
	Engine *engine.Engine
}

// Open returns a data source for which the present is always now, in epoch milliseconds. Options that are not set get
// the settings' defaults.
func (p *Plant) Open(t *testing.T, now int64, options engine.Options) DataSource {
	client, _ := offline.Client(t, scripted.Release{}, scripted.Plant)
	options.Timeout, options.MaxValues = cmp.Or(options.Timeout, time.Minute), cmp.Or(options.MaxValues, 10_000_000)
	options.Builder.World = &builder.World{Schema: p, Now: now, Source: func(log *frames.Log) source.Source {
		return Source{p, log}
	}}
	return DataSource{engine.New(client, options)}
}

// Query runs one stored query as the plugin would.
func (d DataSource) Query(r rig.Request, stored rig.JSON) (response backend.DataResponse) {
	request, err := r.Build(backend.PluginContext{DataSourceInstanceSettings: &backend.DataSourceInstanceSettings{}}, stored)
	if err != nil {
		return backend.DataResponse{Error: err}
	}
	defaults := query.Context{Database: rig.TableDatabase, SkipCache: r.SkipCache}
	if r.Alert {
		defaults.Purpose = query.Alert
	} else if r.Expression {
		defaults.Purpose = query.Expression
	}
	q, err := query.Parse(request.Queries[0], defaults)
	if err != nil {
		return backend.DataResponse{Error: err}
	}
	result, err := d.Engine.Run(cmp.Or(r.Context, context.Background()), q)
	for i := 0; i < len(result) && err == nil; i++ {
		var frame *data.Frame
		frame, err = result[i].SDK()
		response.Frames = append(response.Frames, frame)
	}
	response.Error = err
	return response
}
