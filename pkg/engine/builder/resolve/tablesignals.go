package resolve

import (
	"context"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/formula"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/plan"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/signals"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// tableNames looks up the names of one query on a table.
type tableNames struct {
	Resolver
	table *Table
	// base has the query's keys and conditions.
	base *source.Batch
	// picksDevices says that the selected series only do that.
	picksDevices bool
	// devices lists those of base, once it is needed.
	devices func() ([]string, error)
}

// tableSignals returns what each name stands for. A column of the table itself comes first.
func (r Resolver) tableSignals(ctx context.Context, t *Table, base *source.Batch, layout Layout) ([]Signal, error) {
	n := tableNames{Resolver: r, table: t, base: base, picksDevices: layout.FirstOfDevice}
	n.devices = sync.OnceValues(func() ([]string, error) { return r.devicesOf(ctx, base) })
	return limits.ParallelMap(ctx, layout.Signals, func(ctx context.Context, name plan.Signal) (Signal, error) {
		if name.Attribute != "" {
			return Signal{}, &UnknownSignal{Message: messages.AttributeOfColumn.With(sqltext.Excerpt(name.Attribute)), Name: name.Name}
		}
		c, err := t.Find(name.Name)
		switch {
		case err != nil || c.Category == catalog.Time:
			return n.ofPartners(ctx, name.Name)
		case c.Category != catalog.Field:
			return n.constant(ctx, c)
		case n.picksDevices && t.signalTag.Name != "":
			return n.paired(ctx, name.Name, partnerTable{t.Table, c, base.OnDevices})
		}
		return r.fieldSignal(t.Table, c)
	})
}

// devicesOf lists a batch's devices. A table without tags has one.
func (r Resolver) devicesOf(ctx context.Context, b *source.Batch) ([]string, error) {
	if len(b.Keys) == 0 {
		return []string{""}, nil
	}
	return r.Source.Devices(ctx, b)
}

func (r Resolver) fieldSignal(t catalog.Table, field catalog.Column) (Signal, error) {
	recording, err := r.recordingOf(signals.FieldPath(t.Database, t.Name, field.Name))
	return Signal{Field: sqltext.QuoteName(field.Name), Type: field.Type, Recording: recording}, err
}

func (r Resolver) isTableSignal(ctx context.Context, name string) (bool, error) {
	described, err := r.Describe(ctx)
	if _, unknown := described.Find(name); err != nil || unknown == nil {
		return err == nil, err
	}
	t := &Table{Table: described}
	if t.signalTag, err = r.signalTag(t); err != nil || t.signalTag.Name == "" {
		return false, err
	}
	return tableNames{Resolver: r, table: t}.isTagValue(ctx, name)
}

// constant reads a tag or an attribute of each device.
func (n tableNames) constant(ctx context.Context, c catalog.Column) (Signal, error) {
	listing, values := *n.base, formula.Constant{}
	listing.Keys = append(slices.Clip(listing.Keys), sqltext.QuoteName(c.Name))
	rows, err := n.Source.Devices(ctx, &listing)
	var lacking []string
	for _, row := range rows {
		own, last := column.SplitKey(row), len(listing.Keys)-1
		device := keyOf(&own, column.AllRows(last))
		switch earlier, isRepeat := values[device]; {
		case own.Strings[last] == "":
			lacking = append(lacking, device)
		case isRepeat && earlier != own.Strings[last]:
			return Signal{}, n.ofSeveralSignals(c.Name, device)
		default:
			values[device] = own.Strings[last]
		}
	}
	n.noteLackingDevices(c.Name, slices.DeleteFunc(lacking, func(device string) bool { return values[device] != "" }))
	return Signal{Type: column.Unknown, Constant: values}, err
}

func (n tableNames) noteLackingDevices(name string, devices []string) {
	for i, device := range devices {
		devices[i] = tagValues(device)
	}
	slices.Sort(devices)
	n.noteLacking(formula.Reference{Name: name}, slices.Compact(devices))
}

// keyOf returns the key of some of a device's values.
func keyOf(values *column.Column, which []int) string {
	var key []byte
	for _, i := range which {
		key = values.AppendKey(key, i)
	}
	return string(key)
}

// narrowed returns the signals of just some devices, each of which may have only its first keys. nil stands for all.
func narrowed(all []Signal, only []string) []Signal {
	if only == nil {
		return all
	}
	some := slices.Clone(all)
	for i, signal := range some {
		if signal.Partners == nil {
			continue
		}
		partners := *signal.Partners
		partners.Of = maps.Clone(partners.Of)
		maps.DeleteFunc(partners.Of, func(device, _ string) bool {
			return !slices.ContainsFunc(only, func(start string) bool { return strings.HasPrefix(device, start) })
		})
		partners.Batch, some[i].Partners = onlyPartners(partners.Batch, partners.Of), &partners
	}
	return some
}
