package resolve

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/formula"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/plan"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/filter"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext/outline"
)

// Signal is what a name stands for on a batch's devices: a measurement or a field, their own or a partner's, or a constant.
type Signal struct {
	// Field is its name as SQL.
	Field string
	// Type is column.Unknown if the devices lack it.
	Type      column.Type
	Recording query.Recording
	// Partners is nil for one of their own.
	Partners *Partners
	// Constant is nil for all but a tag or an attribute.
	Constant formula.Constant
}

// Partners is the other devices that give a signal.
type Partners struct {
	// Batch reads that one field.
	Batch *source.Batch
	// Of holds the partner of each device that has one.
	Of map[string]string
	// NameOf names the series of a partner, for a message.
	NameOf func(partner string) string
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

// IsSignal reports whether one of the query's devices has a signal of just this name.
func (r Resolver) IsSignal(ctx context.Context, name string) (bool, error) {
	if r.query.Model == iotdb.Table {
		return r.isTableSignal(ctx, name)
	}
	patterns, err := r.patterns(ctx)
	if err != nil {
		return false, err
	}
	if _, err := (sqltext.Node{Name: name}).QuotedSQL(r.traits.TreeDialect); err != nil {
		return false, nil //nolint:nilerr // The server can have no such name.
	}
	found, err := r.beside(ctx, patterns, name, nil)
	return len(found) > 0, err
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

// memberSignal is what a name stands for on one member.
type memberSignal struct {
	// Series is nil if the member lacks it.
	*catalog.Series
	recording query.Recording
}

// findSignals gives each member the series that the names stand for. A name that no device has is an error.
func (r Resolver) findSignals(ctx context.Context, members []*member, patterns []sqltext.Path, layout Layout) error {
	if len(members) == 0 {
		return nil
	}
	var names []plan.Signal
	for _, signal := range layout.Signals {
		signal.Attribute = ""
		names = append(names, signal)
	}
	distinct := column.Distinct(slices.Clone(names))
	found, err := limits.ParallelMap(ctx, distinct, func(ctx context.Context, name plan.Signal) ([]*catalog.Series, error) {
		if name.IsPath {
			return r.partnersOf(ctx, members, patterns, name.Name)
		}
		return r.ownSignals(ctx, members, patterns, name.Name)
	})
	for k := 0; k < len(names) && err == nil; k++ {
		err = r.addSignal(members, layout, layout.Signals[k], found[slices.Index(distinct, names[k])])
	}
	return err
}

// addSignal takes the series of each member. Where the result is a device's and not a series', the device must have one.
func (r Resolver) addSignal(members []*member, layout Layout, name plan.Signal, found []*catalog.Series) (err error) {
	var lacking []string
	ofDevice := map[string]*catalog.Series{}
	for i := 0; i < len(members) && (layout.FirstOfDevice || layout.OnePartner); i++ {
		device := members[i].device
		if first := ofDevice[device]; first == nil {
			ofDevice[device] = found[i]
		} else if found[i] != nil && found[i] != first {
			return messages.SeveralPartnersOfDevice.With(sqltext.Excerpt(name.Name), first.Path.String(), found[i].Path.String(), device)
		}
	}
	for i, m := range members {
		signal := memberSignal{Series: cmp.Or(ofDevice[m.device], found[i])}
		if signal.Series != nil && name.Attribute != "" && signal.Properties()[name.Attribute] == "" {
			signal.Series = nil
		}
		switch {
		case signal.Series == nil && (name.IsPath || name.Attribute != ""):
			lacking = append(lacking, m.device)
		case signal.Series != nil && name.Attribute == "":
			m.readsView = m.readsView || signal.IsView
			if signal.recording, err = r.recordingOf(signal.Path); err != nil {
				return err
			}
		}
		m.signals = append(m.signals, signal)
	}
	r.noteLacking(name.Reference, column.Distinct(lacking))
	return nil
}

func (r Resolver) noteLacking(name formula.Reference, devices []string) {
	if len(devices) > 0 {
		r.log.AddNotice(frames.Warning(messages.DevicesLackPartner.With(sqltext.Excerpt(name.String()), frames.Examples(devices))))
	}
}

// ownSignals returns the series of a name on each member's device, or nil.
func (r Resolver) ownSignals(ctx context.Context, members []*member, patterns []sqltext.Path, name string) ([]*catalog.Series, error) {
	byDevice := map[string]*catalog.Series{}
	for _, m := range members {
		byDevice[m.device] = nil
	}
	all, err := r.beside(ctx, patterns, name, func(series catalog.Series) bool {
		_, isSelected := byDevice[series.Device().String()]
		return isSelected
	})
	if err != nil {
		return nil, err
	}
	if len(all) == 0 {
		return nil, r.unknownInTree(ctx, name, members[0].Device())
	}
	for i := range all {
		byDevice[all[i].Device().String()] = &all[i]
	}
	found := make([]*catalog.Series, len(members))
	for i, m := range members {
		found[i] = byDevice[m.device]
	}
	return found, nil
}

// beside returns the series of a name on the devices that some patterns reach. keep may be nil.
func (r Resolver) beside(ctx context.Context, patterns []sqltext.Path, name string, keep func(catalog.Series) bool) ([]catalog.Series, error) {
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
	return r.match(ctx, slices.Collect(maps.Values(asked)), keep, map[string]int{})
}

// treeSignal returns what the k-th name stands for on the devices of a batch.
func treeSignal(base source.Batch, devices []treeDevice, k int, name plan.Signal) (signal Signal, err error) {
	first := devices[0][0].signals[k]
	switch signal = (Signal{Type: column.Unknown}); {
	case name.Attribute != "":
		signal.Constant = formula.Constant{}
		for _, device := range devices {
			if own := device[0].signals[k]; own.Series != nil {
				signal.Constant[device[0].device] = own.Properties()[name.Attribute]
			}
		}
		return signal, nil
	case first.Series == nil:
		return signal, nil
	case name.IsPath:
		if signal.Partners, err = treePartners(base, devices, k); err != nil {
			return signal, err
		}
	}
	signal.Type, signal.Recording = first.Type, first.recording
	signal.Field, err = first.Path[len(first.Path)-1].QuotedSQL(base.Traits.TreeDialect)
	return signal, err
}
