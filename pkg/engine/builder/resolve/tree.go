package resolve

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/plan"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/series"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/filter"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// member is a series that the query matches.
type member struct {
	catalog.Series
	device    string
	recording query.Recording
	// pattern is the number of the first pattern that matches it.
	pattern int
	// result is the series of the result that it feeds.
	result *series.Series
	// conditions are the filters on values, which are the same for all members of a device.
	conditions []filter.Condition
	// signals are the layout's, and readsView says that one of them is a view.
	signals   []memberSignal
	readsView bool
}

// treeDevice is the members of one device that a statement reads.
type treeDevice []*member

func (r Resolver) treeBatches(ctx context.Context, layout Layout) ([]*Batch, error) {
	patterns, err := r.patterns(ctx)
	if err != nil {
		return nil, err
	}
	base := source.Batch{Traits: r.traits, Model: iotdb.Tree}
	where, _, err := r.scope.Where(r.query.Builder.Where, nil)
	if err != nil {
		return nil, err
	}
	for _, condition := range where {
		if err := r.catalog.RefuseHidden(ctx, iotdb.Statement{SQL: "WHERE " + condition.SQL}); err != nil {
			return nil, err
		}
	}
	base.Conditions = where
	members, err := r.matchFiltered(ctx, patterns)
	if err != nil {
		return nil, err
	}
	for _, m := range members {
		if m.recording, err = r.recordingOf(m.Path); err != nil {
			return nil, err
		}
		m.Unit = cmp.Or(m.recording.Unit, m.Unit)
	}
	var level []int
	if layout.Pool {
		level = r.query.Builder.Level
	}
	nameSeries(members, level, namesSeveralMeasurements(patterns))
	// Only is applied afterwards, as a signal is known even if just the other devices have it.
	if err := r.findSignals(ctx, members, patterns, layout); err != nil {
		return nil, err
	}
	if layout.FirstOfDevice {
		members = firstOfEachDevice(members)
	}
	if layout.Only != nil {
		members = slices.DeleteFunc(members, func(m *member) bool {
			return !layout.Only[m.result.BaseKey] && !layout.Only[m.result.Group(r.query.Builder.Level).BaseKey]
		})
	}
	return treeBatchesOf(base, byDevice(members, layout), layout.Signals)
}

func (r Resolver) patterns(ctx context.Context) ([]sqltext.Path, error) {
	return r.scope.WithNodeLookup(r.catalog.NodeLookup(ctx)).AllPaths(r.query.Builder.Series)
}

func firstOfEachDevice(members []*member) []*member {
	seen := map[string]bool{}
	return slices.DeleteFunc(members, func(m *member) bool {
		repeated := seen[m.device]
		seen[m.device] = true
		return repeated
	})
}

// Match returns the series that the query's patterns match, without its filters.
func (r Resolver) Match(ctx context.Context) ([]catalog.Series, error) {
	patterns, err := r.patterns(ctx)
	if err != nil {
		return nil, err
	}
	return r.match(ctx, patterns, nil, map[string]int{})
}

// match lists each series once, and notes in patternOf which pattern matched its path first.
// keep may be nil. Once it has more series than a query may have, it stops and returns those.
func (r Resolver) match(
	ctx context.Context, patterns []sqltext.Path, keep func(catalog.Series) bool, patternOf map[string]int,
) ([]catalog.Series, error) {
	const patternsAtOnce = 8
	together, err := r.catalog.MatchTogether(ctx, patterns)
	if err != nil {
		return nil, err
	}
	matchOne := func(ctx context.Context, pattern sqltext.Path) ([]catalog.Series, error) {
		matched, isKnown := together[pattern.String()]
		if !isKnown {
			return r.catalog.MatchIf(ctx, pattern, limits.MaxSeries+1, keep)
		}
		return slices.DeleteFunc(slices.Clone(matched), func(s catalog.Series) bool { return keep != nil && !keep(s) }), nil
	}
	clear(patternOf)
	var all []catalog.Series
	number := 0
	for some := range slices.Chunk(patterns, patternsAtOnce) {
		matches, err := limits.ParallelMap(ctx, some, matchOne)
		if err != nil {
			return nil, err
		}
		for _, matched := range matches {
			all = slices.Grow(all, len(matched))
			for _, series := range matched {
				path := series.Path.String()
				if _, seen := patternOf[path]; !seen {
					patternOf[path] = number
					all = append(all, series)
				}
			}
			number++
		}
		if len(all) > limits.MaxSeries {
			break
		}
	}
	slices.SortFunc(all, func(a, b catalog.Series) int {
		return slices.CompareFunc(a.Path, b.Path, func(x, y sqltext.Node) int { return strings.Compare(x.Name, y.Name) })
	})
	return all, nil
}

func byDevice(members []*member, layout Layout) []treeDevice {
	type key struct {
		device string
		kind   column.Type
		// The series of one device can have different partners.
		signals string
	}
	var devices []treeDevice
	open := make(map[key]int, len(members))
	for _, m := range members {
		k := key{device: m.device, kind: layout.kind(m.Type)}
		for _, signal := range m.signals {
			k.signals += fmt.Sprintf("%p", signal.Series)
		}
		if i, ok := open[k]; !ok || (len(devices[i]) == source.BatchSize && !layout.WholeDevices) {
			open[k], devices = len(devices), append(devices, nil)
		}
		devices[open[k]] = append(devices[open[k]], m)
	}
	return devices
}

// treeBatchesOf puts devices together only where their measurements have the
// same names and types: ALIGN BY DEVICE fails on one name with two types.
func treeBatchesOf(base source.Batch, devices []treeDevice, names []plan.Signal) ([]*Batch, error) {
	most := 1
	if base.Traits.BatchesDevices {
		most = source.BatchSize
	}
	var groups [][]treeDevice
	open := map[string]int{}
	for _, device := range devices {
		shape := fmt.Appendf(nil, "%q", filter.Join(device[0].conditions))
		for k, signal := range device[0].signals {
			if signal.Series != nil && names[k].Attribute == "" {
				shape = fmt.Appendf(shape, "%d%q%d%v", k, signal.Measurement(), signal.Type, signal.recording)
			}
		}
		for _, m := range device {
			shape = fmt.Appendf(shape, "%q%d", m.Measurement(), m.Type)
			if m.recording != (query.Recording{}) {
				shape = fmt.Append(shape, m.recording)
			}
			if m.IsView || m.readsView {
				// ALIGN BY DEVICE refuses a computed view, and a view beside its source.
				shape = append(shape, m.device...)
			}
		}
		if i, ok := open[string(shape)]; !ok || len(groups[i]) == most {
			open[string(shape)], groups = len(groups), append(groups, nil)
		}
		groups[open[string(shape)]] = append(groups[open[string(shape)]], device)
	}
	batches := make([]*Batch, len(groups))
	for i, group := range groups {
		var err error
		if batches[i], err = treeBatch(base, group, names); err != nil {
			return nil, err
		}
	}
	return batches, nil
}

func treeBatch(base source.Batch, devices []treeDevice, names []plan.Signal) (*Batch, error) {
	b, dialect := &Batch{Batch: base}, base.Traits.TreeDialect
	for k, name := range names {
		signal, err := treeSignal(base, devices, k, name)
		if err != nil {
			return nil, err
		}
		b.Signals = append(b.Signals, signal)
	}
	b.Conditions = slices.Concat(base.Conditions, devices[0][0].conditions)
	b.OnValues = len(b.Conditions) > 0
	for _, m := range devices[0] {
		field, err := m.Path[len(m.Path)-1].QuotedSQL(dialect)
		if err != nil {
			return nil, err
		}
		b.Fields, b.Types, b.Recordings = append(b.Fields, field), append(b.Types, m.Type), append(b.Recordings, m.recording)
	}
	byKey := make(map[string]treeDevice, len(devices))
	// The cache has a value as it was written, and SELECT LAST sends all values as text.
	differs := func(m *member) bool { return m.IsRounded || m.IsView || !m.Type.Countable() }
	b.ExactLastCache = true
	for _, device := range devices {
		b.ExactLastCache = b.ExactLastCache && !slices.ContainsFunc(device, differs)
		from, err := device[0].Device().QuotedSQL(dialect)
		if err != nil {
			return nil, err
		}
		b.From, b.Devices = append(b.From, from), append(b.Devices, device[0].device)
		byKey[device[0].device] = device
	}
	b.NameOf = func(field int) string { return devices[0][field].Measurement() }
	b.Series = func(id source.SeriesID) series.Series { return *byKey[id.Device][id.Field].result }
	return b, nil
}
