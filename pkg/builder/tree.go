package builder

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/grafana/grafana-plugin-sdk-go/data"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/compile"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/read"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// member is a series that the query matches.
type member struct {
	catalog.Series
	device string
	line   line
	// conditions are the filters on values, which are the same for all members of a device.
	conditions []string
}

// treeDevice is the members of one device that a statement reads.
type treeDevice []*member

func (j *job) treeBatches(ctx context.Context, l layout) ([]*batch, error) {
	patterns, err := j.scope.AllPaths(j.q.Builder.Series)
	if err != nil {
		return nil, err
	}
	source := compile.Source{Traits: j.reader.Traits, Model: iotdb.Tree}
	if source.Conditions, err = j.conditions(j.scope); err != nil {
		return nil, err
	}
	members, err := j.matchFiltered(ctx, patterns)
	if err != nil {
		return nil, err
	}

	var level []int
	if l.combine {
		level = j.q.Builder.Level
	}
	nameLines(members, level, namesSeveral(patterns))
	return treeBatchesOf(source, byDevice(members, l))
}

// match looks the patterns up afresh for each query, so that a new series shows at once.
// keep may be nil. Once it has more series than a query may have, it stops and returns those.
func (j *job) match(ctx context.Context, patterns []sqltext.Path, keep func(catalog.Series) bool) ([]*member, error) {
	var members []*member
	seen, number := map[string]bool{}, 0
	for some := range slices.Chunk(patterns, 8) {
		matches, err := read.Together(ctx, some, func(ctx context.Context, pattern sqltext.Path) ([]catalog.Series, error) {
			return catalog.MatchIf(ctx, j.reader.Client, j.reader.Traits, pattern, read.MaxSeries+1, keep)
		})
		if err != nil {
			return nil, err
		}
		for _, matched := range matches {
			for _, series := range matched {
				if path := series.Path.String(); !seen[path] {
					seen[path] = true
					members = append(members, &member{Series: series, device: series.Device().String(), line: line{rank: rank{pattern: number}}})
				}
			}
			number++
		}
		if len(members) > read.MaxSeries {
			break
		}
	}
	slices.SortFunc(members, func(a, b *member) int {
		return slices.CompareFunc(a.Path, b.Path, func(x, y sqltext.Node) int { return strings.Compare(x.Name, y.Name) })
	})
	return members, nil
}

// namesSeveral looks at the query alone, so that a rule's labels do not change when a series appears.
func namesSeveral(patterns []sqltext.Path) bool {
	return slices.ContainsFunc(patterns, func(pattern sqltext.Path) bool {
		last := pattern[len(pattern)-1]
		return last.Wild || last != patterns[0][len(patterns[0])-1]
	})
}

// nameLines gives each member its line. With a level, several members share one.
func nameLines(members []*member, level []int, several bool) {
	lines := map[string]*line{}
	for _, m := range members {
		device := m.Device()
		if level != nil {
			device = keepLevels(device, level)
		}
		label := device.String()
		m.line.key = label + "\x00" + m.Measurement()
		if shared := lines[m.line.key]; shared != nil {
			shared.share(m)
			continue
		}
		m.line.Series = frames.Series{
			Name: m.Measurement(), Labels: data.Labels{"device": label}, Device: device, Measurement: m.Measurement(),
			Alias: m.Alias, Properties: m.Properties(), Unit: m.GrafanaUnit(), Values: column.Column{Type: m.Type},
		}
		if several {
			m.line.Labels["measurement"] = m.Measurement()
		}
		for _, node := range append(device, m.Path[len(m.Path)-1]) {
			m.line.rank.names = append(m.line.rank.names, node.Name)
		}
		lines[m.line.key] = &m.line
	}
	for _, m := range members {
		m.line = *lines[m.line.key]
	}
}

// share keeps what one more member has in common with the line. Numbers win over text.
func (l *line) share(m *member) {
	if l.Properties = nil; l.Alias != m.Alias {
		l.Alias = ""
	}
	if l.Unit != m.GrafanaUnit() {
		l.Unit = ""
	}
	if own := l.Values.Type; own.Countable() == m.Type.Countable() {
		l.Values.Type = column.CommonType(own, m.Type)
	} else if m.Type.Countable() {
		l.Values.Type = m.Type
	}
}

// keepLevels puts * for every node but root and those at the levels, as GROUP BY LEVEL does.
func keepLevels(device sqltext.Path, levels []int) sqltext.Path {
	kept := slices.Clone(device)
	for i := 1; i < len(kept); i++ {
		if !slices.Contains(levels, i) {
			kept[i] = sqltext.Node{Name: "*", Wild: true}
		}
	}
	return kept
}

func byDevice(members []*member, l layout) []treeDevice {
	type key struct {
		device string
		kind   column.Type
	}
	var devices []treeDevice
	open := map[key]int{}
	for _, m := range members {
		k := key{m.device, l.kind(m.Type)}
		if i, ok := open[k]; !ok || len(devices[i]) == batchSize {
			open[k], devices = len(devices), append(devices, nil)
		}
		devices[open[k]] = append(devices[open[k]], m)
	}
	return devices
}

// treeBatchesOf puts devices together only where their measurements have the
// same names and types: ALIGN BY DEVICE fails on one name with two types.
func treeBatchesOf(source compile.Source, devices []treeDevice) ([]*batch, error) {
	most := 1
	if source.Traits.AcrossDevices {
		most = batchSize
	}
	var groups [][]treeDevice
	open := map[string]int{}
	for _, device := range devices {
		shape := fmt.Appendf(nil, "%q", device[0].conditions)
		for _, m := range device {
			shape = fmt.Appendf(shape, "%q%d", m.Measurement(), m.Type)
		}
		if i, ok := open[string(shape)]; !ok || len(groups[i]) == most {
			open[string(shape)], groups = len(groups), append(groups, nil)
		}
		groups[open[string(shape)]] = append(groups[open[string(shape)]], device)
	}
	batches := make([]*batch, len(groups))
	for i, group := range groups {
		var err error
		if batches[i], err = treeBatch(source, group); err != nil {
			return nil, err
		}
	}
	return batches, nil
}

func treeBatch(source compile.Source, devices []treeDevice) (*batch, error) {
	b, dialect := &batch{Source: source}, source.Traits.TreeDialect
	b.Conditions = slices.Concat(source.Conditions, devices[0][0].conditions)
	b.OnValues = len(b.Conditions) > 0
	for _, m := range devices[0] {
		field, err := m.Path[len(m.Path)-1:].Suffix(dialect)
		if err != nil {
			return nil, err
		}
		b.Fields, b.Types = append(b.Fields, field), append(b.Types, m.Type)
	}
	byKey := make(map[string]treeDevice, len(devices))
	for _, device := range devices {
		from, err := device[0].Device().SQL(dialect)
		if err != nil {
			return nil, err
		}
		b.From, b.devices = append(b.From, from), append(b.devices, device[0].device)
		byKey[device[0].device] = device
	}
	b.line = func(device string, field int) line { return byKey[device][field].line }
	b.idle = func(context.Context) ([]string, error) { return b.devices, nil }
	b.only = func(field int, keys []string) ([]*batch, error) {
		some := make([]treeDevice, len(keys))
		for i, key := range keys {
			some[i] = byKey[key][field : field+1]
		}
		return treeBatchesOf(source, some)
	}
	return b, nil
}
