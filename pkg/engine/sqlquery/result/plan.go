package result

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/grafana/grafana-plugin-sdk-go/data"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext/outline"
)

// Plan gives each column of a result its part in the series.
type Plan struct {
	iotdb.Header
	shape outline.Outline
	clock frames.Clock
	// time is the index of the time column. It is -1 in the tree model, and where there is none.
	time   int
	keys   []key
	values []value
	naming naming
	// tagFilters are those on series tags that ALIGN BY DEVICE leaves to be tested for each device.
	tagFilters []Filter
}

// key is a column whose values tell series apart.
type key struct {
	column int
	label  string
	// device marks the column of ALIGN BY DEVICE.
	device bool
	// item is the select item of a table's column.
	item outline.Item
}

// value is a column that gives a series for each combination of the keys.
type value struct {
	column int
	// series has all but the keys' labels and the points.
	series frames.Series
	// keepsNulls is set where a null is an empty bucket, and not a row of another series.
	keepsNulls bool
	// item is the column's expression, and paths are the series of the tree model that it is worked out from.
	item  outline.Item
	paths []sqltext.Path
}

// NewPlan plans a result. Fields holds the FIELD columns of the tables that the
// statement reads, in lower case: their text is a value, and other text a label.
func NewPlan(shape outline.Outline, header iotdb.Header, fields map[string]bool) Plan {
	p := Plan{Header: header, shape: shape, time: -1}
	if shape.Dialect == sqltext.Table || !shape.Select {
		p.planTable(fields)
	} else {
		p.planTree()
	}
	p.makeLabelsUnique()
	return p
}

// HasTimes reports whether the rows have times.
func (p Plan) HasTimes() bool { return p.HasTime || p.time >= 0 }

// Last reports whether the result is that of SELECT LAST: a row for each series, with its value as text.
func (p Plan) Last() bool {
	return p.shape.Last && len(p.Names) >= 2 && strings.EqualFold(p.Names[0], "timeseries")
}

// HasValues reports whether any column holds values to draw.
func (p Plan) HasValues() bool { return len(p.values) > 0 }

// Labels returns the labels that a column has by its name alone.
func (p Plan) Labels() map[int]data.Labels {
	labels := map[int]data.Labels{}
	for _, v := range p.values {
		labels[v.column] = v.series.Labels
	}
	return labels
}

// Expressions returns the SQL of a table's columns that give labels, and of those that give values.
func (p Plan) Expressions() (labels, values []string) {
	for _, k := range p.keys {
		labels = append(labels, "("+k.item.Text(0)+")")
	}
	for _, v := range p.values {
		values = append(values, v.item.Text(0))
	}
	return labels, values
}

// makeLabelsUnique makes sure that no two series can have the same labels, whatever the
// statement: a tag may be named measurement, and two items may share an alias.
func (p *Plan) makeLabelsUnique() {
	taken := map[string]bool{}
	for i := range p.keys {
		p.keys[i].label = frames.FreeSQLLabel(p.keys[i].label, taken)
		taken[p.keys[i].label] = true
	}
	seen := map[string]bool{}
	for i := range p.values {
		labels := p.values[i].series.Labels
		for _, name := range slices.Sorted(maps.Keys(labels)) {
			if taken[name] {
				labels[frames.FreeSQLLabel(name, taken)] = labels[name]
				delete(labels, name)
			}
		}
		identity := labels.String()
		if seen[identity] {
			labels[frames.FreeSQLLabel("column", taken)] = strconv.Itoa(p.values[i].column + 1)
		}
		seen[identity] = true
	}
}

// naming says which labels the select list needs to tell its own series apart.
type naming struct {
	measurement, aggregate bool
	// whole is set where two items differ only in a function's settings.
	whole bool
}

func namingOf(items []outline.Item) naming {
	var n naming
	operands, functions, texts := map[string]bool{}, map[string]bool{}, map[[3]string]string{}
	for _, item := range items {
		operand := item.Operand(0)
		operands[operand], functions[item.Function] = true, true
		identity, text := [3]string{item.Function, operand, item.Path.String()}, item.Text(0)+" "+item.Alias
		n.whole = n.whole || cmp.Or(texts[identity], text) != text
		n.measurement = n.measurement || item.Wild()
		texts[identity] = text
	}
	n.measurement = n.measurement || n.whole || len(operands) > 1
	n.aggregate = len(functions) > 1 && !n.whole
	return n
}

// series names the series of an expression. Device is what its paths have in common, if it has any.
func (n naming) series(e outline.Expression, alias string, device sqltext.Path) frames.Series {
	s := frames.Series{Labels: data.Labels{}, Device: device, Alias: alias, Aggregate: e.Function,
		Measurement: e.Operand(len(device))}
	if s.Name = s.Measurement; n.whole || e.Path == nil || e.Path[len(e.Path)-1].Wild {
		s.Name = e.Text(len(device))
	}
	if n.whole || (e.Path == nil && alias != "") {
		s.Measurement = cmp.Or(alias, s.Name)
	}
	s.Name = cmp.Or(alias, s.Name)
	if device != nil {
		s.Labels[frames.DeviceLabel] = device.String()
	}
	if n.measurement {
		s.Labels[frames.MeasurementLabel] = s.Measurement
	}
	if n.aggregate && e.Function != "" {
		s.Labels[frames.AggregateLabel] = e.Function
	}
	return s
}

func isText(t column.Type) bool { return t.Textual() || t == column.Blob }
