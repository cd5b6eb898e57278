package resolve

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/filter"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/signals"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext/outline"
)

// Signal is a measurement or a field of a batch's devices.
type Signal struct {
	// Field is its name as SQL.
	Field string
	// Type is column.Unknown if the devices lack it.
	Type      column.Type
	Recording query.Recording
}

// listedSignals is how many of a device's signals an error names.
const listedSignals = 40

// UnknownSignal is the error for a name that none of the devices has.
type UnknownSignal struct {
	*messages.Message
	Name string
}

func unknownSignal(name string, owner any, known []string) error {
	slices.SortFunc(known, catalog.CompareNames)
	var listed any = strings.Join(known[:min(len(known), listedSignals)], ", ")
	if more := len(known) - listedSignals; more > 0 {
		listed = messages.AndMoreSignals.With(listed, more)
	}
	return &UnknownSignal{Message: messages.UnknownSignal.With(sqltext.Excerpt(name), owner, listed), Name: name}
}

// SharedSignal returns a batch of the one series that a full path names.
func (r Resolver) SharedSignal(ctx context.Context, name string) (*Batch, error) {
	paths, err := r.scope.Paths(name)
	if err != nil {
		return nil, err
	}
	found, err := r.match(ctx, paths[:min(1, len(paths))], nil, map[string]int{})
	if err != nil {
		return nil, err
	}
	if len(found) > 1 || len(paths) != 1 {
		return nil, messages.SharedSignalNotOne.With(sqltext.Excerpt(name))
	}
	if len(found) == 0 {
		return nil, r.unknownInTree(ctx, name, paths[0][:len(paths[0])-1])
	}
	device := treeDevice{{Series: found[0], device: found[0].Device().String()}}
	if device[0].recording, err = r.recordingOf(found[0].Path); err != nil {
		return nil, err
	}
	return treeBatch(source.Batch{Traits: r.traits, Model: iotdb.Tree}, []treeDevice{device})
}

// deviceSignals returns the series of one device.
func (r Resolver) deviceSignals(ctx context.Context, device sqltext.Path) ([]catalog.Series, error) {
	return r.catalog.MatchIf(ctx, append(slices.Clone(device), sqltext.AnyNode), limits.MaxSeries, nil)
}

// ConditionSignals returns, as SQL, the fields or the first device's measurements that a batch's conditions name. It only
// serves a hint, so it ignores errors.
func (r Resolver) ConditionSignals(ctx context.Context, b *Batch) (named []string) {
	dialect := r.traits.Dialect(b.Model)
	conditions := outline.Parse(dialect, filter.Join(b.Conditions))
	mentions := func(name string) bool {
		return conditions.Mentions(func(word string) bool { return strings.EqualFold(word, name) })
	}
	if b.Table != nil {
		return quoted(slices.DeleteFunc(b.Table.OfCategory(catalog.Field), func(c catalog.Column) bool { return !mentions(c.Name) }))
	}
	device, _ := sqltext.ParsePath(dialect, b.Devices[0])
	all, _ := r.deviceSignals(ctx, device)
	for _, one := range all {
		if field, err := one.Path[len(one.Path)-1].QuotedSQL(dialect); err == nil && mentions(one.Measurement()) {
			named = append(named, field)
		}
	}
	return named
}

func (r Resolver) unknownInTree(ctx context.Context, name string, device sqltext.Path) error {
	all, err := r.deviceSignals(ctx, device)
	if err != nil {
		return err
	}
	if len(all) == 0 {
		return messages.UnknownSharedSignal.With(sqltext.Excerpt(name), device)
	}
	var known []string
	for _, series := range all {
		known = append(known, series.Measurement())
	}
	return unknownSignal(name, device.String(), known)
}

// findSignals gives each member the named signals of its device. A name that no device has is an error.
func (r Resolver) findSignals(ctx context.Context, members []*member, patterns []sqltext.Path, names []string) error {
	if len(members) == 0 {
		return nil
	}
	byDevice, err := limits.ParallelMap(ctx, names, func(ctx context.Context, name string) (map[string]catalog.Series, error) {
		return r.signalByDevice(ctx, members, patterns, name)
	})
	if err != nil {
		return err
	}
	for _, m := range members {
		for _, found := range byDevice {
			signal := Signal{Type: column.Unknown}
			if series, has := found[m.device]; has {
				signal.Type, m.readsView = series.Type, m.readsView || series.IsView
				if signal.Field, err = series.Path[len(series.Path)-1].QuotedSQL(r.traits.TreeDialect); err != nil {
					return err
				}
				if signal.Recording, err = r.recordingOf(series.Path); err != nil {
					return err
				}
			}
			m.signals = append(m.signals, signal)
		}
	}
	return nil
}

func (r Resolver) signalByDevice(
	ctx context.Context, members []*member, patterns []sqltext.Path, name string,
) (map[string]catalog.Series, error) {
	devices := map[string]bool{}
	for _, m := range members {
		devices[m.device] = true
	}
	node := sqltext.Node{Name: sqltext.ParseNode(r.traits.TreeDialect, name).Name}
	asked := map[string]sqltext.Path{}
	for _, pattern := range patterns {
		beside := append(slices.Clone(pattern[:len(pattern)-1]), node)
		asked[beside.String()] = beside
		if pattern[len(pattern)-1].Name == "**" {
			below := append(slices.Clone(pattern), node)
			asked[below.String()] = below
		}
	}
	onDevice := func(series catalog.Series) bool { return devices[series.Device().String()] }
	all, err := r.match(ctx, slices.Collect(maps.Values(asked)), onDevice, map[string]int{})
	if err != nil {
		return nil, err
	}
	if len(all) == 0 {
		return nil, r.unknownInTree(ctx, name, members[0].Device())
	}
	found := make(map[string]catalog.Series, len(all))
	for _, series := range all {
		found[series.Device().String()] = series
	}
	return found, nil
}

// tableSignals looks up fields of a table.
func (r Resolver) tableSignals(t *Table, wanted []string) (found []Signal, err error) {
	for _, name := range wanted {
		c, err := t.Find(name)
		switch {
		case err == nil && c.Category == catalog.Tag:
			return nil, messages.TagAsSignal.With(c.Name)
		case err == nil && c.Category == catalog.Attribute:
			return nil, messages.AttributeAsSignal.With(c.Name)
		case err != nil || c.Category != catalog.Field:
			return nil, unknownSignal(name, messages.TheTable.With(t.Name), names(t.OfCategory(catalog.Field)))
		}
		recording, err := r.recordingOf(signals.FieldPath(t.Database, t.Name, c.Name))
		if err != nil {
			return nil, err
		}
		found = append(found, Signal{Field: sqltext.QuoteName(c.Name), Type: c.Type, Recording: recording})
	}
	return found, nil
}
