package result

import (
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext/outline"
)

// endTime is the pseudo column with the end of each bucket.
const endTime = "__endTime"

// missingTag is what GROUP BY TAGS gives for the series that lack a tag.
const missingTag = "NULL"

func tagValue(text string) string {
	if text == missingTag {
		return ""
	}
	return text
}

func (p *Plan) planTree() {
	items := slices.DeleteFunc(slices.Clone(p.shape.Items), func(item outline.Item) bool { return item.Text(0) == endTime })
	p.naming = namingOf(items)
	if p.Last() {
		return
	}
	aliased := map[string][]outline.Item{}
	for _, item := range items {
		if item.Alias != "" {
			aliased[item.Alias] = append(aliased[item.Alias], item)
		}
	}
	bare := !slices.ContainsFunc(items, func(item outline.Item) bool { return item.Path == nil || item.Function != "" })
	seen := map[string]bool{}
	for i, name := range p.Names {
		v := value{column: i, keepsNulls: p.shape.Grouped}
		switch alias := sqltext.ParseNode(p.shape.Dialect, name).Name; {
		case i == 0 && p.shape.ByDevice:
			p.keys = append(p.keys, key{column: i, label: frames.DeviceLabel, device: true})
			continue
		case i < p.shape.Tags:
			p.keys = append(p.keys, key{column: i, label: name})
			continue
		case len(aliased[alias]) > 0:
			v.item = aliased[alias][0]
			v.series, v.paths = p.aliasSeries(v.item), p.itemPaths(v.item, p.shape.Prefixes...)
			aliased[alias] = aliased[alias][1:]
		case name == endTime, seen[name]:
			// Patterns that overlap give one series twice.
			continue
		default:
			seen[name] = true
			v.item.Expression = outline.Parse(p.shape.Dialect, name)
			v.series, v.paths = p.namedSeries(name), v.item.FullPaths()
		}
		p.values = append(p.values, v)
	}
	if len(p.values) == 1 && !bare {
		p.values[0].keepsNulls = true
	}
}

// namedSeries reads a series from the server's name for it, such as avg(root.a.b.temp).
func (p Plan) namedSeries(name string) frames.Series {
	e := outline.Parse(p.shape.Dialect, name)
	paths := e.FullPaths()
	device := commonDevice(paths)
	n := p.naming
	// Wildcards pair every series with every other, so an expression over two devices always needs its name.
	n.measurement = n.measurement || slices.ContainsFunc(paths, func(path sqltext.Path) bool {
		return len(path) > len(device)+1
	})
	return n.series(e, "", device)
}

// aliasSeries takes the device from the statement, since the server names the column by its alias alone.
func (p Plan) aliasSeries(item outline.Item) frames.Series {
	if p.shape.ByDevice || p.shape.Tags > 0 {
		return p.naming.series(item.Expression, item.Alias, nil)
	}
	suffix := item.Path
	if suffix == nil {
		suffix = sqltext.Path{{}}
	}
	var paths []sqltext.Path
	for _, prefix := range p.shape.Prefixes {
		paths = append(paths, slices.Concat(prefix, suffix))
	}
	return p.naming.series(item.Expression, item.Alias, commonDevice(paths))
}

// commonDevice returns the longest path above all the series.
func commonDevice(paths []sqltext.Path) sqltext.Path {
	if len(paths) == 0 {
		return nil
	}
	device := paths[0][:len(paths[0])-1]
	for _, path := range paths[1:] {
		shared := 0
		for shared < min(len(device), len(path)-1) && device[shared] == path[shared] {
			shared++
		}
		device = device[:shared]
	}
	return slices.Clip(device)
}

// lastSeries names the series in a row of SELECT LAST. An old server puts an alias there.
func (p Plan) lastSeries(name string) frames.Series {
	for _, item := range p.shape.Items {
		if item.Alias == name && !strings.HasPrefix(name, "root.") {
			return p.aliasSeries(item)
		}
	}
	return p.namedSeries(name)
}
